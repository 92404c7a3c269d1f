//! Keeps a decoder's panic from ending the program.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::names::printable;
use crate::model::Checked;

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs another crate's decoder on bytes from a file, and makes an error of a panic.
pub(crate) fn guarded<T>(decode: impl FnOnce() -> Checked<T>) -> Checked<T> {
    let was_guarded = GUARDED.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(decode));
    GUARDED.set(was_guarded);
    let outcome = outcome.unwrap_or_else(|_| Err("the decoder failed on it".to_owned()));
    outcome.map_err(|why| printable(&why))
}

/// Stops the panics that become errors from being printed as well. The panic hook belongs to the
/// whole process, so only the program calls this, and never the library.
#[cfg(feature = "cli")]
pub(crate) fn silence_caught_panics() {
    let print = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !GUARDED.get() {
            print(panic);
        }
    }));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn guard_makes_an_error_of_a_panic() {
        let outcome = guarded::<()>(|| panic!("index out of range"));
        assert_eq!(outcome, Err("the decoder failed on it".to_owned()));
        assert!(!GUARDED.get());
    }
}
