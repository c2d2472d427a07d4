//! The address of a chunk in the quadtree: its level and its cell.

use std::collections::{HashMap, HashSet};

use foldhash::fast::FixedState;
use glam::{DVec2, I64Vec2};

use crate::{
    noise::Bounds,
    world::lattice::patch::{CellRange, cell_of},
};

/// A map with a fast hash, as each frame looks up thousands of keys.
pub(crate) type KeyMap<V> = HashMap<ChunkKey, V, FixedState>;
/// A set with the same hash as [`KeyMap`].
pub(crate) type KeySet = HashSet<ChunkKey, FixedState>;

/// A square of the world. Level 0 is 32 m wide, and each level is twice as wide as the one below.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ChunkKey {
    pub level: u8,
    /// Its north-west corner's X and Z, in its own widths.
    pub cell: I64Vec2,
}

impl ChunkKey {
    /// The width of a level's chunks, in metres.
    pub fn size_at_level(level: u8) -> f64 {
        f64::from(32 << level)
    }

    /// The chunk of a level that contains a position in world metres.
    pub fn containing(position: DVec2, level: u8) -> Self {
        Self { level, cell: cell_of(position, Self::size_at_level(level)) }
    }

    /// The chunks of a level that come within `radius` metres of `centre`.
    pub fn within(centre: DVec2, radius: f64, level: u8) -> impl Iterator<Item = Self> {
        let cells = CellRange::touching(Bounds::around(centre, radius), Self::size_at_level(level));
        cells
            .iter()
            .map(move |cell| Self { level, cell })
            .filter(move |key| key.distance_to(centre) < radius)
    }

    /// The chunk's width, in metres.
    pub fn size(self) -> f64 {
        Self::size_at_level(self.level)
    }

    /// The corner with the least X and Z, in world metres.
    pub fn north_west(self) -> DVec2 {
        self.cell.as_dvec2() * self.size()
    }

    pub fn centre(self) -> DVec2 {
        self.north_west() + 0.5 * self.size()
    }

    pub fn bounds(self) -> Bounds {
        Bounds::around(self.centre(), 0.5 * self.size())
    }

    /// The level distance in metres from a point to the chunk's square, or zero inside it.
    pub fn distance_to(self, point: DVec2) -> f64 {
        self.bounds().distance_to(point)
    }

    pub fn parent(self) -> Self {
        Self { level: self.level + 1, cell: self.cell >> 1 }
    }

    /// The four chunks of the next finer level. The level must not be 0.
    pub fn children(self) -> [Self; 4] {
        [(0, 0), (1, 0), (0, 1), (1, 1)].map(|offset| Self {
            level: self.level - 1,
            cell: self.cell * 2 + I64Vec2::from(offset),
        })
    }

    /// The chunk of the same level that is `offset` chunks away.
    pub fn neighbour(self, offset: I64Vec2) -> Self {
        Self { cell: self.cell + offset, ..self }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn chunks_nest_at_negative_and_huge_coordinates() {
        let coordinate =
            || prop_oneof![-100.0..100.0, -1e12..1e12, (-9..9).prop_map(|n| f64::from(n * 32))];
        proptest!(|(x in coordinate(), z in coordinate(), level in 0..10_u8)| {
            let point = DVec2::new(x, z);
            let key = ChunkKey::containing(point, level);
            prop_assert!(key.north_west().cmple(point).all());
            prop_assert!((key.north_west() + key.size()).cmpgt(point).all());
            prop_assert_eq!(key.distance_to(point), 0.0);
            prop_assert_eq!(key.parent(), ChunkKey::containing(point, level + 1));
            prop_assert!(key.parent().children().contains(&key));
            prop_assert!(ChunkKey::within(point, 1.0, level).any(|near| near == key));
        });
    }
}
