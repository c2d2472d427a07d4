//! Veils: the things of a chunk that light passes through. They are falling water and its spray, the
//! water in caves, beams of daylight under shafts, and the smoke of chimneys. `shaders/water/veils.wgsl` draws them.

use std::f32::consts::TAU;

use glam::{DVec3, I64Vec2, Vec2, Vec3};

use super::{
    ChunkKey,
    sewing::{CELLS_PER_SIDE, grid_triangles},
};
use crate::{
    noise::{Seed, curve::smoothstep},
    world::{Waterfall, World, cave::Cave, lattice::patch::CellRange, locations::at_height},
};

/// Chunks up to this level show waterfalls.
const LAST_WATERFALL_LEVEL: u8 = 4;
/// The vertices along each side of a sheet of water or a beam.
const SIDE: usize = 11;

#[derive(Clone, Copy)]
enum Kind {
    Sheet,
    Spray,
    Pool,
    Beam,
    Smoke,
}

/// All are in metres from their chunk's north-west corner at sea level.
#[derive(Default)]
pub(crate) struct Veils {
    pub positions: Vec<Vec3>,
    /// Each vertex's kind, and then three numbers. The shader says what they are for each kind.
    pub kinds_and_places: Vec<[f32; 4]>,
    /// Four numbers more.
    pub traits: Vec<[f32; 4]>,
    pub triangles: Vec<[u32; 3]>,
}

impl Veils {
    pub fn of_chunk(world: &World, key: ChunkKey, cave: Option<&Cave>) -> Self {
        let mut veils = Self::default();
        let origin = at_height(key.north_west(), 0.0);
        if key.level <= LAST_WATERFALL_LEVEL {
            for fall in world.waterfalls(key.bounds()) {
                veils.add_waterfall(&fall, origin);
            }
        }
        let Some(cave) = cave else { return veils };
        veils.add_cave_water(cave, key);
        for (foot, top, radius) in cave.placement.shafts() {
            if key.bounds().contains(glam::DVec2::new(foot.x, foot.z)) {
                veils.add_beam((foot - origin).as_vec3(), top, radius);
            }
        }
        veils
    }

    /// Adds two sheets that arc out from the lip, and puffs of spray at the foot.
    pub fn add_waterfall(&mut self, fall: &Waterfall, origin: DVec3) {
        const PUFFS: i64 = 24;
        let [lip, foot] = [fall.lip, fall.foot].map(|point| (point - origin).as_vec3());
        let ahead = (foot - lip).with_y(0.0).normalize();
        let across = ahead.cross(Vec3::Y) * fall.half_width;
        let throw = 0.7 + 0.25 * fall.drop().sqrt();
        for (sheet, throw) in [(0.0, 0.6 * throw), (1.0, throw)] {
            self.add_grid(SIDE, |place| {
                // Its first rows lie on the stream, and run out to the brink of the ledge.
                let run = (place.y / 0.2).min(1.0);
                let time = (place.y - 0.2).max(0.0) / 0.8;
                let side = 2.0 * place.x - 1.0;
                let out = -1.0 + 3.1 * run + throw * time * (1.0 - 0.3 * side * side);
                // It sags over the brink, and most at its edges, so that it shows no square top from below.
                let sag = run * run * (0.6 + 0.55 * side * side) * (1.0 - time);
                let down = sag - 0.06 + (fall.drop() + 0.3) * time * time;
                let position =
                    lip + ahead * out + across * side * (1.0 + 0.3 * time) - Vec3::Y * down;
                let seconds = 0.8 * run + 0.45 * fall.drop().sqrt() * time;
                let opacity = smoothstep(0.0, 0.2, place.y);
                (
                    position,
                    Kind::Sheet,
                    [side, seconds, opacity],
                    [fall.half_width, sheet, time, 1.0],
                )
            });
        }
        let size = 0.9 + 0.45 * fall.drop().sqrt() + 0.25 * fall.half_width;
        for puff in 0..PUFFS {
            let jitter = Seed(0).with(puff).jitter();
            let position =
                foot + ahead * (throw + 0.4 * size * (0.6 + jitter.y)) + across * jitter.x * 1.2;
            let phase = puff as f32 / PUFFS as f32;
            self.add_grid(2, |corner| {
                (
                    position,
                    Kind::Spray,
                    [corner.x, corner.y, phase],
                    [size, jitter.x, jitter.y, 1.0],
                )
            });
        }
    }

    /// Adds the puffs that rise from a chimney's `top`.
    #[cfg_attr(not(feature = "terrain"), allow(dead_code))]
    pub fn add_smoke(&mut self, top: Vec3, seed: Seed) {
        const PUFFS: i64 = 20;
        for puff in 0..PUFFS {
            let jitter = seed.with(puff).jitter();
            let phase = (puff as f32 + seed.unit()) / PUFFS as f32;
            self.add_grid(2, |corner| {
                (
                    top,
                    Kind::Smoke,
                    [corner.x, corner.y, phase],
                    [seed.with(-1).unit(), jitter.x, jitter.y, 1.0],
                )
            });
        }
    }

    /// Adds a square for each cell of a chunk in which a cave's water shows.
    fn add_cave_water(&mut self, cave: &Cave, key: ChunkKey) {
        let cells = CellRange::square(key.cell * CELLS_PER_SIDE as i64, CELLS_PER_SIDE as i64);
        for cell in cells.intersection(cave.columns.range.grown(-1)).iter() {
            let corners = [I64Vec2::ZERO, I64Vec2::X, I64Vec2::Y, I64Vec2::ONE];
            let waters: Vec<_> =
                corners.iter().filter_map(|&at| cave.columns[cell + at].water).collect();
            if waters.len() < corners.len() || waters.iter().all(|water| water.depth <= 0.0) {
                continue;
            }
            self.add_grid(2, |corner| {
                let column = cell + corner.as_i64vec2();
                let water = waters[(corner.x + 2.0 * corner.y) as usize];
                let offset = (column - cells.min).as_vec2();
                let lights = &cave.columns[column];
                let place = [water.current.x, water.current.y, water.depth];
                (
                    Vec3::new(offset.x, water.level, offset.y),
                    Kind::Pool,
                    place,
                    [lights.glow, 0.0, 0.0, lights.daylight],
                )
            });
        }
    }

    /// Adds a tube of light that widens from a shaft down to its `foot`.
    fn add_beam(&mut self, foot: Vec3, top: f32, radius: f32) {
        let height = (top - foot.y - 4.0).min(26.0);
        self.add_grid(SIDE, |place| {
            let outward = Vec2::from_angle(TAU * place.x);
            let offset = outward * radius * (1.25 - 0.55 * place.y);
            let position = foot + Vec3::new(offset.x, height * place.y, offset.y);
            (position, Kind::Beam, [outward.x, outward.y, place.y], [0.0, 0.0, 0.0, 1.0])
        });
    }

    /// Adds a grid of `side` × `side` vertices. `vertex` takes a place in it from 0 to 1 each way.
    fn add_grid(&mut self, side: usize, vertex: impl Fn(Vec2) -> (Vec3, Kind, [f32; 3], [f32; 4])) {
        let first = self.positions.len() as u32;
        for index in 0..side * side {
            let place = Vec2::new((index % side) as f32, (index / side) as f32) / (side - 1) as f32;
            let (position, kind, [x, y, z], traits) = vertex(place);
            self.positions.push(position);
            self.kinds_and_places.push([f32::from(kind as u8), x, y, z]);
            self.traits.push(traits);
        }
        let triangles = grid_triangles(side, |_| true).into_iter();
        self.triangles.extend(triangles.map(|corners| corners.map(|vertex| first + vertex)));
    }
}
