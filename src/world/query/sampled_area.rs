//! A rectangle of land sampled on an even grid, with its slopes, and interpolation between its samples.

use std::ops::Range;

use glam::{DVec2, Vec2, Vec3};

use crate::{
    noise::{Bounds, Grid},
    world::{LandSamples, World, biome::BiomeWeights, locations::Marks},
};

/// The land and its slope at each sample of an evenly spaced grid.
pub(crate) struct SampledArea {
    pub grid: Grid,
    pub land: LandSamples,
    /// The gradient of the height: the rise per metre along X and Z.
    pub slopes: Vec<Vec2>,
}

impl World {
    /// Samples an evenly spaced grid. Its outermost samples give the others their slopes, and are
    /// then left out.
    pub(crate) fn sample_area(&self, grid: &Grid) -> SampledArea {
        SampledArea::new(grid, self.sample(grid))
    }

    /// Samples a square of `cells` × `cells` cells, each `spacing` metres wide, at every cell's corners.
    /// `detail` is as for a [`Grid`].
    pub(crate) fn sample_square(
        &self,
        north_west: DVec2,
        spacing: f64,
        cells: usize,
        detail: f64,
    ) -> SampledArea {
        let with_border = Grid::square(north_west - spacing, spacing, cells + 3);
        self.sample_area(&with_border.with_detail(detail))
    }
}

impl SampledArea {
    /// The grid for an area at the multiples of `spacing` that cover a square, with the detail that they
    /// can show.
    pub(in crate::world) fn aligned_grid(bounds: Bounds, spacing: f64) -> Grid {
        let first = (bounds.min / spacing).floor();
        let cells = ((bounds.max / spacing).ceil() - first).max_element() as usize;
        Grid::square(first * spacing - spacing, spacing, cells + 3).with_detail(spacing)
    }

    /// Works out the slopes of `land` by central differences, and drops the outermost samples of
    /// `grid`, which have none.
    pub(in crate::world) fn new(grid: &Grid, land: LandSamples) -> Self {
        let width = grid.width();
        let columns = 1..width - 1;
        let rows = 1..grid.zs.len() - 1;
        let run = (grid.xs[2] - grid.xs[0]) as f32;
        let heights_in = |row: usize| &land.heights[row * width..][..width];
        let mut slopes = Vec::with_capacity(columns.len() * rows.len());
        for row in rows.clone() {
            let along_x = heights_in(row).iter().zip(&heights_in(row)[2..]);
            let along_z = heights_in(row - 1)[1..].iter().zip(&heights_in(row + 1)[1..]);
            let slope = |((west, east), (north, south)): ((&f32, &f32), (&f32, &f32))| {
                Vec2::new(east - west, south - north) / run
            };
            slopes.extend(along_x.zip(along_z).map(slope));
        }
        let inner = Subgrid { columns: columns.clone(), rows: rows.clone(), step: 1, width };
        Self { grid: grid.subgrid(columns, rows), slopes, land: inner.extract_land(land) }
    }

    /// A copy with only every `step`th column and row.
    pub fn downsampled(&self, step: usize) -> Self {
        let Grid { xs, zs, detail } = &self.grid;
        let kept = Subgrid { columns: 0..xs.len(), rows: 0..zs.len(), step, width: xs.len() };
        let thinned = |line: &[f64]| line.iter().copied().step_by(step).collect();
        Self {
            grid: Grid { xs: thinned(xs), zs: thinned(zs), detail: detail * step as f64 },
            land: kept.extract_land(self.land.clone()),
            slopes: kept.extract(self.slopes.clone()),
        }
    }

    /// The ground's unit normal at a sample.
    pub fn normal(&self, index: usize) -> Vec3 {
        let slope = self.slopes[index];
        Vec3::new(-slope.x, 1.0, -slope.y).normalize()
    }

    /// The ground's angle from the horizontal at a sample.
    pub fn slope_degrees(&self, index: usize) -> f32 {
        libm::atanf(self.slopes[index].length()).to_degrees()
    }

    /// [`Self::slope_degrees`] for every sample.
    pub(in crate::world) fn all_slope_degrees(&self) -> Vec<f32> {
        (0..self.grid.len()).map(|at| self.slope_degrees(at)).collect()
    }

    /// The indices of the four samples around a position inside the area, each with its bilinear weight.
    /// The north-west one is first.
    pub(in crate::world) fn bilinear_weights(&self, position: DVec2) -> [(usize, f32); 4] {
        let width = self.grid.width();
        let steps = (position - self.grid.position(0)) / (self.grid.xs[1] - self.grid.xs[0]);
        let column = (steps.x as usize).min(width - 2);
        let row = (steps.y as usize).min(self.grid.zs.len() - 2);
        let east = (steps.x - column as f64) as f32;
        let south = (steps.y - row as f64) as f32;
        let at = row * width + column;
        [
            (at, (1.0 - east) * (1.0 - south)),
            (at + 1, east * (1.0 - south)),
            (at + width, (1.0 - east) * south),
            (at + width + 1, east * south),
        ]
    }

    /// The index of the sample at the north-west corner of the cell that holds a position.
    pub(in crate::world) fn cell_index(&self, position: DVec2) -> usize {
        self.bilinear_weights(position)[0].0
    }

    /// The signed distances in metres from a position to the nearest paving (`x`) and to the nearest
    /// clearing or field (`y`), interpolated bilinearly.
    pub(in crate::world) fn distances_to_paving_and_clearing(&self, position: DVec2) -> Vec2 {
        let weighted = self.bilinear_weights(position).map(|(at, weight)| {
            let marks = self.land.marks_at(at);
            Vec2::new(marks.to_paving, marks.to_cleared_ground()) * weight
        });
        weighted.into_iter().sum()
    }

    /// One value of the marks at a position inside the area, interpolated bilinearly.
    pub(in crate::world) fn mark_at(&self, position: DVec2, value: impl Fn(Marks) -> f32) -> f32 {
        let corners = self.bilinear_weights(position);
        corners.iter().map(|&(at, weight)| value(self.land.marks_at(at)) * weight).sum()
    }

    /// The gradient of the ground at a position inside the area, interpolated bilinearly.
    pub(in crate::world) fn slope_at(&self, position: DVec2) -> Vec2 {
        self.bilinear_weights(position).iter().map(|&(at, weight)| self.slopes[at] * weight).sum()
    }

    /// The height of the ground at a position inside the area, interpolated bilinearly.
    pub fn height_at(&self, position: DVec2) -> f32 {
        let corners = self.bilinear_weights(position);
        corners.iter().map(|&(at, weight)| self.land.heights[at] * weight).sum()
    }
}

/// Every `step`th of some columns and rows, out of a grid that is `width` samples wide.
struct Subgrid {
    columns: Range<usize>,
    rows: Range<usize>,
    step: usize,
    width: usize,
}

impl Subgrid {
    /// Keeps only the subgrid's samples in every field of `land`.
    fn extract_land(&self, land: LandSamples) -> LandSamples {
        let planes = land.weights.planes.into_iter();
        let planes = planes.map(|(biome, plane)| (biome, self.extract(plane)));
        LandSamples {
            heights: self.extract(land.heights),
            water: self.extract(land.water),
            weights: BiomeWeights { planes: planes.collect() },
            flow: self.extract(land.flow),
            wetness: self.extract(land.wetness),
            sediment: self.extract(land.sediment),
            marks: if land.marks.is_empty() { land.marks } else { self.extract(land.marks) },
        }
    }

    /// Keeps only the subgrid's samples out of `values` for the whole grid, reusing their allocation.
    fn extract<T: Copy>(&self, mut values: Vec<T>) -> Vec<T> {
        let mut kept = 0;
        for row in self.rows.clone().step_by(self.step) {
            let start = row * self.width;
            let line = start + self.columns.start..start + self.columns.end;
            if self.step == 1 {
                values.copy_within(line, kept);
                kept += self.columns.len();
            } else {
                for at in line.step_by(self.step) {
                    values[kept] = values[at];
                    kept += 1;
                }
            }
        }
        values.truncate(kept);
        values
    }
}
