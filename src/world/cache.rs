//! A bounded, thread-safe cache for values that are slow to make and always come out the same.

use std::{convert::Infallible, hash::Hash, sync::Arc, time::Duration};

use quick_cache::sync::GuardResult;

/// Shares each value between threads. One that has been evicted is made again when it is next wanted.
pub(crate) struct Cache<K, V>(quick_cache::sync::Cache<K, Arc<V>>);

impl<K: Clone + Eq + Hash, V> Cache<K, V> {
    /// A cache that keeps at most `items` values.
    pub fn with_capacity(items: usize) -> Self {
        Self(quick_cache::sync::Cache::new(items))
    }

    /// The value for `key`, from `make` if it is not cached. If another thread is making it, this one
    /// waits rather than repeat the work.
    pub fn get_or_insert_with(&self, key: K, make: impl FnOnce() -> V) -> Arc<V> {
        let Ok(value) = self.0.get_or_insert_with(&key, || Ok::<_, Infallible>(Arc::new(make())));
        value
    }

    /// The values for `keys`, in their order, from `make` if they are not cached. Threads that want the
    /// same ones share out the work, as each waits only when there is nothing left for it to make.
    pub fn get_or_insert_all(&self, keys: &[K], make: impl Fn(&K) -> V) -> Vec<Arc<V>> {
        let get_unless_busy = |key| match self.0.get_value_or_guard(key, Some(Duration::ZERO)) {
            GuardResult::Value(value) => Some(value),
            GuardResult::Guard(slot) => {
                let value = Arc::new(make(key));
                _ = slot.insert(value.clone());
                Some(value)
            }
            GuardResult::Timeout => None,
        };
        let ready: Vec<_> = keys.iter().map(get_unless_busy).collect();
        keys.iter()
            .zip(ready)
            .map(|(key, value)| {
                value.unwrap_or_else(|| self.get_or_insert_with(key.clone(), || make(key)))
            })
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::{
        Barrier,
        atomic::{AtomicU32, Ordering},
    };

    use super::*;

    #[test]
    fn many_threads_make_a_value_once() {
        const THREADS: u32 = 8;
        let cache = Cache::with_capacity(64);
        for key in 0..20 {
            let asking = AtomicU32::new(0);
            let made = AtomicU32::new(0);
            // No value is finished until every thread is asking, or the first would win unopposed.
            // A `Barrier` cannot do this, as the threads that wait in the cache would never reach it.
            let make = || {
                while asking.load(Ordering::SeqCst) < THREADS {
                    std::thread::yield_now();
                }
                made.fetch_add(1, Ordering::SeqCst)
            };
            std::thread::scope(|scope| {
                for _ in 0..THREADS {
                    scope.spawn(|| {
                        asking.fetch_add(1, Ordering::SeqCst);
                        cache.get_or_insert_with(key, make)
                    });
                }
            });
            assert_eq!(made.into_inner(), 1);
        }
    }

    #[test]
    fn two_threads_that_want_the_same_values_make_one_each() {
        // Neither value is finished until both are begun.
        let cache = Cache::with_capacity(64);
        let both_begun = Barrier::new(2);
        let get = || {
            cache.get_or_insert_all(&[1, 2], |&key| {
                both_begun.wait();
                key
            })
        };
        let got = std::thread::scope(|scope| {
            [scope.spawn(get), scope.spawn(get)].map(|thread| thread.join().unwrap())
        });
        assert_eq!(got, [[1, 2].map(Arc::new), [1, 2].map(Arc::new)]);
    }

    #[test]
    fn a_cache_stays_within_its_capacity() {
        let cache = Cache::with_capacity(64);
        for key in 0..10_000 {
            cache.get_or_insert_with(key, || key);
        }
        assert!(cache.0.len() <= 64);
    }
}
