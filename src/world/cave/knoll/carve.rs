//! Carves a cave out of a box of solid rock.
//!
//! Shapes are signed distances, positive in rock, so `min` adds air and `max` adds rock. *Interior
//! space* is measured in metres from the centre of the cave's level floor.

use glam::{I64Vec2, Vec2, Vec3, Vec3Swizzles};

use super::{
    COVERED_FROM, Knoll, PathOffset, RAMP_LENGTH,
    flood_fill::{corridors_between_pockets, flood_fill},
};
use crate::{
    noise::curve::{smoothstep, square},
    world::{
        World,
        cave::{
            Cave, CavePlacement,
            interior::{Interior, MAX_ROOF_HEIGHT},
            volume::{Column, SOLID},
        },
        lattice::patch::{CellRange, Patch},
    },
};

/// The radius of the rock that is kept whole around the entrance path, in metres.
const SHELL_RADIUS: f32 = 5.5;
/// How far along the entrance path the last daylight reaches, in metres.
const DAYLIGHT_REACH: f32 = 42.0;
/// How many columns at each side of the box stay solid.
const SOLID_RIM: i64 = 2;
/// The radii of the entrance tunnel and of a corridor between pockets, in metres.
const ENTRANCE_RADIUS: f32 = 2.9;
const CORRIDOR_RADIUS: f32 = 2.2;
/// The radii of the ellipsoid that is the hall, in metres.
const HALL_RADII: Vec3 = Vec3::new(9.0, 7.0, 9.0);
/// The least rock between the cave and the ground's surface, in metres.
const MIN_ROOF_THICKNESS: f32 = 2.0;
/// The shell around the entrance tunnel starts to taper this many metres before the foot of the ramp,
/// so that the tunnel opens into the hall.
const SHELL_TAPER: f32 = 4.0;

struct Carver<'a> {
    cave: Cave,
    knoll: &'a Knoll,
    /// Where each column lies relative to the entrance path.
    path_offsets: Patch<PathOffset>,
}

impl Knoll {
    /// Makes the whole volume of the cave.
    pub fn carve(&self, world: &World, placement: &CavePlacement) -> Cave {
        let range = CellRange::touching(self.bounds, 1.0);
        let path_offsets =
            Patch::from_fn(range, |column| self.project_onto_path(column.as_dvec2(), usize::MAX));
        let columns = Patch::from_fn(range, |column| {
            let PathOffset { along, aside } = path_offsets[column];
            let falloff = 1.0 + square((along - 2.0).max(0.0) / 4.0);
            let daylight = smoothstep(DAYLIGHT_REACH, 0.0, along) / falloff;
            Column {
                to_path: aside,
                daylight: daylight * f32::from(aside < SHELL_RADIUS),
                ..Column::default()
            }
        });
        let levels = self.floor_height() as i32 - 2..self.path[0].y as i32 + 8;
        let cave = Cave::solid(placement, Cave::sample_surface(world, range), columns, levels);
        let mut carver = Carver { cave, knoll: self, path_offsets };

        let settings = &world.scaled_recipe.biomes[self.biome].caves;
        let interior = Interior::new(settings, settings.radius, self.seed);
        carver.carve_interior(&interior);
        if settings.joins {
            carver.carve_corridors(&interior);
        }
        carver.seal_and_carve_entrance(&interior, settings.blocky);
        carver.fill_unreachable_air();
        carver.remove_floating_rock();
        carver.cave
    }
}

impl Carver<'_> {
    /// The columns that may be carved: all but the box's rim.
    fn inner_columns(&self) -> CellRange {
        self.cave.surface_heights.range.grown(-SOLID_RIM)
    }

    /// A column's X and Z in interior space.
    fn to_interior_space(&self, column: I64Vec2) -> Vec2 {
        (column.as_dvec2() - self.knoll.centre).as_vec2()
    }

    /// Replaces each sample of some columns, up to the highest roof, with `update` of its position in
    /// interior space and its present distance.
    fn update_samples(&mut self, columns: CellRange, update: impl Fn(Vec3, f32) -> f32) {
        let floor = self.knoll.floor_height() as i32;
        for column in columns.intersection(self.inner_columns()).iter() {
            let local = self.to_interior_space(column);
            for level in self.cave.levels.start..=floor + MAX_ROOF_HEIGHT as i32 {
                let at = self.cave.index(column, level);
                let point = Vec3::new(local.x, (level - floor) as f32, local.y);
                self.cave.distances[at] = update(point, self.cave.distances[at]);
            }
        }
    }

    /// Carves the interior's tunnels or chambers and the hall, and roughens their walls.
    fn carve_interior(&mut self, interior: &Interior) {
        let hall = (self.knoll.hall() - self.knoll.centre).as_vec2();
        let hall_centre = Vec3::new(hall.x, 1.5, hall.y);
        self.update_samples(self.cave.surface_heights.range, |point, _| {
            // The factor turns a distance in radii back into about metres.
            let to_hall = 8.0 * (((point - hall_centre) / HALL_RADII).length() - 1.0);
            let distance = interior.signed_distance(point).min(to_hall);
            let is_near_wall = distance.abs() < 2.0;
            if is_near_wall { distance + interior.roughness(point) } else { distance.min(SOLID) }
        });
    }

    /// Carves straight corridors that join each isolated pocket of air to the hall.
    fn carve_corridors(&mut self, interior: &Interior) {
        /// The height of a corridor's axis above the floor, in metres.
        const AXIS_HEIGHT: f32 = 1.2;
        let range = self.cave.surface_heights.range;
        let is_walkable: Vec<_> = range.iter().map(|column| self.is_walkable(column)).collect();
        let hall = range.index(self.knoll.hall().as_i64vec2());
        let box_corner = self.to_interior_space(range.min);
        // The ends are measured from the box's corner.
        for [start, end] in corridors_between_pockets(range.width(), &is_walkable, hall) {
            let columns =
                CellRange { min: start.min(end).as_i64vec2(), max: start.max(end).as_i64vec2() };
            let from = start + box_corner;
            let to = end + box_corner;
            self.update_samples(columns.shifted(range.min).grown(4), |point, distance| {
                let share = (point.xz() - from).dot(to - from) / from.distance_squared(to);
                let aside = point.xz().distance(from.lerp(to, share.clamp(0.0, 1.0)));
                let to_axis = Vec2::new(aside, point.y - AXIS_HEIGHT).length();
                distance.min(to_axis - CORRIDOR_RADIUS + 0.6 * interior.roughness(point))
            });
        }
    }

    /// Whether a column has room to stand on the level floor, and will not be filled by the shell
    /// around the ramp.
    fn is_walkable(&self, column: I64Vec2) -> bool {
        let PathOffset { along, aside } = self.path_offsets[column];
        let is_by_ramp = along < RAMP_LENGTH - SHELL_TAPER && aside < SHELL_RADIUS + 2.0;
        let floor = self.knoll.floor_height() as i32;
        !is_by_ramp && (1..=2).all(|up| self.cave.signed_distance(column, floor + up) < -0.4)
    }

    /// Adds rock for a floor, a roof under the ground's surface and a shell around the ramp, and then
    /// carves the entrance tunnel through that shell.
    fn seal_and_carve_entrance(&mut self, interior: &Interior, is_blocky: bool) {
        let floor_height = self.knoll.floor_height();
        for column in self.inner_columns().iter() {
            let offset = self.path_offsets[column];
            let local = self.to_interior_space(column);
            let surface = self.lowest_surface_around(column);
            let floor_bump = if is_blocky {
                0.0
            } else {
                0.25 * interior.roughness(Vec3::new(local.x, 0.0, local.y))
            };
            let taper = 2.0 * (offset.along - RAMP_LENGTH + SHELL_TAPER).max(0.0);
            let shell = SHELL_RADIUS - offset.aside - taper;

            for level in self.cave.levels.clone() {
                let at = self.cave.index(column, level);
                let height = level as f32;
                let floor = floor_height + floor_bump - height;
                let roof = MIN_ROOF_THICKNESS - (surface - height);
                let mut distance = self.cave.distances[at].max(floor).max(shell).max(roof);

                if offset.aside < SHELL_RADIUS {
                    let above_path = height - self.knoll.path_height(offset.along);
                    let point = Vec3::new(local.x, height - floor_height, local.y);
                    let tunnel =
                        entrance_tunnel(offset, above_path, interior.roughness(point), floor_bump);
                    // Only near the mouth may the tunnel break through the surface.
                    let tunnel_roof = if offset.along > COVERED_FROM { roof } else { -SOLID };
                    distance = distance.min(tunnel.max(tunnel_roof));
                }
                self.cave.distances[at] = distance.min(SOLID);
            }
        }
    }

    /// The least height of the ground's surface over a column and its eight neighbours.
    fn lowest_surface_around(&self, column: I64Vec2) -> f32 {
        CellRange::around(column, 1)
            .iter()
            .map(|near| self.cave.surface_heights[near])
            .fold(f32::MAX, f32::min)
    }

    /// How far apart in `distances` neighbouring samples are, along X, Z and Y.
    fn strides(&self) -> [usize; 3] {
        [1, self.cave.surface_heights.range.width(), self.cave.surface_heights.range.len()]
    }

    /// Turns to rock all air that a flood fill from the mouth does not reach.
    fn fill_unreachable_air(&mut self) {
        let mouth =
            self.cave.index(self.knoll.mouth().as_i64vec2(), self.knoll.path[0].y as i32 + 2);
        let mut is_reached = vec![false; self.cave.distances.len()];
        flood_fill(&mut is_reached, [mouth], &self.strides(), |at| self.cave.distances[at] <= 0.0);
        for (distance, is_reached) in self.cave.distances.iter_mut().zip(is_reached) {
            if *distance <= 0.0 && !is_reached {
                *distance = 0.5;
            }
        }
    }

    /// Turns to air all rock under the surface that a flood fill from the box's bottom does not reach.
    fn remove_floating_rock(&mut self) {
        let is_under_surface = self.cave.levels.clone().flat_map(|level| {
            self.cave.surface_heights.values.iter().map(move |&surface| surface > level as f32)
        });
        let is_solid: Vec<_> = is_under_surface
            .zip(&self.cave.distances)
            .map(|(is_under_surface, &distance)| distance > 0.0 && is_under_surface)
            .collect();
        let bottom_level = 0..self.cave.surface_heights.range.len();
        let mut is_supported = vec![false; self.cave.distances.len()];
        flood_fill(&mut is_supported, bottom_level, &self.strides(), |at| is_solid[at]);
        for (at, distance) in self.cave.distances.iter_mut().enumerate() {
            if is_solid[at] && !is_supported[at] {
                *distance = -0.5;
            }
        }
    }
}

/// The signed distance to the entrance tunnel's walls and floor, negative inside, at a point
/// `above_path` metres over the path's floor. `roughness` and `floor_bump` displace them, in metres.
fn entrance_tunnel(offset: PathOffset, above_path: f32, roughness: f32, floor_bump: f32) -> f32 {
    /// Above the path's floor, in metres: the tunnel's axis, and where it starts to narrow like a cleft.
    const AXIS_HEIGHT: f32 = 1.3;
    const NARROWS_FROM: f32 = 1.8;
    let narrowing = 1.0 + 0.2 * (above_path - NARROWS_FROM).max(0.0);
    let to_axis = Vec2::new(offset.aside * narrowing, above_path - AXIS_HEIGHT).length();
    let wall = to_axis - ENTRANCE_RADIUS + 0.8 * roughness;
    // The bumps fade in, so that the floor meets the ground at the mouth.
    let floor = floor_bump * smoothstep(0.0, 8.0, offset.along) - above_path;
    wall.max(floor)
}
