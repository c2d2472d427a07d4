//! A picture with a height at each texel, on which small things are heaped. It wraps at its edges.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec4};

use super::tiling_noise::field;
use crate::noise::Seed;

/// A run of numbers from a seed, for shapes that are made in one piece.
pub(crate) struct Rng(pub Seed);

impl Rng {
    pub fn seed(&mut self) -> Seed {
        self.0 = self.0.with(0);
        self.0
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        self.seed().between(low, high)
    }

    /// Within ±`reach`.
    pub fn about(&mut self, reach: f32) -> f32 {
        self.between(-reach, reach)
    }

    pub fn heading(&mut self) -> Vec2 {
        Vec2::from_angle(self.between(0.0, TAU))
    }

    /// A point in the cube from −1 to 1.
    pub fn in_cube(&mut self) -> Vec3 {
        self.seed().jitter().extend(self.about(1.0))
    }

    /// A point in the square from 0 to 1.
    pub fn anywhere(&mut self) -> Vec2 {
        self.seed().jitter() * 0.5 + 0.5
    }
}

/// Positions run from 0 to 1 across and down. Colours are relative: only their ratios count.
pub(super) struct Canvas {
    pub side: usize,
    pub rng: Rng,
    pub colours: Vec<Vec3>,
    /// About 0 to 1, and [`Self::CLEAR`] where nothing lies.
    pub heights: Vec<f32>,
}

impl Canvas {
    const CLEAR: f32 = -1e3;

    pub fn new(side: usize, seed: Seed) -> Self {
        Self {
            side,
            rng: Rng(seed),
            colours: vec![Vec3::ONE; side * side],
            heights: vec![Self::CLEAR; side * side],
        }
    }

    /// See [`field`].
    pub fn noise(&mut self, cells: [i64; 2], octaves: u32, persistence: f32) -> Vec<f32> {
        field(self.side, self.rng.seed(), cells, octaves, persistence)
    }

    /// Sets each texel's height and colour from its index, its position and what it holds.
    pub fn fill(&mut self, paint: impl Fn(usize, Vec2, (f32, Vec3)) -> (f32, Vec3)) {
        for at in 0..self.colours.len() {
            let position =
                Vec2::new((at % self.side) as f32, (at / self.side) as f32) / self.side as f32;
            (self.heights[at], self.colours[at]) =
                paint(at, position, (self.heights[at], self.colours[at]));
        }
    }

    /// Lays a shape wherever it is higher than what is there. `shape` takes points from −1 to 1, in
    /// a rectangle that reaches `along` one way from `centre` and `half_width` the other.
    pub fn stamp(
        &mut self,
        centre: Vec2,
        along: Vec2,
        half_width: f32,
        shape: impl Fn(Vec2) -> Option<(f32, Vec3)>,
    ) {
        let (side, across) = (self.side as f32, along.perp().normalize_or_zero() * half_width);
        let reach = along.abs() + across.abs();
        let (min, max) =
            (((centre - reach) * side).floor().as_ivec2(), ((centre + reach) * side).as_ivec2());
        let axes = [along, across].map(|axis| axis / axis.length_squared());
        for (column, row) in
            (min.y..=max.y).flat_map(|row| (min.x..=max.x).map(move |column| (column, row)))
        {
            let offset = (Vec2::new(column as f32, row as f32) + 0.5) / side - centre;
            let local = Vec2::from(axes.map(|axis| axis.dot(offset)));
            let at =
                (row as usize & (self.side - 1)) * self.side + (column as usize & (self.side - 1));
            if local.abs().max_element() <= 1.0
                && let Some(laid) = shape(local).filter(|laid| laid.0 > self.heights[at])
            {
                (self.heights[at], self.colours[at]) = laid;
            }
        }
    }

    /// A line whose half width and colour run from the first of each pair to the second.
    pub fn stroke(
        &mut self,
        [from, to]: [Vec2; 2],
        widths: [f32; 2],
        height: f32,
        colours: [Vec3; 2],
    ) {
        let widest = widths[0].max(widths[1]);
        self.stamp(from.midpoint(to), (to - from) * 0.52, widest, |local| {
            let share = 0.5 + 0.5 * local.x;
            let is_inside = local.y.abs() * widest <= widths[0] + (widths[1] - widths[0]) * share;
            is_inside.then(|| (height, colours[0].lerp(colours[1], share)))
        });
    }

    /// A pointed leaf, folded along its rib. `breadth` is its width as a share of its length.
    pub fn leaf(&mut self, stalk: Vec2, to_tip: Vec2, breadth: f32, height: f32, colour: Vec3) {
        self.stamp(stalk + to_tip * 0.5, to_tip * 0.5, 0.5 * breadth * to_tip.length(), |local| {
            let outline = (1.0 - local.x * local.x) * (1.0 - 0.3 * local.x);
            let fold = 1.0 + 0.1 * local.y.signum() + 0.12 * local.x;
            (local.y.abs() < outline).then(|| (height + 0.06 * local.y.abs(), colour * fold))
        });
    }

    /// A stone with a few flat faces, which stands `rise` above `base`.
    pub fn stone(&mut self, radius: f32, base: f32, rise: f32, colour: Vec3) {
        let (centre, along) = (self.rng.anywhere(), self.rng.heading() * radius);
        let faces: [Vec2; 6] = std::array::from_fn(|face| {
            Vec2::from_angle((face as f32 + self.rng.about(0.4)) * TAU / 6.0)
                * self.rng.between(1.05, 1.5)
        });
        let (tilt, width) = (self.rng.seed().jitter() * 0.3, radius * self.rng.between(0.6, 1.0));
        self.stamp(centre, along, width, |local| {
            let out = faces.iter().fold(local.length(), |out, face| face.dot(local).max(out));
            let top = (2.2 * (1.0 - out)).min(0.8 + tilt.dot(local));
            (out < 1.0).then_some((base + rise * top, colour))
        });
    }

    /// Moves each texel by up to about `reach`, so that straight edges wander.
    pub fn warp(&mut self, cells: i64, reach: f32) {
        let [across, down] = [(); 2].map(|()| self.noise([cells; 2], 3, 0.55));
        let (heights, colours, side) = (self.heights.clone(), self.colours.clone(), self.side);
        self.fill(|at, position, _| {
            let from = ((position + Vec2::new(across[at], down[at]) * reach + 1.0) * side as f32)
                .as_uvec2();
            let from = from.y as usize % side * side + from.x as usize % side;
            (heights[from], colours[from])
        });
    }

    /// Darkens hollows and lightens crests, as dust and shade do.
    pub fn weather(&mut self, radius: usize, strength: f32) {
        let level = self.blurred_heights(radius);
        self.fill(|at, _, (height, colour)| {
            (height, colour * (1.0 + strength * (height - level[at])).clamp(0.3, 1.35))
        });
    }

    /// The fall in height from one texel to the next, across and down.
    pub fn falls(&self) -> Vec<Vec2> {
        let (heights, side) = (self.blurred_heights(1), self.side);
        let height =
            |column: usize, row: usize| heights[(row & (side - 1)) * side + (column & (side - 1))];
        let fall = |at: usize| {
            let (column, row) = (at % side + side, at / side + side);
            Vec2::new(
                height(column - 1, row) - height(column + 1, row),
                height(column, row - 1) - height(column, row + 1),
            ) * 0.5
        };
        (0..side * side).map(fall).collect()
    }

    /// Colours that are scaled to have `mean` for their mean, premultiplied by their opacity.
    pub fn finish(&self, mean: Vec3) -> Vec<Vec4> {
        let texels = self.colours.iter().zip(&self.heights);
        let texels: Vec<_> = texels
            .map(|(colour, &height)| colour.extend(1.0) * f32::from(height > Self::CLEAR))
            .collect();
        let total: Vec4 = texels.chunks(self.side).map(|row| row.iter().sum::<Vec4>()).sum();
        let gain = mean.extend(1.0) * total.w / total;
        texels.into_iter().map(|texel| texel * gain).collect()
    }

    fn blurred_heights(&self, radius: usize) -> Vec<f32> {
        let side = self.side;
        // Each pass blurs along rows and transposes.
        let pass = |values: &[f32]| {
            let mut blurred = vec![0.0; values.len()];
            for (row, line) in values.chunks(side).enumerate() {
                let mut sum: f32 = line[..=2 * radius].iter().sum();
                for first in 0..side {
                    blurred[((first + radius) & (side - 1)) * side + row] =
                        sum / (2 * radius + 1) as f32;
                    sum += line[(first + 2 * radius + 1) & (side - 1)] - line[first];
                }
            }
            blurred
        };
        pass(&pass(&self.heights))
    }
}
