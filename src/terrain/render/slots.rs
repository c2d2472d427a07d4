//! Hands out the indices of an array, and takes each back when its holder is dropped.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The indices that have been given back.
#[derive(Clone, Default)]
struct FreeList(Arc<Mutex<Vec<u32>>>);

impl FreeList {
    fn lock(&self) -> MutexGuard<'_, Vec<u32>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Default)]
pub(super) struct Slots {
    free: FreeList,
    /// How many indices have ever been in use at once.
    count: u32,
}

/// An index, which is free again once this is dropped.
pub(super) struct Slot {
    pub index: u32,
    free: FreeList,
}

impl Slots {
    /// An index that has been given back, or else the next new one.
    pub fn take(&mut self) -> Slot {
        let index = self.free.lock().pop().unwrap_or(self.count);
        self.count = self.count.max(index + 1);
        Slot { index, free: self.free.clone() }
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.free.lock().push(self.index);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dropped_slot_is_used_again_before_any_new_one() {
        let mut slots = Slots::default();
        let [first, second, third] = [(); 3].map(|()| slots.take());
        drop(second);
        let [fourth, fifth] = [(); 2].map(|()| slots.take());
        assert_eq!([first, third, fourth, fifth].map(|slot| slot.index), [0, 2, 1, 3]);
    }
}
