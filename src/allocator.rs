//! The program's allocator: the system's, except that running out of memory is an error with exit
//! code 2, where Rust would abort. It belongs to the binary, since a process has only one.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_int;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

struct Allocator;

// SAFETY: each call goes to `System` as it came, and gives what that gave or ends the process.
// Nothing unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller has made the promises that `System` needs.
        granted(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: as in `alloc`, and `memory` came from `System`.
        granted(unsafe { System.realloc(memory, layout, bytes) })
    }

    #[inline]
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: as in `realloc`.
        unsafe { System.dealloc(memory, layout) }
    }
}

/// A refusal is passed on only to code that is ready for it, and can say what was too large.
#[inline]
fn granted(memory: *mut u8) -> *mut u8 {
    if memory.is_null() && !rasterscope::is_ready_for_refusal() {
        give_up();
    }
    memory
}

#[cold]
fn give_up() -> ! {
    // SAFETY: every C library has this function, which takes any number.
    unsafe extern "C" {
        safe fn _exit(code: c_int) -> !;
    }
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if IS_ENDING.swap(true, Ordering::Relaxed) {
        // Another thread is writing the message, unless it waits for a lock that this one holds.
        std::thread::sleep(Duration::from_secs(2));
    } else {
        let _ = io::stderr().write_all(b"error: there is not enough memory to go on\n");
        rasterscope::temporary_files::remove_all_unless_busy();
    }
    // `process::exit` would run the drivers' handlers, which may allocate or wait for this thread.
    _exit(2)
}

/// glibc sets 64 MiB of address space aside for each thread, so a few threads would use up a cap on
/// it. Under such a cap, this has all threads share one heap, and large blocks go back when freed.
pub(crate) fn spare_address_space() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        let mut cap = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: `getrlimit` only fills in `cap`. `mallopt` only tunes later allocations, and `main`
        // has started no other thread.
        unsafe {
            let is_known = libc::getrlimit(libc::RLIMIT_AS, &mut cap) == 0;
            if is_known && cap.rlim_cur != libc::RLIM_INFINITY {
                libc::mallopt(libc::M_ARENA_MAX, 1);
                libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20);
            }
        }
    }
}
