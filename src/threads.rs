//! Starts pools of threads. Under a cap on memory they get fewer threads, and never a panic.

use std::error::Error as _;
use std::num::NonZero;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::{Error, Result, memory};

/// What Rust gives a thread by default.
const STACK_BYTES: usize = 2 << 20;

/// Locks a mutex, even if a thread has panicked while holding it.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A pool to draw with. `wanted` is 0 for one thread on each core.
pub(crate) fn pool(wanted: usize, stack_bytes: usize) -> Result<ThreadPool> {
    let failed = |why: String| Error::Invalid(format!("cannot start the drawing threads: {why}"));
    let count =
        affordable(NonZero::new(wanted).unwrap_or_else(usual), stack_bytes).map_err(failed)?;
    if count < wanted {
        log::warn!("there is memory for only {count} of {wanted} threads");
    }
    let pool = ThreadPoolBuilder::new()
        .num_threads(count)
        .thread_name(|index| format!("rasterscope-{index}"))
        .stack_size(stack_bytes)
        .build()
        .map_err(|cause| failed(cause.to_string()))?;
    // A thread aborts if it is refused memory as it starts, so wait for them before taking more.
    pool.broadcast(|_| ());
    Ok(pool)
}

/// Starts rayon's global pool, unless this thread has a pool of its own. Left to itself, rayon
/// starts that pool at its first use, and panics if it cannot.
pub(crate) fn start_shared() -> std::result::Result<(), String> {
    /// Rayon allows only one try.
    static OUTCOME: OnceLock<std::result::Result<(), String>> = OnceLock::new();
    if rayon::current_thread_index().is_some() {
        return Ok(());
    }
    let start = || {
        let count = affordable(usual(), STACK_BYTES)?;
        let build = || match ThreadPoolBuilder::new().num_threads(count).build_global() {
            Err(cause) if cause.source().is_some() => Err(cause.to_string()),
            // An error with no cause says that the pool is running already.
            _ => Ok(()),
        };
        OUTCOME.get_or_init(build).clone()
    };
    OUTCOME
        .get()
        .cloned()
        .unwrap_or_else(start)
        .map_err(|why| format!("cannot start threads: {why}"))
}

/// As many as rayon would start.
fn usual() -> NonZero<usize> {
    let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    asked.or_else(|| std::thread::available_parallelism().ok()).unwrap_or(NonZero::<usize>::MIN)
}

/// Halves the number of threads until their stacks take at most half of the memory that is left.
fn affordable(wanted: NonZero<usize>, stack_bytes: usize) -> std::result::Result<usize, String> {
    let counts = std::iter::successors(Some(wanted.get()), |count| Some(count / 2));
    (counts.take_while(|&count| count > 0))
        .find(|count| memory::is_granted(count.saturating_mul(2 * stack_bytes)))
        .ok_or_else(|| "there is not enough memory".to_owned())
}
