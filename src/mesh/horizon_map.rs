//! The shadows that mountains cast, far beyond the reach of shadow maps.

use glam::{DVec2, Vec2, Vec3, Vec3Swizzles};

use crate::{noise::Grid, world::World};

/// The samples along each side.
pub(crate) const SIDE: usize = 385;
/// Ground nearer than this many samples casts no shadow, as shadow maps and normals show it better.
const NEAREST_CASTER: usize = 2;

/// The heights of a wide square of the world.
pub(crate) struct Horizon {
    pub north_west: DVec2,
    pub spacing: f64,
    heights: Vec<f32>,
}

/// How a sample is shaded.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shade {
    /// The height below which the light is hidden.
    pub ceiling: f32,
    /// How far away the ground that hides it is, which softens the edge.
    pub caster_distance: f32,
    pub ground: f32,
}

impl Horizon {
    /// Reaches `reach` metres each way from `centre`, which should be a multiple of its spacing.
    pub fn survey(world: &World, centre: DVec2, reach: f64) -> Self {
        let spacing = Self::spacing(reach);
        let grid =
            Grid::square(centre - reach, spacing, SIDE).with_detail(World::COARSEST_TRUE_DETAIL);
        let mut heights = vec![0.0; grid.len()];
        // The corners are out of sight, and would need erosion that nothing else does.
        for first in (0..SIDE).step_by(16) {
            let rows = first..SIDE.min(first + 16);
            let nearest = rows.clone().map(|row| row.abs_diff(SIDE / 2)).min().unwrap_or(0);
            let half = ((SIDE / 2).pow(2) - nearest.pow(2)).isqrt();
            let columns = SIDE / 2 - half..SIDE / 2 + half + 1;
            let land = world.sample(&grid.part(columns.clone(), rows.clone()));
            for (row, strip) in rows.zip(land.heights.chunks(columns.len())) {
                heights[row * SIDE..][columns.clone()].copy_from_slice(strip);
            }
        }
        Self { north_west: centre - reach, spacing, heights }
    }

    pub fn spacing(reach: f64) -> f64 {
        reach / (SIDE / 2) as f64
    }

    /// What stands in until there are heights.
    pub fn unshaded() -> Vec<Shade> {
        vec![Shade { ceiling: -1e3, caster_distance: 0.0, ground: -1e3 }; SIDE * SIDE]
    }

    /// Sweeps away from the light, carrying the height of the shadow from each line to the next.
    pub fn shade(&self, to_light: Vec3) -> Vec<Shade> {
        let flat = to_light.xz().try_normalize().unwrap_or(Vec2::X);
        let along_x = flat.x.abs() > flat.y.abs();
        let (major, minor) = if along_x { (flat.x, flat.y) } else { (flat.y, flat.x) };
        let (drift, stride) = (minor / major.abs(), self.spacing as f32 / major.abs());
        let drop = (stride * to_light.y / to_light.xz().length().max(1e-3)).max(0.0);
        let index = |line: usize, place: usize| {
            let line = if major > 0.0 { SIDE - 1 - line } else { line };
            if along_x { place * SIDE + line } else { line * SIDE + place }
        };
        // The ceiling and the distance to its caster, counting each sample's own ground.
        let mut carried = vec![Vec2::ZERO; SIDE * SIDE];
        let mut shades = vec![Shade::default(); SIDE * SIDE];
        for (line, place) in (0..SIDE).flat_map(|line| (0..SIDE).map(move |place| (line, place))) {
            let from = |back: usize| {
                let Some(line) = line.checked_sub(back) else { return Vec2::new(-1e3, 0.0) };
                let place = (place as f32 + drift * back as f32).clamp(0.0, SIDE as f32 - 1.001);
                let [near, far] = [0, 1].map(|step| carried[index(line, place as usize + step)]);
                near.lerp(far, place - place as usize as f32)
                    + Vec2::new(-drop, stride) * back as f32
            };
            let (at, next, cast) = (index(line, place), from(1), from(NEAREST_CASTER));
            let ground = self.heights[at];
            carried[at] = if next.x > ground { next } else { Vec2::new(ground, 0.0) };
            shades[at] = Shade { ceiling: cast.x.max(-1e3), caster_distance: cast.y, ground };
        }
        shades
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ridge_shades_as_far_as_it_is_tall_when_the_sun_is_at_45_degrees() {
        for (light, stride) in
            [(Vec3::X, 1), (Vec3::NEG_X, 1), (Vec3::Z, SIDE), (Vec3::NEG_Z, SIDE)]
        {
            let heights =
                (0..SIDE * SIDE).map(|at| if at / stride % SIDE == 100 { 205.0 } else { 0.0 });
            let horizon =
                Horizon { north_west: DVec2::ZERO, spacing: 10.0, heights: heights.collect() };
            let shades = horizon.shade((light + Vec3::Y).normalize());
            let shaded: Vec<_> =
                (0..SIDE).filter(|step| shades[step * stride].ceiling > 0.0).collect();
            let expected = if light.element_sum() > 0.0 { 80..=98 } else { 102..=120 };
            assert_eq!(shaded, expected.collect::<Vec<_>>());
        }
    }
}
