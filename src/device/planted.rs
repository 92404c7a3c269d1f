//! What real drivers do, for tests to plant on their own thread.

use std::cell::{Cell, RefCell};
use std::sync::{Arc, Mutex, Weak};

use super::Gpu;
use super::shared::Slot;

thread_local! {
    /// Metal's watchdog kills the pass after so many more, and reports nothing.
    pub(crate) static KILLED_PASS: Cell<Option<u32>> = const { Cell::new(None) };
    /// After some kills, Metal ignores a process's submissions.
    pub(crate) static IGNORES_SUBMISSIONS: Cell<bool> = const { Cell::new(false) };
    /// DirectX 12 opens no device while this lost one is held.
    pub(crate) static REMOVED: RefCell<Weak<Gpu>> = const { RefCell::new(Weak::new()) };
    /// The passes begun since the last submission, and the most that there have been.
    static UNSUBMITTED: Cell<[u32; 2]> = const { Cell::new([0; 2]) };
    /// In place of the process's device, which other tests are using.
    pub(super) static OWN_SLOT: RefCell<Option<Arc<Mutex<Slot>>>> = const { RefCell::new(None) };
}

/// Is asked once for each pass that is begun.
pub(crate) fn kills_pass() -> bool {
    let [passes, most] = UNSUBMITTED.get();
    UNSUBMITTED.set([passes + 1, most.max(passes + 1)]);
    KILLED_PASS.replace(KILLED_PASS.get().and_then(|left| left.checked_sub(1))) == Some(0)
}

pub(super) fn note_submission() {
    UNSUBMITTED.set([0, UNSUBMITTED.get()[1]]);
}

/// The most passes that `work` puts into one submission, all of which Metal must hold at once.
pub(crate) fn most_passes_in<T>(work: impl FnOnce() -> T) -> (u32, T) {
    UNSUBMITTED.set([0; 2]);
    let outcome = work();
    (UNSUBMITTED.get()[1], outcome)
}

/// Runs `test` with a device of its own.
pub(crate) fn with_own_device(test: impl FnOnce()) {
    OWN_SLOT.set(Some(Arc::default()));
    test();
    OWN_SLOT.set(None);
}

/// Starts a thread that has the same device as this one.
#[cfg(feature = "viewer")]
pub(crate) fn spawn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> std::thread::JoinHandle<T> {
    let slot = OWN_SLOT.with_borrow(Clone::clone);
    std::thread::spawn(move || {
        OWN_SLOT.set(slot);
        work()
    })
}

/// Loses this thread's device as DirectX 12 does.
pub(crate) fn remove_device() {
    let gpu = Gpu::shared().unwrap();
    gpu.device.destroy();
    drop(gpu.device.poll(wgpu::PollType::wait_indefinitely()));
    REMOVED.set(Arc::downgrade(&gpu));
}
