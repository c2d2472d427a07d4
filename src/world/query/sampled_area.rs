//! A sampled rectangle of land that knows its slopes.

use std::ops::Range;

use glam::{DVec2, Vec2, Vec3};

use crate::{
    noise::Grid,
    world::{Land, World, biome::Weights},
};

pub(crate) struct SampledArea {
    pub grid: Grid,
    pub land: Land,
    /// The rise per metre along X and Z.
    pub slopes: Vec<Vec2>,
}

impl World {
    /// Samples an evenly spaced grid. Its outermost samples give the others their slopes, and are
    /// then left out.
    pub(crate) fn sample_area(&self, grid: &Grid) -> SampledArea {
        SampledArea::new(grid, self.sample(grid))
    }

    /// A square of `cells` × `cells` cells, with a sample at every corner.
    pub(crate) fn sample_square(
        &self,
        north_west: DVec2,
        spacing: f64,
        cells: usize,
        detail: f64,
    ) -> SampledArea {
        self.sample_area(
            &Grid::square(north_west - spacing, spacing, cells + 3).with_detail(detail),
        )
    }
}

impl SampledArea {
    pub(crate) fn new(grid: &Grid, land: Land) -> Self {
        let width = grid.width();
        let (columns, rows) = (1..width - 1, 1..grid.zs.len() - 1);
        let run = (grid.xs[2] - grid.xs[0]) as f32;
        let mut slopes = Vec::with_capacity(columns.len() * rows.len());
        for lines in rows.clone().map(|row| &land.heights[(row - 1) * width..][..3 * width]) {
            let along_x = lines[width..].iter().zip(&lines[width + 2..2 * width]);
            let along_z = lines[1..].iter().zip(&lines[2 * width + 1..]);
            slopes.extend(
                along_x.zip(along_z).map(|((west, east), (north, south))| {
                    Vec2::new(east - west, south - north) / run
                }),
            );
        }
        let inner = Crossings { columns: columns.clone(), rows: rows.clone(), step: 1, width };
        Self { grid: grid.part(columns, rows), slopes, land: inner.of_land(land) }
    }

    /// Only every so many columns and rows.
    pub fn every(&self, step: usize) -> Self {
        let Grid { xs, zs, detail } = &self.grid;
        let kept = Crossings { columns: 0..xs.len(), rows: 0..zs.len(), step, width: xs.len() };
        let thinned = |line: &[f64]| line.iter().copied().step_by(step).collect();
        Self {
            grid: Grid { xs: thinned(xs), zs: thinned(zs), detail: detail * step as f64 },
            land: kept.of_land(self.land.clone()),
            slopes: kept.of(self.slopes.clone()),
        }
    }

    pub fn normal(&self, index: usize) -> Vec3 {
        let slope = self.slopes[index];
        Vec3::new(-slope.x, 1.0, -slope.y).normalize()
    }

    pub fn slope_degrees(&self, index: usize) -> f32 {
        libm::atanf(self.slopes[index].length()).to_degrees()
    }

    /// The four samples around a position inside the tract, each with its bilinear weight.
    pub fn corners(&self, position: DVec2) -> [(usize, f32); 4] {
        let width = self.grid.width();
        let steps = (position - self.grid.position(0)) / (self.grid.xs[1] - self.grid.xs[0]);
        let column = (steps.x as usize).min(width - 2);
        let row = (steps.y as usize).min(self.grid.zs.len() - 2);
        let (east, south) = ((steps.x - column as f64) as f32, (steps.y - row as f64) as f32);
        let at = row * width + column;
        [
            (at, (1.0 - east) * (1.0 - south)),
            (at + 1, east * (1.0 - south)),
            (at + width, (1.0 - east) * south),
            (at + width + 1, east * south),
        ]
    }

    /// How far a position is from the nearest paving, and from the nearest clearing.
    pub fn room_at(&self, position: DVec2) -> Vec2 {
        let corners = self.corners(position).map(|(at, weight)| {
            let marks = self.land.marks_at(at);
            Vec2::new(marks.to_paving, marks.to_clearing) * weight
        });
        corners.into_iter().sum()
    }

    pub fn height_at(&self, position: DVec2) -> f32 {
        self.corners(position).iter().map(|&(at, weight)| self.land.heights[at] * weight).sum()
    }
}

/// Every `step`th of some columns and rows, out of a grid that is `width` samples wide.
struct Crossings {
    columns: Range<usize>,
    rows: Range<usize>,
    step: usize,
    width: usize,
}

impl Crossings {
    fn of_land(&self, land: Land) -> Land {
        let planes = land.weights.planes.into_iter().map(|(biome, plane)| (biome, self.of(plane)));
        Land {
            heights: self.of(land.heights),
            water: self.of(land.water),
            weights: Weights { planes: planes.collect() },
            flow: self.of(land.flow),
            wetness: self.of(land.wetness),
            sediment: self.of(land.sediment),
            marks: if land.marks.is_empty() { land.marks } else { self.of(land.marks) },
        }
    }

    fn of<T: Copy>(&self, mut values: Vec<T>) -> Vec<T> {
        let mut kept = 0;
        for start in self.rows.clone().step_by(self.step).map(|row| row * self.width) {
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
