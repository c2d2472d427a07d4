//! The trait for a kind of location, and the square of land that it is given to plan.

use glam::{DVec2, I64Vec2};

use super::Location;
use crate::{
    noise::{Bounds, Grid, Seed},
    world::{LandSamples, Probe, SampledArea, World, clamp_to_extent},
};

/// A kind of place. Add one with [`WorldBuilder::location`](crate::WorldBuilder::location).
///
/// The plane is cut into squares, and each may hold one. Whatever reaches over 32 m out of its
/// square is left out: a strip if its banks do, and a structure if its foot does.
pub trait LocationKind: Send + Sync + 'static {
    /// What a [`Place`](super::Place) calls it, such as `"quarry"`.
    fn name(&self) -> &str;

    /// The width of the squares, in metres. It is kept between 128 and 16,384.
    fn spacing(&self) -> f64;

    /// Plans the location in one square, if any. It may be asked again, from any thread, and must give
    /// the same answer: so take every random number and every height from `square`.
    fn plan(&self, square: &Square) -> Option<Location>;
}

/// One square of the plane, as the kinds of location before this one have left it.
pub struct Square<'w> {
    pub(super) world: &'w World,
    /// The index of the stage that is planning it, which is how many kinds come before.
    pub(super) stage: usize,
    /// Its coordinates, counted in squares.
    pub(super) cell: I64Vec2,
    /// Its width, in metres.
    pub(super) spacing: f64,
    pub(super) seed: Seed,
}

impl Square<'_> {
    /// Its middle, along X and Z.
    pub fn centre(&self) -> DVec2 {
        (self.cell.as_dvec2() + 0.5) * self.spacing
    }

    /// A number from 0 up to 1, which differs for each `draw`, square, kind and seed.
    pub fn random(&self, draw: u32) -> f32 {
        self.seed.with(draw.into()).unit()
    }

    /// Describes the land at a position.
    pub fn probe(&self, position: DVec2) -> Probe {
        self.sample(&Grid::point(clamp_to_extent(position))).probe(0)
    }

    /// Whether no village, road or other earlier location comes within `radius` of a position.
    /// A radius over 2 km counts as 2 km.
    pub fn is_free(&self, position: DVec2, radius: f32) -> bool {
        const MAX_RADIUS: f32 = 2000.0;
        self.world.is_clear_before_stage(
            self.stage,
            clamp_to_extent(position),
            radius.min(MAX_RADIUS),
        )
    }

    pub(super) fn bounds(&self) -> Bounds {
        Bounds::around(self.centre(), 0.5 * self.spacing)
    }

    /// Samples the land as the earlier kinds of location have left it.
    fn sample(&self, grid: &Grid) -> LandSamples {
        self.world.sample_before_stage(self.stage, grid)
    }

    /// Samples the land at full detail every 4 m, within `reach` metres of `centre`.
    pub(super) fn sample_detailed(&self, centre: DVec2, reach: f64) -> SampledArea {
        const SPACING: f64 = 4.0;
        let steps = (reach / SPACING).ceil() + 1.0;
        let grid = Grid::square(centre - steps * SPACING, SPACING, 2 * steps as usize + 1);
        SampledArea::new(&grid, self.sample(&grid))
    }

    /// Samples the natural land every `spacing` metres, over the whole square but `margin` metres
    /// at its edges.
    pub(super) fn sample_overview(&self, margin: f64, spacing: f64) -> SampledArea {
        let side = ((self.spacing - 2.0 * margin) / spacing) as usize + 3;
        let north_west = self.bounds().min + margin - spacing;
        let grid = Grid::square(north_west, spacing, side).with_detail(spacing);
        SampledArea::new(&grid, self.world.sample_before_stage(0, &grid))
    }
}
