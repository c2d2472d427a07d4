//! Rectangles of cells on an infinite lattice, with and without a value for each cell.

use std::ops::Index;

use glam::{DVec2, I64Vec2};

use crate::noise::Bounds;

/// The cells from `min` to `max`, both included. A coordinate's `y` runs along the world's Z.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CellRange {
    pub min: I64Vec2,
    pub max: I64Vec2,
}

impl CellRange {
    /// The `side` × `side` cells whose north-west one is `min`.
    pub fn square(min: I64Vec2, side: i64) -> Self {
        Self { min, max: min + (side - 1) }
    }

    /// The square of cells within `reach` of `centre` along both axes.
    pub fn around(centre: I64Vec2, reach: i64) -> Self {
        Self::square(centre, 1).grown(reach)
    }

    /// The cells, `size` metres wide, that `bounds` touches.
    pub fn touching(bounds: Bounds, size: f64) -> Self {
        Self { min: cell_of(bounds.min, size), max: cell_of(bounds.max, size) }
    }

    /// This range with `margin` more cells on every side. A negative margin shrinks it.
    pub fn grown(self, margin: i64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn shifted(self, by: I64Vec2) -> Self {
        Self { min: self.min + by, max: self.max + by }
    }

    /// The cells in both ranges. If there are none, only [`Self::iter`] and [`Self::contains`] are valid.
    pub fn intersection(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    /// The coordinates of the blocks, each of `side` × `side` cells, that hold these cells.
    pub fn blocks(self, side: i64) -> Self {
        let side = I64Vec2::splat(side);
        Self { min: self.min.div_euclid(side), max: self.max.div_euclid(side) }
    }

    /// The number of cells along X.
    #[inline]
    pub fn width(self) -> usize {
        (self.max.x - self.min.x + 1) as usize
    }

    pub fn len(self) -> usize {
        self.width() * (self.max.y - self.min.y + 1) as usize
    }

    pub fn contains(self, cell: I64Vec2) -> bool {
        self.min.cmple(cell).all() && cell.cmple(self.max).all()
    }

    /// Where `cell` comes in [`Self::iter`].
    #[inline(always)]
    pub fn index(self, cell: I64Vec2) -> usize {
        (cell.y - self.min.y) as usize * self.width() + (cell.x - self.min.x) as usize
    }

    /// Every cell, row by row from the north-west.
    pub fn iter(self) -> impl Iterator<Item = I64Vec2> {
        (self.min.y..=self.max.y)
            .flat_map(move |z| (self.min.x..=self.max.x).map(move |x| I64Vec2::new(x, z)))
    }
}

/// The cell, `size` metres wide, that holds `position`.
pub(crate) fn cell_of(position: DVec2, size: f64) -> I64Vec2 {
    (position / size).floor().as_i64vec2()
}

/// A value for each cell of a range, in the order of [`CellRange::iter`]. Index it by cell.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Patch<T> {
    pub range: CellRange,
    pub values: Vec<T>,
}

impl<T: Copy> Patch<T> {
    pub fn filled(range: CellRange, value: T) -> Self {
        Self { range, values: vec![value; range.len()] }
    }

    pub fn from_fn(range: CellRange, value: impl FnMut(I64Vec2) -> T) -> Self {
        Self { range, values: range.iter().map(value).collect() }
    }

    /// Overwrites this patch with `other` where they overlap.
    pub fn paste(&mut self, other: &Self) {
        for cell in self.range.intersection(other.range).iter() {
            self.values[self.range.index(cell)] = other[cell];
        }
    }
}

impl<T> Index<I64Vec2> for Patch<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, cell: I64Vec2) -> &T {
        &self.values[self.range.index(cell)]
    }
}
