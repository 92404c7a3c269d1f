//! The `rasterscope` program.

mod allocator;
#[cfg(any(unix, windows))]
mod interruption;

use std::env;
use std::process::ExitCode;

fn main() -> ExitCode {
    allocator::spare_address_space();
    // Outside a desktop, Mesa's layer for choosing a device looks for Wayland all the same, and
    // prints two lines of "error: XDG_RUNTIME_DIR is invalid" in a run that succeeds.
    let wanted = ["XDG_RUNTIME_DIR", "MESA_VK_DEVICE_SELECT", "DRI_PRIME"];
    if cfg!(target_os = "linux") && wanted.iter().all(|name| env::var_os(name).is_none()) {
        // SAFETY: no other thread has been started, so none can be reading the environment.
        unsafe { env::set_var("NODEVICE_SELECT", "1") };
    }
    // Until there is a file to remove, a signal may as well end the process at once.
    #[cfg(any(unix, windows))]
    rasterscope::temporary_files::before_the_first(interruption::watch);
    rasterscope::run_command_line()
}
