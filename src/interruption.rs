//! Removes the program's temporary files when it is told to end, and then lets it end as it would
//! have. This is part of the program, and not of the library.

use rasterscope::temporary_files::remove_all;

/// Starts a thread that waits for Ctrl-C, `kill` or the loss of the terminal. If none can be
/// started, the signals keep their usual effect.
#[cfg(unix)]
pub fn watch() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;

    let Ok(mut signals) = Signals::new([0; 0]) else { return };
    let handle = signals.handle();
    let waiting = std::thread::Builder::new().name("signals".to_owned()).spawn(move || {
        if let Some(signal) = signals.forever().next() {
            remove_all();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        if waiting.is_ok() && !is_ignored(signal) {
            let _ = handle.add_signal(signal);
        }
    }
}

/// As `nohup` arranges, and a shell for a job in the background.
#[cfg(unix)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: zeroes are a valid `sigaction`, and without a new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Handles Ctrl-C, Ctrl-Break and the closing of the console, for which Windows starts a thread.
#[cfg(windows)]
pub fn watch() {
    use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;

    extern "system" fn handle(_event: u32) -> windows_sys::core::BOOL {
        remove_all();
        // This passes the event on to the system's own handler, which ends the process.
        0
    }
    // SAFETY: the handler is a plain function, which lasts as long as the process.
    unsafe { SetConsoleCtrlHandler(Some(handle), 1) };
}
