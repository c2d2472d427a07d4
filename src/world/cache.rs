//! A bounded store of things that are slow to make and always come out the same.

use std::{convert::Infallible, hash::Hash, sync::Arc};

pub(crate) struct Cache<K, V>(quick_cache::sync::Cache<K, Arc<V>>);

impl<K: Clone + Eq + Hash, V> Cache<K, V> {
    pub fn holding(items: usize) -> Self {
        Self(quick_cache::sync::Cache::new(items))
    }

    /// The value for `key`. If another thread is making it, this one waits rather than repeat the work.
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> Arc<V> {
        let Ok(value) = self.0.get_or_insert_with(&key, || Ok::<_, Infallible>(Arc::new(make())));
        value
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU32, Ordering};

    use super::*;

    #[test]
    fn many_threads_make_a_value_once() {
        let (cache, made) = (Cache::holding(4), AtomicU32::new(0));
        std::thread::scope(|scope| {
            for _ in 0..8 {
                scope.spawn(|| cache.get(0, || made.fetch_add(1, Ordering::Relaxed)));
            }
        });
        assert_eq!(made.into_inner(), 1);
    }

    #[test]
    fn it_stays_within_its_size() {
        let cache = Cache::holding(64);
        (0..10_000).for_each(|key| drop(cache.get(key, || key)));
        assert!(cache.0.len() <= 64);
    }
}
