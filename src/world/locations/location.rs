//! What a location is made of: strips of ground that it changes, and structures that stand on them.

use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles};

use super::marks::{BANK_WIDTH, Paving};
use crate::{
    noise::{Bounds, Seed},
    recipe::{Colour, HouseStyle, Landmarks, Texture, Villages},
};

/// A place that changes the land: a village, a road, or one of [your own](super::LocationKind).
#[derive(Clone, Debug, PartialEq)]
pub struct Location {
    pub(crate) name: String,
    pub(crate) position: DVec3,
    pub(super) strips: Vec<Strip>,
    pub(crate) structures: Vec<Structure>,
    pub(crate) bridges: Vec<Bridge>,
    /// The centrelines of its lanes or roads, each from the centre of the village outward.
    pub(crate) centrelines: Vec<Vec<DVec3>>,
}

impl Location {
    /// An empty location, which changes nothing yet. It is a [`Place`](super::Place) of that `name`, at `position`.
    pub fn new(name: impl Into<String>, position: DVec3) -> Self {
        Self {
            name: name.into(),
            position,
            strips: Vec::new(),
            structures: Vec::new(),
            bridges: Vec::new(),
            centrelines: Vec::new(),
        }
    }

    /// Adds a strip of ground to be levelled, paved or cleared.
    pub fn lay(&mut self, strip: Strip) {
        self.strips.push(strip);
    }

    /// Adds a structure, which is drawn and blocks the way.
    pub fn build(&mut self, structure: Structure) {
        self.structures.push(structure);
    }
}

/// The ground within some distance of a line segment or a point, and what a location does to it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Strip {
    pub(super) ends: [DVec3; 2],
    pub(super) half_width: f32,
    pub(super) is_levelled: bool,
    pub(super) paving: Option<Paving>,
    /// How far beyond its edge objects are left out, in metres.
    pub(super) clearing: Option<f32>,
}

impl Strip {
    /// A capsule: a line segment `width` metres wide, with round ends.
    pub fn line(from: DVec3, to: DVec3, width: f32) -> Self {
        let half_width = 0.5 * width;
        Self { ends: [from, to], half_width, is_levelled: false, paving: None, clearing: None }
    }

    /// A level circle, with its radius in metres.
    pub fn disc(centre: DVec3, radius: f32) -> Self {
        Self::line(centre, centre, 2.0 * radius)
    }

    /// Cuts and fills it to the height of its ends, with banks up to 15 m wide. Water is left as it is.
    pub fn levelled(self) -> Self {
        Self { is_levelled: true, ..self }
    }

    /// Covers it with a texture, on which nothing grows.
    pub fn paved(self, texture: Texture) -> Self {
        Self { paving: Some(Paving::of(texture)), ..self }
    }

    /// Leaves out trees, bushes and stones, on it and for `margin` metres around.
    pub fn cleared(self, margin: f32) -> Self {
        Self { clearing: Some(margin), ..self }
    }

    /// Paves it with the texture and colour of the recipe's roads.
    pub(super) fn paved_as_road(self) -> Self {
        Self { paving: Some(Paving::ROAD), ..self }
    }

    /// The bounding box of all the ground that it changes, with its banks and clearing.
    pub(super) fn bounds(&self) -> Bounds {
        let reach = self.half_width + BANK_WIDTH + self.clearing.unwrap_or(0.0).max(0.0);
        Bounds::enclosing(self.ends.map(DVec3::xz)).grown(reach.into())
    }

    /// The distance from a position to its centreline, and the height that it levels the ground to
    /// there (its bed), both in metres.
    #[inline(always)]
    pub(super) fn distance_and_bed(&self, position: DVec2) -> (f32, f32) {
        /// The bed's slope runs on this far past each end, in metres, so that the strips of one
        /// road agree where they overlap.
        const OVERRUN: f32 = 5.0;
        let [from, to] = self.ends;
        let segment = (to - from).xz().as_vec2();
        let offset = (position - from.xz()).as_vec2();
        let length_squared = segment.length_squared().max(1e-6);
        // Both as shares of the segment's length.
        let along = offset.dot(segment) / length_squared;
        let overrun = OVERRUN / length_squared.sqrt();
        let distance = (offset - segment * along.clamp(0.0, 1.0)).length();
        let bed = from.y as f32 + (to.y - from.y) as f32 * along.clamp(-overrun, 1.0 + overrun);
        (distance, bed)
    }

    /// How many metres a position lies beyond either end, measured along the centreline. Zero between
    /// the ends, and for a disc.
    #[inline(always)]
    pub(super) fn distance_past_ends(&self, position: DVec2) -> f32 {
        let [from, to] = self.ends.map(DVec3::xz);
        let (direction, length) = (to - from).as_vec2().normalize_and_length();
        let along = (position - from).as_vec2().dot(direction) * f32::from(length > 0.0);
        (-along).max(along - length).max(0.0)
    }

    /// The distance from a position to its edge, in metres. Negative inside.
    pub(super) fn signed_distance(&self, position: DVec2) -> f32 {
        let (to_centreline, _) = self.distance_and_bed(position);
        to_centreline - self.half_width
    }
}

/// The shapes that a structure can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A house, with its door at the front. Its height is that of its eaves.
    House,
    /// A round tower.
    Tower,
    /// A standing stone.
    Stone,
    /// A broken wall.
    Wall,
    /// A roofed well.
    Well,
    /// Posts and rails.
    Fence,
}

/// A building, wall or stone of a location. Its foundations reach well below its foot.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Structure {
    pub(crate) form: Form,
    pub(crate) position: DVec3,
    pub(crate) size: Vec3,
    /// The unit vector along X and Z that its front faces.
    pub(crate) facing: Vec2,
    pub(crate) style: HouseStyle,
    pub(crate) walls: Colour,
    pub(crate) roof: Colour,
}

impl Structure {
    /// A structure that stands at `foot` and faces south. `size` holds its width, height and depth,
    /// each from 0.1 to 60 m.
    pub fn new(form: Form, foot: DVec3, size: Vec3) -> Self {
        let Villages { style, walls, roofs: roof, .. } = Villages::default();
        let walls = if form == Form::House { walls } else { Landmarks::default().stone };
        let size = size.max(Vec3::splat(0.1)).min(Vec3::splat(60.0));
        Self { form, position: foot, size, facing: Vec2::Y, style, walls, roof }
    }

    /// Turns its front toward a direction along X and Z.
    pub fn facing(self, direction: Vec2) -> Self {
        Self { facing: direction.normalize_or(Vec2::Y), ..self }
    }

    /// Sets the mean colour of its walls or stone.
    pub fn coloured(self, walls: Colour) -> Self {
        Self { walls, ..self }
    }

    /// The rotation about Y that turns +Z to the way it faces.
    pub(crate) fn rotation(&self) -> glam::Quat {
        let (sine, cosine) = libm::sincosf(0.5 * libm::atan2f(self.facing.x, self.facing.y));
        glam::Quat::from_xyzw(0.0, sine, 0.0, cosine)
    }

    /// The seed for its model's random details, hashed from its position.
    pub(crate) fn seed(&self) -> Seed {
        Seed(0).at((self.position.xz() * 16.0).as_i64vec2())
    }
}

/// A stone bridge that carries a road over water.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Bridge {
    /// The centreline of its deck, from bank to bank.
    pub deck: Vec<DVec3>,
    pub half_width: f32,
    pub water_level: f32,
    pub stone: Colour,
}

/// The 3D point at `height` over a position along X and Z.
pub(crate) fn at_height(position: DVec2, height: f32) -> DVec3 {
    DVec3::new(position.x, height.into(), position.y)
}
