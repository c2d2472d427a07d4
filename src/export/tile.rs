//! One of the squares that an export is cut into.

use glam::{DVec2, UVec2};

use super::{Area, Progress, raster};
use crate::{
    noise::{Bounds, Grid},
    world::{SampledArea, World},
};

pub(super) struct Tile {
    /// The middle of the whole export as it was asked for, and the origin of a model.
    pub centre: DVec2,
    pub spacing: f64,
    pub grid: Grid,
    /// The same with one more sample on every side, for slopes.
    wider: Grid,
}

impl Tile {
    /// Its samples are counted from the corner of the whole, so that neighbours agree to the last bit.
    pub fn new(whole: Area, count: u32, place: UVec2) -> Self {
        let (cells, spacing) = ((whole.side - 1) as i64 / i64::from(count), whole.spacing());
        let [xs, zs] = [0, 1].map(|axis| {
            let (edge, first) =
                (whole.centre[axis] - whole.span / 2.0, i64::from(place[axis]) * cells);
            (first - 1..=first + cells + 1).map(|step| edge + step as f64 * spacing).collect()
        });
        let (wider, inner) = (Grid { xs, zs, detail: 0.0 }, 1..cells as usize + 2);
        Self { centre: whole.centre, spacing, grid: wider.part(inner.clone(), inner), wider }
    }

    pub fn measured_from(self, centre: DVec2) -> Self {
        Self { centre, ..self }
    }

    /// Whether its samples are a metre apart and on whole metres, as a cave's are.
    pub fn is_on_whole_metres(&self) -> bool {
        self.spacing == 1.0 && self.bounds().min.fract() == DVec2::ZERO
    }

    pub fn side(&self) -> usize {
        self.grid.width()
    }

    pub fn span(&self) -> f64 {
        self.spacing * (self.side() - 1) as f64
    }

    pub fn bounds(&self) -> Bounds {
        self.grid.bounds()
    }

    pub fn heights(&self, world: &World, progress: Progress) -> Vec<f32> {
        raster::fill(self.side(), self.spacing, 0.0, progress, |columns, rows| {
            world.sample(&self.grid.part(columns, rows)).heights
        })
    }

    /// Joins what `read` makes of each block of its land.
    pub fn survey<T: Copy + Default + Send>(
        &self,
        world: &World,
        progress: Progress,
        read: impl Fn(&SampledArea) -> Vec<T> + Sync,
    ) -> Vec<T> {
        raster::fill(self.side(), self.spacing, 0.0, progress, |columns, rows| {
            read(&world.sample_area(
                &self.wider.part(columns.start..columns.end + 2, rows.start..rows.end + 2),
            ))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::world::tests::earth;

    #[test]
    fn thread_count_changes_no_bit() {
        let area = Area { centre: glam::DVec2::new(-3000.0, 500.0), span: 12_000.0, side: 400 };
        let [one, eight] = [1, 8].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| Tile::new(area, 1, UVec2::ZERO).heights(&earth(4), &|_| ()))
        });
        assert!(one.into_iter().map(f32::to_bits).eq(eight.into_iter().map(f32::to_bits)));
    }
}
