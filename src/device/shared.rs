//! The process's one device, and how it is replaced and closed.
//!
//! DirectX 12 opens no device while anything of the lost one is still held. So whoever keeps
//! resources for long keeps them where the device can take them away.

use std::sync::{Arc, Mutex, MutexGuard, Weak};

use super::{Gpu, lock};
use crate::Result;

#[derive(Default)]
pub(super) struct Slot(Mutex<Option<Arc<Gpu>>>);

/// Holds resources of a device, and can do without them.
pub(super) trait Borrower: Send + Sync {
    fn let_go(&self);
}

impl<T: Send> Borrower for Mutex<Option<T>> {
    fn let_go(&self) {
        lock(self).take();
    }
}

fn with_slot<T>(work: impl FnOnce(MutexGuard<Option<Arc<Gpu>>>) -> T) -> T {
    static SLOT: Slot = Slot(Mutex::new(None));
    #[cfg(test)]
    if let Some(own) = super::planted::OWN_SLOT.with_borrow(Clone::clone) {
        return work(lock(&own.0));
    }
    work(lock(&SLOT.0))
}

fn release_if_lost(slot: &mut Option<Arc<Gpu>>) {
    if let Some(lost) = slot.take_if(|gpu| gpu.ensure_alive().is_err()) {
        lost.recall();
    }
}

impl Gpu {
    /// The process's device, opened on first use and again if it was lost. The caller must not be
    /// holding the lock of anything that it has been [lent](Self::lend_to).
    pub(crate) fn shared() -> Result<Arc<Self>> {
        with_slot(|mut slot| {
            release_if_lost(&mut slot);
            match &*slot {
                Some(gpu) => Ok(Arc::clone(gpu)),
                None => Ok(Arc::clone(slot.insert(Arc::new(Self::open()?)))),
            }
        })
    }

    /// Makes this the process's device, in place of any other.
    #[cfg(feature = "viewer")]
    pub(crate) fn share(self: &Arc<Self>) {
        with_slot(|mut slot| slot.replace(Arc::clone(self)).iter().for_each(|old| old.recall()));
    }

    /// Lets go of the process's device if it is lost. Call it before looking for adapters.
    #[cfg(feature = "viewer")]
    pub(crate) fn release_lost() {
        with_slot(|mut slot| release_if_lost(&mut slot));
    }

    /// Destroys the process's device, once every thread has finished with it. A driver can crash if the
    /// process ends in the middle of its work. The caller must not be holding the device.
    #[cfg(feature = "viewer")]
    pub(crate) fn close() {
        use std::time::{Duration, Instant};
        /// So that work which hangs cannot keep the program from ending.
        const PATIENCE: Duration = Duration::from_secs(20);
        let is_in_use = |mut slot: MutexGuard<Option<Arc<Self>>>| {
            slot.iter().for_each(|gpu| gpu.recall());
            slot.take_if(|gpu| Arc::strong_count(gpu) == 1);
            slot.is_some()
        };
        let began = Instant::now();
        while with_slot(is_in_use) && began.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    /// Promises that `holder` will be emptied when this device is lost or replaced.
    pub(crate) fn lend_to<T: Send + 'static>(&self, holder: &Arc<Mutex<Option<T>>>) {
        let holder = Arc::downgrade(holder) as Weak<dyn Borrower>;
        let mut borrowers = lock(&self.borrowers);
        borrowers.retain(|known| known.strong_count() > 0 && !known.ptr_eq(&holder));
        borrowers.push(holder);
    }

    /// Takes back all that was lent. It waits for a borrower who is at work.
    fn recall(&self) {
        let borrowers = std::mem::take(&mut *lock(&self.borrowers));
        borrowers.iter().filter_map(Weak::upgrade).for_each(|borrower| borrower.let_go());
    }
}
