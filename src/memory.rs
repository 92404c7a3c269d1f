//! Asks for memory in ways that can fail, so that a model too large for it is an error.
//!
//! Rust aborts when an ordinary allocation fails. So lists whose size a file decides grow through
//! [`reserve`], and a stage that makes many lists first asks for their sum through [`ensure`].
//! Many small things are each announced to [`ensure`], which looks whenever they add up.

use std::cell::Cell;
use std::fmt;
use std::hash::Hash;
use std::hint::black_box;
use std::io::{self, Read};

use rustc_hash::FxHashMap;

/// Stays free after each large allocation, for the small ones that nothing checks.
const HEADROOM: usize = 48 << 20;
/// Allocations of fewer bytes in all are not worth the check for headroom.
const SMALL: usize = 1 << 20;

thread_local! {
    /// The bytes that this thread has announced since it last checked for headroom.
    static UNCHECKED: Cell<usize> = const { Cell::new(0) };
    static MAY_FAIL: Cell<bool> = const { Cell::new(false) };
}

/// The system refused memory.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OutOfMemory;

pub(crate) type Result<T> = std::result::Result<T, OutOfMemory>;

impl fmt::Display for OutOfMemory {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("there is not enough memory for this model")
    }
}

impl From<OutOfMemory> for String {
    fn from(error: OutOfMemory) -> Self {
        error.to_string()
    }
}

/// Runs something that asks for memory by `try_reserve` or the like. Anywhere else, the program's
/// allocator takes a refusal for the end.
#[inline]
pub(crate) fn may_fail<T>(ask: impl FnOnce() -> T) -> T {
    let before = MAY_FAIL.replace(true);
    let outcome = ask();
    MAY_FAIL.set(before);
    outcome
}

/// Whether this thread is asking for memory in a way that can fail. Not part of the library's API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub fn is_ready_for_refusal() -> bool {
    MAY_FAIL.get()
}

/// Whether `bytes` more could be allocated now. No page is touched, so this takes no time.
pub(crate) fn is_granted(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let granted = may_fail(|| trial.try_reserve_exact(bytes));
    // The compiler may otherwise drop an allocation that is never used.
    black_box(&mut trial);
    granted.is_ok()
}

/// Fails unless `bytes` more could be allocated now, with headroom to spare.
pub(crate) fn ensure(bytes: usize) -> Result<()> {
    let unchecked = UNCHECKED.take().saturating_add(bytes);
    if unchecked < SMALL {
        UNCHECKED.set(unchecked);
        return Ok(());
    }
    is_granted(bytes.saturating_add(HEADROOM)).then_some(()).ok_or(OutOfMemory)
}

/// The same for `count` things of `bytes` each.
pub(crate) fn ensure_each(count: usize, bytes: usize) -> Result<()> {
    ensure(count.saturating_mul(bytes))
}

/// [`Read::read_to_end`], which gives an error of the kind `OutOfMemory`.
pub(crate) fn read_to_end(mut reader: impl Read, bytes: &mut Vec<u8>) -> io::Result<usize> {
    may_fail(|| reader.read_to_end(bytes))
}

/// Makes room in `map` for one more entry.
#[inline]
pub(crate) fn reserve_entry<K: Eq + Hash, V>(map: &mut FxHashMap<K, V>) -> Result<()> {
    if map.len() < map.capacity() {
        return Ok(());
    }
    may_fail(|| map.try_reserve(1)).map_err(|_| OutOfMemory)?;
    ensure((map.capacity() * size_of::<(K, V)>()).min(SMALL))
}

/// Makes room in `list` for `more` items.
#[inline]
pub(crate) fn reserve<T>(list: &mut Vec<T>, more: usize) -> Result<()> {
    if list.capacity() - list.len() >= more { Ok(()) } else { grow(list, more) }
}

#[inline]
pub(crate) fn push<T>(list: &mut Vec<T>, item: T) -> Result<()> {
    reserve(list, 1)?;
    list.push(item);
    Ok(())
}

pub(crate) fn extend<T: Copy>(list: &mut Vec<T>, more: &[T]) -> Result<()> {
    reserve(list, more.len()).map(|()| list.extend_from_slice(more))
}

#[cold]
fn grow<T>(list: &mut Vec<T>, more: usize) -> Result<()> {
    // Growing by a half wastes less than doubling, which matters under a cap on address space.
    may_fail(|| list.try_reserve_exact(more.max(list.len() / 2).max(4)))
        .map_err(|_| OutOfMemory)?;
    ensure((list.capacity() * size_of::<T>()).min(SMALL))
}
