//! The volume of a cave, or of one chunk of it: a signed distance field, sampled every metre at whole world coordinates.
//!
//! A sample is addressed by its *column* (X and Z) and its *level* (Y). Distances are approximate, in
//! metres, positive in rock and negative in air. They ignore the ground's surface, as if rock went on
//! above it.

use std::ops::Range;

use glam::{DVec2, DVec3, I64Vec2, Vec2, Vec3Swizzles};

use super::CavePlacement;
use crate::{
    noise::{
        Grid,
        curve::{cell_and_fraction, lerp},
    },
    world::{
        World,
        lattice::patch::{CellRange, Patch},
    },
};

/// The signed distance of a point deep in rock. Greater ones are clamped to this.
pub(super) const SOLID: f32 = 3.0;

/// What a cave has in one column. Its passages never cross, so one value serves at every level.
#[derive(Clone, Copy, Default)]
pub(crate) struct Column {
    /// The metres to the nearest way through the cave, in plan view.
    pub to_path: f32,
    /// From 1 in the open to 0 in the dark.
    pub daylight: f32,
    /// The water on its floor, or just beside it.
    pub water: Option<CaveWater>,
    /// How far flowstone coats its rock, from 0 to 1.
    pub flowstone: f32,
    /// The light of crystals nearby, from 0 to 1.
    pub glow: f32,
    /// The height of the cluster of crystals that stands on it in metres, or else 0.
    pub crystals: f32,
}

#[derive(Clone, Copy)]
pub(crate) struct CaveWater {
    pub level: f32,
    /// Negative on its banks.
    pub depth: f32,
    /// Along X and Z, in metres a second.
    pub current: Vec2,
}

/// A box of signed distances that holds a cave, or part of one.
pub(crate) struct Cave {
    pub placement: CavePlacement,
    /// The height of the ground's surface over each column. Its range is that of the box.
    pub surface_heights: Patch<f32>,
    pub columns: Patch<Column>,
    /// The heights at which the box has samples.
    pub levels: Range<i32>,
    /// The signed distances, level by level from the bottom.
    pub(super) distances: Vec<f32>,
}

impl Cave {
    /// A box of solid rock, ready to be carved.
    pub(super) fn solid(
        placement: &CavePlacement,
        surface_heights: Patch<f32>,
        columns: Patch<Column>,
        levels: Range<i32>,
    ) -> Self {
        let distances = vec![SOLID; columns.range.len() * levels.len()];
        Self { placement: placement.clone(), surface_heights, columns, levels, distances }
    }

    /// The height of the unedited ground over each of some columns.
    pub(super) fn sample_surface(world: &World, range: CellRange) -> Patch<f32> {
        Patch { range, values: world.sample_unedited(&Self::columns_grid(range)).heights }
    }

    /// A grid with a sample on each of some columns.
    pub(super) fn columns_grid(range: CellRange) -> Grid {
        let whole_metres = |from: i64, to: i64| (from..=to).map(|at| at as f64).collect();
        Grid {
            xs: whole_metres(range.min.x, range.max.x),
            zs: whole_metres(range.min.y, range.max.y),
            detail: 0.0,
        }
    }

    /// The signed distance at a sample, in metres: negative in the cave's air. Outside the box is rock.
    pub fn signed_distance(&self, column: I64Vec2, level: i32) -> f32 {
        let is_inside = self.surface_heights.range.contains(column) && self.levels.contains(&level);
        if is_inside { self.distances[self.index(column, level)] } else { SOLID }
    }

    /// The signed distance at any point in world space, interpolated trilinearly: negative in the
    /// cave's air.
    pub fn signed_distance_at(&self, point: DVec3) -> f32 {
        let (level, up) = cell_and_fraction(point.y);
        bilinear(point.xz(), |column| {
            lerp(
                self.signed_distance(column, level as i32),
                self.signed_distance(column, level as i32 + 1),
                up,
            )
        })
    }

    /// The height of the first cave floor at or below a point.
    pub fn floor_under(&self, point: DVec3) -> Option<f32> {
        let distance = |level: i32| self.signed_distance_at(point.with_y(level.into()));
        let top = (point.y as i32 + 1).min(self.levels.end);
        let is_rock_under_air = |&level: &i32| distance(level + 1) <= 0.0 && distance(level) > 0.0;
        let level = (self.levels.start..top).rev().find(is_rock_under_air)?;
        let zero_crossing = distance(level) / (distance(level) - distance(level + 1));
        Some(level as f32 + zero_crossing)
    }

    /// The height of the lowest floor at a position over which there is room to stand.
    pub fn floor_at(&self, position: DVec2) -> Option<f32> {
        /// The heights above the floor at which there must be air, and how much around them, in metres.
        const WAIST_AND_HEAD: [f32; 2] = [0.9, 1.6];
        const CLEARANCE: f32 = 0.3;
        let point = |height: f32| DVec3::new(position.x, height.into(), position.y);
        let has_headroom = |floor: &f32| {
            WAIST_AND_HEAD.iter().all(|up| self.signed_distance_at(point(floor + up)) < -CLEARANCE)
        };
        let levels = self.levels.clone();
        levels.filter_map(|level| self.floor_under(point(level as f32))).find(has_headroom)
    }

    /// How much daylight reaches a position in the cave: from 1 at a mouth to 0 beyond the first bend.
    pub fn daylight(&self, position: DVec2) -> f32 {
        self.blend_columns(position, |column| column.daylight)
    }

    /// Interpolates a value of the columns around a position. It is 0 outside the box.
    pub fn blend_columns(&self, position: DVec2, value: impl Fn(&Column) -> f32) -> f32 {
        let range = self.columns.range;
        bilinear(position, |at| if range.contains(at) { value(&self.columns[at]) } else { 0.0 })
    }

    /// The water that covers the floor at a position, if any does.
    pub fn water_at(&self, position: DVec2) -> Option<CaveWater> {
        let column =
            Some(position.round().as_i64vec2()).filter(|&at| self.columns.range.contains(at))?;
        self.columns[column].water.filter(|water| water.depth > 0.0)
    }

    /// Where a sample is in `distances`.
    pub(super) fn index(&self, column: I64Vec2, level: i32) -> usize {
        (level - self.levels.start) as usize * self.surface_heights.range.len()
            + self.surface_heights.range.index(column)
    }
}

/// Interpolates `value` between the four columns around a position.
fn bilinear(position: DVec2, value: impl Fn(I64Vec2) -> f32) -> f32 {
    let (x, east) = cell_and_fraction(position.x);
    let (z, south) = cell_and_fraction(position.y);
    let along_x = |z: i64| lerp(value(I64Vec2::new(x, z)), value(I64Vec2::new(x + 1, z)), east);
    lerp(along_x(z), along_x(z + 1), south)
}
