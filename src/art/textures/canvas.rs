//! The tiling picture on which textures are painted. Each texel has a height, and the higher of two
//! shapes covers the lower.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec4};

use super::tiling_noise::{CellTexel, tiling_cells, tiling_perlin};
use crate::{art::Rng, noise::Seed};

/// The height and the colour of a texel.
type CanvasTexel = (f32, Vec3);

/// A square picture, in which positions and lengths run from 0 to 1 across and down.
pub(super) struct Canvas {
    /// In texels, and a power of two.
    pub side: usize,
    pub rng: Rng,
    /// Only their ratios count, as [`Self::to_rgba`] scales them to a given mean.
    pub colours: Vec<Vec3>,
    /// About 0 to 1, and [`Self::CLEAR`] where nothing has been painted.
    pub heights: Vec<f32>,
}

impl Canvas {
    /// The height of a transparent texel, below anything that is painted.
    const CLEAR: f32 = -1e3;

    /// A transparent canvas, whose random draws start from `seed`.
    pub fn new(side: usize, seed: Seed) -> Self {
        Self {
            side,
            rng: Rng(seed),
            colours: vec![Vec3::ONE; side * side],
            heights: vec![Self::CLEAR; side * side],
        }
    }

    /// A value of [`tiling_perlin`] for each texel, from a new seed at each call.
    pub fn noise(&mut self, cells: [i64; 2], octaves: u32, persistence: f32) -> Vec<f32> {
        tiling_perlin(self.side, self.rng.next_seed(), cells, octaves, persistence)
    }

    /// The same for [`tiling_cells`].
    pub fn cells(&mut self, cells: [i32; 2]) -> Vec<CellTexel> {
        tiling_cells(self.side, self.rng.next_seed(), cells)
    }

    /// Replaces each texel with what `paint` returns for its index, its position and its old value.
    pub fn fill(&mut self, paint: impl Fn(usize, Vec2, CanvasTexel) -> CanvasTexel) {
        for index in 0..self.colours.len() {
            let (column, row) = (index % self.side, index / self.side);
            let position = Vec2::new(column as f32, row as f32) / self.side as f32;
            let old = (self.heights[index], self.colours[index]);
            (self.heights[index], self.colours[index]) = paint(index, position, old);
        }
    }

    /// Paints a shape wherever it is higher than what is there. It lies in a rectangle that reaches
    /// `half_length` along from `centre`, and `half_width` across. `shape` takes points in that
    /// rectangle, from −1 to 1 along and across.
    fn draw_shape(
        &mut self,
        centre: Vec2,
        half_length: Vec2,
        half_width: f32,
        shape: impl Fn(Vec2) -> Option<CanvasTexel>,
    ) {
        let side = self.side as f32;
        let across = half_length.perp().normalize_or_zero() * half_width;
        let extent = half_length.abs() + across.abs();
        let min = ((centre - extent) * side).floor().as_ivec2();
        let max = ((centre + extent) * side).as_ivec2();
        let axes = [half_length, across].map(|axis| axis / axis.length_squared());
        for row in min.y..=max.y {
            for column in min.x..=max.x {
                let offset = (Vec2::new(column as f32, row as f32) + 0.5) / side - centre;
                let local = Vec2::from(axes.map(|axis| axis.dot(offset)));
                let index = self.wrapped_index(column as usize, row as usize);
                if local.abs().max_element() <= 1.0
                    && let Some((height, colour)) = shape(local)
                    && height > self.heights[index]
                {
                    self.heights[index] = height;
                    self.colours[index] = colour;
                }
            }
        }
    }

    /// Draws a line whose half width and colour run from the first of each pair to the second.
    pub fn draw_line(
        &mut self,
        [from, to]: [Vec2; 2],
        half_widths: [f32; 2],
        height: f32,
        colours: [Vec3; 2],
    ) {
        let widest = half_widths[0].max(half_widths[1]);
        // It is a little too long, so that lines which meet leave no gap.
        self.draw_shape(from.midpoint(to), (to - from) * 0.52, widest, |local| {
            let along = 0.5 + 0.5 * local.x;
            let half_width = half_widths[0] + (half_widths[1] - half_widths[0]) * along;
            let is_inside = local.y.abs() * widest <= half_width;
            is_inside.then(|| (height, colours[0].lerp(colours[1], along)))
        });
    }

    /// Draws a pointed leaf, folded along its rib. `breadth` is its width as a share of its length.
    pub fn draw_leaf(
        &mut self,
        stalk: Vec2,
        to_tip: Vec2,
        breadth: f32,
        height: f32,
        colour: Vec3,
    ) {
        let half_width = 0.5 * breadth * to_tip.length();
        self.draw_shape(stalk + to_tip * 0.5, to_tip * 0.5, half_width, |local| {
            let outline = (1.0 - local.x * local.x) * (1.0 - 0.3 * local.x);
            let brightness = 1.0 + 0.1 * local.y.signum() + 0.12 * local.x;
            (local.y.abs() < outline).then(|| (height + 0.06 * local.y.abs(), colour * brightness))
        });
    }

    /// Draws a faceted stone at a random place. It stands about `rise` above the height `base`.
    pub fn draw_random_stone(&mut self, radius: f32, base: f32, rise: f32, colour: Vec3) {
        let rng = &mut self.rng;
        let centre = rng.in_unit_square();
        let half_length = rng.direction() * radius;
        // Each is its outward normal divided by its distance from the centre.
        let facets: [Vec2; 6] = std::array::from_fn(|facet| {
            let angle = (facet as f32 + rng.plus_minus(0.4)) * TAU / 6.0;
            Vec2::from_angle(angle) * rng.between(1.05, 1.5)
        });
        let tilt = rng.next_seed().jitter() * 0.3;
        let half_width = radius * rng.between(0.6, 1.0);
        self.draw_shape(centre, half_length, half_width, |local| {
            // From 0 at the centre to 1 on the outline.
            let distance =
                facets.iter().fold(local.length(), |most, facet| facet.dot(local).max(most));
            let flank = 2.2 * (1.0 - distance);
            let top = 0.8 + tilt.dot(local);
            (distance < 1.0).then_some((base + rise * flank.min(top), colour))
        });
    }

    /// Moves each texel by up to about `distance`, by noise `cells` across, so that straight edges wander.
    pub fn warp(&mut self, cells: i64, distance: f32) {
        let across = self.noise([cells; 2], 3, 0.55);
        let down = self.noise([cells; 2], 3, 0.55);
        let heights = self.heights.clone();
        let colours = self.colours.clone();
        let side = self.side;
        self.fill(|index, position, _| {
            let shift = Vec2::new(across[index], down[index]) * distance;
            // A whole repeat is added to keep it positive.
            let source = ((position + shift + 1.0) * side as f32).as_uvec2();
            let source = source.y as usize % side * side + source.x as usize % side;
            (heights[source], colours[source])
        });
    }

    /// Darkens texels that are lower than the mean within `radius` texels, and lightens higher ones.
    pub fn shade_cavities(&mut self, radius: usize, strength: f32) {
        let mean_heights = self.blurred_heights(radius);
        self.fill(|index, _, (height, colour)| {
            let brightness = 1.0 + strength * (height - mean_heights[index]);
            (height, colour * brightness.clamp(0.3, 1.35))
        });
    }

    /// For each texel, the fall in height per texel across and down: the negated gradient.
    pub fn downhill_slopes(&self) -> Vec<Vec2> {
        let side = self.side;
        let heights = self.blurred_heights(1);
        let height = |column: usize, row: usize| heights[self.wrapped_index(column, row)];
        let slope = |index: usize| {
            // A whole repeat is added, so that subtracting 1 cannot underflow.
            let (column, row) = (index % side + side, index / side + side);
            let across = height(column - 1, row) - height(column + 1, row);
            let down = height(column, row - 1) - height(column, row + 1);
            Vec2::new(across, down) * 0.5
        };
        (0..side * side).map(slope).collect()
    }

    /// The colours, premultiplied by their opacity, and scaled so that the opaque ones average `mean`.
    pub fn to_rgba(&self, mean: Vec3) -> Vec<Vec4> {
        let texels: Vec<_> = self
            .colours
            .iter()
            .zip(&self.heights)
            .map(|(colour, &height)| colour.extend(1.0) * f32::from(height > Self::CLEAR))
            .collect();
        // Summing row by row loses less precision.
        let total: Vec4 = texels.chunks(self.side).map(|row| row.iter().sum::<Vec4>()).sum();
        let gain = mean.extend(1.0) * total.w / total;
        texels.into_iter().map(|texel| texel * gain).collect()
    }

    /// The index of a texel, whose column and row wrap around the edges.
    fn wrapped_index(&self, column: usize, row: usize) -> usize {
        (row & (self.side - 1)) * self.side + (column & (self.side - 1))
    }

    /// The heights after a box blur that reaches `radius` texels each way.
    fn blurred_heights(&self, radius: usize) -> Vec<f32> {
        let side = self.side;
        let window = 2 * radius + 1;
        let blur_rows_and_transpose = |values: &[f32]| {
            let mut blurred = vec![0.0; values.len()];
            for (row, line) in values.chunks(side).enumerate() {
                let mut sum: f32 = line[..window].iter().sum();
                for first in 0..side {
                    let middle = (first + radius) & (side - 1);
                    blurred[middle * side + row] = sum / window as f32;
                    sum += line[(first + window) & (side - 1)] - line[first];
                }
            }
            blurred
        };
        blur_rows_and_transpose(&blur_rows_and_transpose(&self.heights))
    }
}
