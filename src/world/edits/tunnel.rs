//! The course of a tunnel: the height of its floor, and where it is open to the sky.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::ground::project;
use crate::{
    noise::{
        Bounds,
        curve::{lerp, smoothstep},
    },
    recipe::Texture,
    world::locations::{Location, Strip, at_height, lower_envelope},
};

/// How far beyond its walls it marks the ground, in metres.
pub(super) const REACH: f32 = 20.0;
/// The steepest that its floor runs, as rise over run.
const MAX_GRADE: f32 = 0.33;
/// The rock that it keeps over its roof, in metres.
const COVER: f32 = 2.5;
/// Its axis lies this share of its radius over its floor.
const AXIS_HEIGHT: f32 = 0.6;
/// How far daylight reaches along it, in metres.
const DAYLIGHT_REACH: f32 = 28.0;

pub(crate) struct Tunnel {
    /// The middle of its floor, every few metres.
    pub floor: Vec<DVec3>,
    pub radius: f32,
    pub biome: usize,
    daylight: Vec<f32>,
    /// Keeps plants and rocks away from where it is open.
    pub(super) portals: Location,
}

/// One segment of a tunnel, as seen from a position.
pub(crate) struct CrossSection {
    /// The metres to its axis, in plan view.
    pub aside: f32,
    pub floor: f32,
    pub daylight: f32,
}

impl Tunnel {
    /// It starts on the ground, and dips until it is covered. It comes out at the end of `path` too,
    /// unless the `ground` there is too high or too low to reach.
    pub(super) fn new(path: &[DVec2], ground: &[f32], width: f32, biome: usize) -> Self {
        let radius = 0.5 * width;
        let roof = (1.0 + AXIS_HEIGHT) * radius;
        let steps: Vec<_> = path.windows(2).map(|ends| ends[0].distance(ends[1]) as f32).collect();
        let mut travelled = vec![0.0];
        for step in &steps {
            travelled.push(travelled[travelled.len() - 1] + step);
        }
        let (start, end, length) = (ground[0], ground[ground.len() - 1], travelled[steps.len()]);
        let comes_out = (end - start).abs() < 0.8 * MAX_GRADE * length;
        let straight =
            |along: f32| if comes_out { lerp(start, end, along / length) } else { start };
        let wanted: Vec<_> = (ground.iter().zip(&travelled))
            .map(|(ground, &along)| straight(along).min(ground - roof - COVER))
            .collect();
        let max_rises: Vec<_> = steps.iter().map(|step| MAX_GRADE * step).collect();
        let floors = lower_envelope(&wanted, &max_rises).into_iter().zip(&travelled).map(
            |(floor, along)| {
                let from_end =
                    if comes_out { end - MAX_GRADE * (length - along) } else { f32::MIN };
                floor.max(start - MAX_GRADE * along).max(from_end)
            },
        );
        let floor: Vec<_> =
            path.iter().zip(floors).map(|(&point, floor)| at_height(point, floor)).collect();

        let is_open = |at: usize| floor[at].y as f32 + roof + 1.0 > ground[at];
        let to_openings: Vec<_> =
            (0..floor.len()).map(|at| if is_open(at) { 0.0 } else { f32::MAX }).collect();
        let to_openings = lower_envelope(&to_openings, &steps);
        let mut portals = Location::new("", floor[0]);
        for at in (1..floor.len()).filter(|&at| is_open(at - 1) || is_open(at)) {
            portals.lay(
                Strip::line(floor[at - 1], floor[at], width + 1.0)
                    .paved(Texture::Gravel)
                    .cleared(3.0),
            );
        }
        let daylight =
            to_openings.into_iter().map(|metres| smoothstep(DAYLIGHT_REACH, 0.0, metres));
        Self { daylight: daylight.collect(), floor, radius, biome, portals }
    }

    /// The index of the first point of each segment that comes within `margin` metres of `bounds`.
    pub fn segments_near(&self, bounds: Bounds, margin: f32) -> impl Iterator<Item = usize> {
        let around = bounds.grown((self.radius + margin).into());
        (0..self.floor.len() - 1)
            .filter(move |&first| Bounds::enclosing(self.ends(first)).overlaps(around))
    }

    /// The floor's slope runs on past the segment's ends, so that it cuts no step into the next.
    pub fn cross_section(&self, first: usize, position: DVec2) -> CrossSection {
        let (aside, along) = project(self.ends(first), position);
        CrossSection {
            aside,
            floor: lerp(
                self.floor[first].y as f32,
                self.floor[first + 1].y as f32,
                along.clamp(-3.0, 4.0),
            ),
            daylight: lerp(self.daylight[first], self.daylight[first + 1], along.clamp(0.0, 1.0)),
        }
    }

    /// The signed distance to the wall from a point at some height, in metres, negative in the tunnel.
    /// `roughness` moves the wall, and leaves the floor even.
    pub fn signed_distance(
        &self,
        section: &CrossSection,
        height: f32,
        roughness: impl Fn() -> f32,
    ) -> f32 {
        /// Roughness moves no wall further than this, in metres.
        const ROUGH: f32 = 2.0;
        let over_axis = height - section.floor - AXIS_HEIGHT * self.radius;
        let to_wall = glam::Vec2::new(section.aside, over_axis).length() - self.radius;
        let to_wall = if to_wall.abs() < ROUGH { to_wall + 0.6 * roughness() } else { to_wall };
        to_wall.max(section.floor - height)
    }

    fn ends(&self, first: usize) -> [DVec2; 2] {
        [self.floor[first].xz(), self.floor[first + 1].xz()]
    }
}
