//! The entrance of a system: a hollow with a steep back wall, in which the mouth opens.
//!
//! Places are given in metres *along* the way in from the mouth, and *aside* from it.

use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};

use crate::{
    noise::{
        Fractal, Seed,
        curve::{lerp, smoothstep, square},
    },
    world::{
        World,
        cave::{MOUTH_REACH, sample_around},
        locations::at_height,
    },
};

/// The steepest ground around a mouth, as rise over run.
const MAX_SLOPE: f32 = 0.8;
/// The height of the back wall, in metres, and how far it rises in a metre.
const WALL_HEIGHT: f32 = 9.5;
const WALL_GRADIENT: f32 = 3.2;
/// How far before the mouth the floor is level, in metres.
const APRON_LENGTH: f32 = 8.0;
/// How far before the mouth a stream rises, in metres.
pub(super) const SPRING_DISTANCE: f32 = 21.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EntranceKind {
    /// In a hillside, with an open apron.
    Cliff,
    /// In a bowl on gentle ground.
    Sinkhole,
    /// The same, with a brook that runs down it and into the cave.
    StreamSink,
}

pub(in crate::world::cave) struct Entrance {
    pub(super) kind: EntranceKind,
    /// The middle of the mouth's floor.
    mouth: DVec3,
    /// The unit vector along X and Z that leads in.
    pub heading: Vec2,
    /// How far the floor rises in each metre away from the apron.
    approach_gradient: f32,
    /// Roughens the hollow's sides.
    noise: Fractal,
}

impl Entrance {
    /// An entrance that leads uphill from `mouth`, unless the ground is too steep, too low, wet or near a
    /// location.
    pub(super) fn try_at(world: &World, mouth: DVec2, seed: Seed) -> Option<Self> {
        let near = sample_around(world, mouth, 5);
        let uphill = near.slopes.iter().sum::<Vec2>() / near.slopes.len() as f32;
        if uphill.length() > MAX_SLOPE
            || !world.is_clear_of_locations(mouth, MOUTH_REACH as f32 + 10.0)
        {
            return None;
        }
        // The jitter chooses a direction on level ground.
        let heading = (uphill + seed.with(0).jitter() * 0.04).normalize_or(Vec2::X);
        let wide = sample_around(world, mouth, 15);
        let behind_wall = [(4.0, -4.0), (4.0, 4.0), (10.0, 0.0)]
            .map(|place| wide.height_at(mouth + heading.rotate(place.into()).as_dvec2()));
        let floor = behind_wall.into_iter().fold(f32::MAX, f32::min) - WALL_HEIGHT;
        if floor < 2.0 || wide.land.water.iter().any(|water| water.depth > -1.0) {
            return None;
        }

        let mut entrance = Self {
            kind: if uphill.length() > 0.25 { EntranceKind::Cliff } else { EntranceKind::Sinkhole },
            mouth: at_height(mouth, floor),
            heading,
            approach_gradient: lerp(0.4, 0.0, smoothstep(0.1, 0.45, uphill.length())),
            noise: Fractal::new(seed, 17.0, 3),
        };
        let spring = entrance.floor_point(-SPRING_DISTANCE, 0.0);
        let has_spring = wide.height_at(spring.xz()) > spring.y as f32 + 0.5;
        if has_spring
            && entrance.kind == EntranceKind::Sinkhole
            && seed.named("spring").unit() < 0.55
        {
            entrance.kind = EntranceKind::StreamSink;
        }
        Some(entrance)
    }

    /// A point on the floor of the hollow, near its middle line.
    pub(super) fn floor_point(&self, along: f32, aside: f32) -> DVec3 {
        let offset = self.heading.rotate(Vec2::new(along, aside));
        let rise = self.approach_gradient * (-along - APRON_LENGTH).max(0.0);
        self.mouth + DVec3::new(offset.x.into(), rise.into(), offset.y.into())
    }

    /// The ends of the stretch before the mouth that must be kept clear.
    pub(super) fn opening(&self) -> [DVec2; 2] {
        let start =
            if self.kind == EntranceKind::StreamSink { -SPRING_DISTANCE + 3.0 } else { 1.0 };
        [start, 2.0].map(|along| self.floor_point(along, 0.0).xz())
    }

    /// The height of the ground at a position, where it would be `ground` without the hollow.
    pub fn shaped_height(&self, position: DVec2, ground: f32) -> f32 {
        let offset = (position - self.mouth.xz()).as_vec2();
        let (along, aside) = (offset.dot(self.heading), self.heading.perp_dot(offset).abs());
        let crag = self.noise.at(offset.as_dvec2()) * smoothstep(3.0, 10.0, aside);
        // The wall curves round the apron, and the sides open out from it.
        let wall = WALL_GRADIENT * (along + square(aside) / 40.0 + 4.0 * crag).max(0.0);
        let beyond_floor = (aside - 3.5 - 0.2 * (-along).max(0.0) + 5.0 * crag).max(0.0);
        let side = 0.95 * square(beyond_floor) / (beyond_floor + 3.0);
        let hollow = self.floor_point(along, 0.0).y as f32 + wall + side;
        // A smooth minimum, which rounds the rim.
        let rounding = 0.5 * square(1.0 - (0.5 * (hollow - ground).abs()).min(1.0));
        let reach = MOUTH_REACH as f32;
        lerp(
            ground,
            ground.min(hollow) - rounding,
            smoothstep(reach - 4.0, reach - 16.0, offset.length()),
        )
    }
}
