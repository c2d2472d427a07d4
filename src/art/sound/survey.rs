//! Surveys the land around a listener for what makes sound, and what shelters them from it.

use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles};

use crate::{
    noise::{
        Bounds,
        curve::{lerp, smoothstep, square},
    },
    recipe::{Model, Texture},
    world::{
        SampledArea, World, locations::at_height, scatter::TINTS_PER_BIOME, water::Water,
        weather::LocalClimate,
    },
};

/// In metres above the feet.
const EAR_HEIGHT: f64 = 1.6;
/// How far each source is heard, in metres.
const STREAM_REACH: f64 = 44.0;
const CAVE_STREAM_REACH: f64 = 30.0;
const SURF_REACH: f64 = 288.0;
const WATERFALL_REACH: f64 = 400.0;
/// The metres between the samples that find streams, and between those that find shores and shelter.
const NEAR_SPACING: f64 = 2.0;
const FAR_SPACING: f64 = 16.0;

/// All the sources of one kind, heard as one.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Emitter {
    /// From 0 out of earshot to 1 right beside a loud one.
    pub level: f32,
    /// Along X and Z. It is shorter than 1 if the sound comes from several sides.
    pub direction: Vec2,
}

/// What a foot lands on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Underfoot {
    #[default]
    Grass,
    Leaves,
    Earth,
    Gravel,
    Sand,
    Stone,
    Snow,
    Water,
}

/// The land around a listener. Each number is from 0 to 1 unless it has a unit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Surroundings {
    /// How open to the wind it is: low in a wood or a hollow, and 1 on a summit.
    pub(super) exposure: f32,
    /// How much of the ground nearby is under broad leaves, and under needles.
    pub(super) broadleaves: f32,
    pub(super) conifers: f32,
    /// How much of it is turf or leaf litter, and how much is any dry land.
    pub(super) greenery: f32,
    pub(super) land: f32,
    pub(super) stream: Emitter,
    pub(super) cave_stream: Emitter,
    pub(super) waterfall: Emitter,
    pub(super) surf: Emitter,
    /// From 0 in the open to 1 deep in a cave.
    pub(super) enclosure: f32,
    /// 1 if the ears are under water.
    pub(super) submersion: f32,
    pub(super) underfoot: Underfoot,
    pub(crate) climate: LocalClimate,
    /// The height of the ground or the water in the open, in metres.
    pub(crate) surface_height: f32,
}

impl Surroundings {
    /// What is around a listener who is too high to hear the land.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn open_air() -> Self {
        Self { exposure: 1.0, ..Self::default() }
    }

    /// Surveys around a listener's `feet`, in world metres. It makes land, so it is not for the main thread.
    pub fn survey(world: &World, feet: DVec3) -> Self {
        let ear = feet + DVec3::Y * EAR_HEIGHT;
        let near = sample_around(world, feet.xz(), STREAM_REACH, NEAR_SPACING);
        let far = sample_around(world, feet.xz(), SURF_REACH, FAR_SPACING);
        let spot = world.sample_square(feet.xz(), 1.0, 1, 0.0);
        let ground = spot.land.heights[0];
        let mut water = spot.land.water[0].surface();

        let mut around = Self {
            stream: hear_streams(&near, ear),
            waterfall: hear_waterfalls(world, ear),
            surf: hear_surf(&far, ear),
            climate: world.local_climate(feet.xz()),
            surface_height: water.unwrap_or(ground),
            underfoot: underfoot(world, &spot, feet.y as f32),
            ..Self::default()
        };
        around.add_cover(world, &near, ear.y as f32 - around.surface_height);
        around.exposure = exposure(&far, ear) * (1.0 - 0.6 * around.trees());

        let cave = world.cave_in(Bounds::around(feet.xz(), 0.0));
        if let Some(cave) = cave.filter(|_| (ear.y as f32) < ground) {
            around.enclosure = smoothstep(1.0, 0.03, cave.daylight(feet.xz()));
            around.cave_stream = hear_cave_streams(world, ear);
            around.underfoot = Underfoot::Stone;
            water = cave.water_at(feet.xz()).map(|water| water.level);
        }
        if let Some(level) = water.map(f64::from).filter(|&level| level > feet.y) {
            around.underfoot = Underfoot::Water;
            around.submersion = f32::from(level > ear.y);
        }
        around
    }

    /// How much of the ground nearby is under trees.
    pub(super) fn trees(&self) -> f32 {
        self.broadleaves + self.conifers
    }

    /// Adds up the trees and the ground of an area. They count for less as the ears rise `altitude` metres.
    fn add_cover(&mut self, world: &World, area: &SampledArea, altitude: f32) {
        let area = area.downsampled(4);
        let weight = smoothstep(120.0, 15.0, altitude) / area.grid.len() as f32;
        for (index, canopy) in world.canopy(&area).into_iter().enumerate() {
            if area.land.water[index].depth > 0.0 {
                continue;
            }
            self.land += weight;
            let rule_id = usize::from(canopy.rules[0].0);
            let rules = &world.recipe().biomes[rule_id / TINTS_PER_BIOME].scatter;
            match rules.get(rule_id % TINTS_PER_BIOME).map(|rule| rule.model) {
                Some(Model::Conifer) => self.conifers += weight * canopy.cover,
                _ => self.broadleaves += weight * canopy.cover,
            }
            world.palette.for_each_paint_at(&area, index, canopy.cover, |_, paint, share| {
                if matches!(paint.texture, Texture::Grass | Texture::ForestFloor | Texture::Plain) {
                    self.greenery += weight * share;
                }
            });
        }
    }
}

/// Samples a square on a lattice that is fixed to the world, so that a step changes the result little.
fn sample_around(world: &World, centre: DVec2, reach: f64, spacing: f64) -> SampledArea {
    let north_west = ((centre - reach) / spacing).round() * spacing;
    world.sample_square(north_west, spacing, (2.0 * reach / spacing) as usize, spacing)
}

/// Sums `sources` by the inverse square law, and fades them out toward `reach` metres. Each is a point, and
/// the square of the distance in metres at which it alone is loud.
fn hear(sources: impl Iterator<Item = (DVec3, f32)>, ear: DVec3, reach: f64) -> Emitter {
    /// No source is a point: nearer than about this many metres, it is all around.
    const SOURCE_SIZE: f32 = 3.0;
    let mut intensity = 0.0;
    let mut direction = Vec2::ZERO;
    for (point, power) in sources {
        let offset: Vec3 = (point - ear).as_vec3();
        let distance = offset.length().hypot(SOURCE_SIZE);
        let fade = smoothstep(reach as f32, 0.0, distance);
        let heard = power * fade / square(distance);
        intensity += heard;
        direction += offset.xz() / distance * heard;
    }
    let level = (intensity / (1.0 + intensity)).sqrt();
    Emitter { level, direction: direction / intensity.max(1e-9) }
}

/// The power of the running water that one near sample stands for.
fn stream_power(current: Vec2) -> f32 {
    0.5 * square(NEAR_SPACING as f32) * square(smoothstep(0.0, 2.0, current.length()))
}

fn hear_streams(area: &SampledArea, ear: DVec3) -> Emitter {
    let wet = area.grid.positions().zip(&area.land.water).filter(|(_, water)| water.depth > 0.0);
    let sources = wet.map(|(at, water)| (at_height(at, water.level), stream_power(water.current)));
    hear(sources, ear, STREAM_REACH)
}

fn hear_cave_streams(world: &World, ear: DVec3) -> Emitter {
    let steps = (CAVE_STREAM_REACH / NEAR_SPACING) as i32;
    let centre = (ear.xz() / NEAR_SPACING).round();
    let offsets = (-steps..=steps).flat_map(|z| (-steps..=steps).map(move |x| [x, z]));
    let sources = offsets.filter_map(|offset| {
        let position = (centre + DVec2::from(offset.map(f64::from))) * NEAR_SPACING;
        let water = world.cave_in(Bounds::around(position, 0.0))?.water_at(position)?;
        Some((at_height(position, water.level), stream_power(water.current)))
    });
    hear(sources, ear, CAVE_STREAM_REACH)
}

fn hear_waterfalls(world: &World, ear: DVec3) -> Emitter {
    /// The power of each square metre of falling water.
    const POWER: f32 = 6.0;
    let falls = world.waterfalls(Bounds::around(ear.xz(), WATERFALL_REACH));
    let sources = falls.iter().map(|fall| (fall.foot, POWER * fall.drop() * 2.0 * fall.half_width));
    hear(sources, ear, WATERFALL_REACH)
}

/// Waves break where still water meets land: loudly on the sea, and faintly on a lake.
fn hear_surf(area: &SampledArea, ear: DVec3) -> Emitter {
    /// The power of each metre of shore, and of each square metre of open sea.
    const SEA_SHORE: f32 = 12.0;
    const LAKE_SHORE: f32 = 0.15;
    const OPEN_SEA: f32 = 0.003;
    let spacing = FAR_SPACING as f32;
    let width = area.grid.width();
    let water = &area.land.water;
    let is_still = |water: &Water| water.depth > 0.0 && water.current == Vec2::ZERO;
    let inner = width..water.len() - width;
    let sources = inner.filter(|&at| is_still(&water[at])).map(|at| {
        let neighbours = [at - 1, at + 1, at - width, at + width];
        let is_shore = neighbours.iter().any(|&next| water[next].depth <= 0.0);
        let is_sea = water[at].level == 0.0;
        let power = match (is_sea, is_shore) {
            (true, true) => SEA_SHORE * spacing,
            (true, false) => OPEN_SEA * square(spacing),
            (false, true) => LAKE_SHORE * spacing,
            (false, false) => 0.0,
        };
        (at_height(area.grid.position(at), water[at].level), power)
    });
    hear(sources, ear, SURF_REACH)
}

/// How open to the wind a point is, by its height above the land around it and above the sea.
fn exposure(area: &SampledArea, ear: DVec3) -> f32 {
    let samples = area.land.heights.iter().zip(&area.land.water);
    let surfaces = samples.map(|(&height, water)| water.surface().unwrap_or(height));
    let mean_height = surfaces.sum::<f32>() / area.grid.len() as f32;
    let prominence = smoothstep(-45.0, 45.0, ear.y as f32 - mean_height);
    lerp(prominence, 1.0, 0.6 * smoothstep(500.0, 2500.0, ear.y as f32))
}

/// What is under feet at a `height` over the first sample of `spot`.
fn underfoot(world: &World, spot: &SampledArea, height: f32) -> Underfoot {
    /// Feet that are this many metres above the ground stand on a bridge, a roof or a crag.
    const RAISED: f32 = 1.3;
    if height > spot.land.heights[0] + RAISED {
        return Underfoot::Stone;
    }
    let mut strongest = (Texture::Plain, 0.0);
    world.palette.for_each_paint_at(spot, 0, world.canopy(spot)[0].cover, |_, paint, share| {
        if share > strongest.1 {
            strongest = (paint.texture, share);
        }
    });
    match strongest.0 {
        Texture::Grass => Underfoot::Grass,
        Texture::ForestFloor => Underfoot::Leaves,
        Texture::Dirt | Texture::Plain => Underfoot::Earth,
        Texture::Gravel => Underfoot::Gravel,
        Texture::Sand => Underfoot::Sand,
        Texture::Rock | Texture::Sandstone => Underfoot::Stone,
        Texture::Snow => Underfoot::Snow,
    }
}
