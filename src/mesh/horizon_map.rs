//! The shadows that mountains cast, far beyond the range of shadow maps.

use glam::{DVec2, Vec2, Vec3, Vec3Swizzles};

use crate::{noise::Grid, world::World};

/// The samples along each side of the map.
pub(crate) const SIDE: usize = 385;
/// Ground nearer than this many samples casts no shadow, as shadow maps and normals show it better.
const NEAREST_CASTER: usize = 2;
/// A height in metres that is below all visible ground, so that a shadow there hides nothing.
const NO_SHADOW: f32 = -1e3;
/// The rows that are sampled together, as one rectangle.
const ROWS_PER_BAND: usize = 16;

/// The heights of a wide square of the world, from which its shadows are worked out.
pub(crate) struct HorizonHeights {
    pub centre: DVec2,
    /// The metres between samples.
    pub spacing: f64,
    heights: Vec<f32>,
}

/// The shadow over one sample, in metres.
#[derive(Clone, Copy, Default)]
pub(crate) struct HorizonTexel {
    /// The height below which the light is hidden.
    pub shadow_height: f32,
    /// How far away the ground that hides it is, which softens the edge.
    pub caster_distance: f32,
    /// The height of the ground.
    pub ground: f32,
}

impl HorizonHeights {
    /// Samples the world within `radius` metres of `centre`, which should be a multiple of the spacing.
    pub fn sample(world: &World, centre: DVec2, radius: f64) -> Self {
        const MIDDLE: usize = SIDE / 2;
        let spacing = Self::spacing(radius);
        let north_west = centre - radius;
        let grid = Grid::square(north_west, spacing, SIDE)
            .with_detail(world.drawn_detail(spacing.max(World::MAX_SPACING_FOR_FULL_EROSION)));
        let mut heights = vec![0.0; grid.len()];
        // Each band is only as wide as the inscribed circle. The corners are out of sight, and would
        // need erosion that nothing else does.
        for first_row in (0..SIDE).step_by(ROWS_PER_BAND) {
            let rows = first_row..SIDE.min(first_row + ROWS_PER_BAND);
            let from_middle = rows.clone().map(|row| row.abs_diff(MIDDLE)).min().unwrap_or(0);
            let half_width = (MIDDLE.pow(2) - from_middle.pow(2)).isqrt();
            let columns = MIDDLE - half_width..MIDDLE + half_width + 1;
            let land = world.sample(&grid.subgrid(columns.clone(), rows.clone()));
            for (row, row_heights) in rows.zip(land.heights.chunks(columns.len())) {
                heights[row * SIDE..][columns.clone()].copy_from_slice(row_heights);
            }
        }
        Self { centre, spacing, heights }
    }

    /// The metres between the samples of a map that reaches `radius` metres from its centre.
    pub fn spacing(radius: f64) -> f64 {
        radius / (SIDE / 2) as f64
    }

    /// A map without shadows, to use until the heights have been sampled.
    pub fn no_shadows() -> Vec<HorizonTexel> {
        vec![
            HorizonTexel { shadow_height: NO_SHADOW, caster_distance: 0.0, ground: NO_SHADOW };
            SIDE * SIDE
        ]
    }

    /// The shadow over each sample, row by row, for a light in the direction `to_light`.
    ///
    /// It sweeps away from the light, carrying the shadow from each line of samples to the next.
    pub fn cast_shadows(&self, to_light: Vec3) -> Vec<HorizonTexel> {
        // The sweep runs along the axis that is nearer to the light's direction.
        let bearing = to_light.xz().try_normalize().unwrap_or(Vec2::X);
        let sweeps_x = bearing.x.abs() > bearing.y.abs();
        let (major, minor) = if sweeps_x { (bearing.x, bearing.y) } else { (bearing.y, bearing.x) };
        let index_of = |line: usize, offset: usize| {
            let line = if major > 0.0 { SIDE - 1 - line } else { line };
            if sweeps_x { offset * SIDE + line } else { line * SIDE + offset }
        };
        // From one line to the next, a ray shifts sideways by some samples, and runs and falls by
        // some metres.
        let shift = minor / major.abs();
        let run = self.spacing as f32 / major.abs();
        let fall = (run * to_light.y / to_light.xz().length().max(1e-3)).max(0.0);

        // The shadow's height (x) and the distance to its caster (y), counting each sample's own ground.
        let mut carried = vec![Vec2::ZERO; SIDE * SIDE];
        let mut texels = vec![HorizonTexel::default(); SIDE * SIDE];
        for line in 0..SIDE {
            for offset in 0..SIDE {
                let shadow_from = |lines_back: usize| {
                    let Some(source_line) = line.checked_sub(lines_back) else {
                        return Vec2::new(NO_SHADOW, 0.0);
                    };
                    let source =
                        (offset as f32 + shift * lines_back as f32).clamp(0.0, SIDE as f32 - 1.001);
                    let before = carried[index_of(source_line, source as usize)];
                    let after = carried[index_of(source_line, source as usize + 1)];
                    let at_source = before.lerp(after, source - source as usize as f32);
                    at_source + Vec2::new(-fall, run) * lines_back as f32
                };
                let incoming = shadow_from(1);
                let shown = shadow_from(NEAREST_CASTER);
                let index = index_of(line, offset);
                let ground = self.heights[index];
                carried[index] =
                    if incoming.x > ground { incoming } else { Vec2::new(ground, 0.0) };
                texels[index] = HorizonTexel {
                    shadow_height: shown.x.max(NO_SHADOW),
                    caster_distance: shown.y,
                    ground,
                };
            }
        }
        texels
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
                HorizonHeights { centre: DVec2::ZERO, spacing: 10.0, heights: heights.collect() };
            let texels = horizon.cast_shadows((light + Vec3::Y).normalize());
            let shaded: Vec<_> =
                (0..SIDE).filter(|step| texels[step * stride].shadow_height > 0.0).collect();
            let expected = if light.element_sum() > 0.0 { 80..=98 } else { 102..=120 };
            assert_eq!(shaded, expected.collect::<Vec<_>>());
        }
    }
}
