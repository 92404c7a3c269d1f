//! A cache of the last few results of a function, which drops the least recently used.

use std::sync::Mutex;

use crate::threads::lock;

/// Keeps the `N` entries that were used last.
#[derive(Debug)]
pub(in crate::model) struct LruCache<K, V, const N: usize>(Mutex<Vec<(K, V)>>);

impl<K, V, const N: usize> Default for LruCache<K, V, N> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: PartialEq, V: Clone, const N: usize> LruCache<K, V, N> {
    #[cfg(feature = "viewer")]
    pub(crate) fn latest(&self) -> Option<V> {
        lock(&self.0).first().map(|(_, value)| value.clone())
    }

    /// The lock is free while `make` runs, so that other threads' frames need not wait for it.
    pub(in crate::model) fn get_or_make(&self, key: K, make: impl FnOnce() -> V) -> V {
        {
            let mut entries = lock(&self.0);
            if let Some(place) = entries.iter().position(|(known, _)| *known == key) {
                entries[..=place].rotate_right(1);
                return entries[0].1.clone();
            }
        }
        let value = make();
        let mut entries = lock(&self.0);
        entries.truncate(N - 1);
        entries.insert(0, (key, value.clone()));
        value
    }
}
