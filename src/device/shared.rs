//! The process's one device, and how it is replaced and closed.
//!
//! DirectX 12 opens no device while anything of the lost one is still held. So whoever keeps
//! resources for long keeps them where the device can take them away.

use std::sync::{Arc, Mutex, MutexGuard, Weak};
use std::thread::{self, ThreadId};

use super::Gpu;
use crate::threads::lock;
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct Slot {
    gpu: Option<Arc<Gpu>>,
    /// The thread that is about to end the process.
    closed_by: Option<ThreadId>,
}

/// Holds resources of a device, and can do without them.
pub(super) trait Borrower: Send + Sync {
    fn let_go(&self);
}

impl<T: Send> Borrower for Mutex<Option<T>> {
    fn let_go(&self) {
        lock(self).take();
    }
}

fn with_slot<T>(work: impl FnOnce(MutexGuard<Slot>) -> T) -> T {
    static SLOT: Mutex<Slot> = Mutex::new(Slot { gpu: None, closed_by: None });
    #[cfg(test)]
    if let Some(own) = super::planted::OWN_SLOT.with_borrow(Clone::clone) {
        return work(lock(&own));
    }
    work(lock(&SLOT))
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
            if slot.closed_by.is_some_and(|closer| closer != thread::current().id()) {
                return Err(Error::NoAdapter("the window has closed the adapter".into()));
            }
            slot.closed_by = None;
            release_if_lost(&mut slot.gpu);
            match &slot.gpu {
                Some(gpu) => Ok(Arc::clone(gpu)),
                None => Ok(Arc::clone(slot.gpu.insert(Arc::new(Self::open()?)))),
            }
        })
    }

    /// Makes this the process's device, in place of any other.
    #[cfg(feature = "viewer")]
    pub(crate) fn share(self: &Arc<Self>) {
        with_slot(|mut slot| {
            slot.gpu.replace(Arc::clone(self)).iter().for_each(|old| old.recall())
        });
    }

    /// Lets go of the process's device if it is lost. Call it before looking for adapters.
    #[cfg(feature = "viewer")]
    pub(crate) fn release_lost() {
        with_slot(|mut slot| release_if_lost(&mut slot.gpu));
    }

    /// Destroys the process's device once every thread has finished with it, and lets no other thread
    /// open another. A driver can crash if the process ends in the middle of its work. The caller must
    /// not be holding the device.
    #[cfg(feature = "viewer")]
    pub(crate) fn close() {
        use std::time::{Duration, Instant};
        /// So that work which hangs cannot keep the program from ending.
        const PATIENCE: Duration = Duration::from_secs(20);
        let taken = with_slot(|mut slot| {
            slot.closed_by = Some(thread::current().id());
            slot.gpu.take()
        });
        let (Some(gpu), began) = (taken, Instant::now()) else { return };
        while Arc::strong_count(&gpu) > 1 && began.elapsed() < PATIENCE {
            gpu.recall();
            thread::sleep(Duration::from_millis(5));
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
