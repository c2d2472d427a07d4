//! What a location is made of: strips of ground that it changes, and structures that stand on them.

use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles};

use super::marks::{BANK, Paving};
use crate::{
    noise::{Bounds, Seed},
    recipe::{Colour, HouseStyle, Landmarks, Texture, Villages},
};

/// A place that changes the land: a village, a road, or one of [your own](super::LocationKind).
#[derive(Clone, Debug, PartialEq)]
pub struct Location {
    pub(crate) name: String,
    pub(crate) position: DVec3,
    pub(crate) strips: Vec<Strip>,
    pub(crate) structures: Vec<Structure>,
    pub(crate) bridges: Vec<Bridge>,
    /// Lanes or roads, each from the middle of the village outward.
    pub(crate) ways: Vec<Vec<DVec3>>,
}

impl Location {
    /// One that changes nothing yet. It is a [`Place`](super::Place) of that `name`, at `position`.
    pub fn new(name: impl Into<String>, position: DVec3) -> Self {
        Self {
            name: name.into(),
            position,
            strips: Vec::new(),
            structures: Vec::new(),
            bridges: Vec::new(),
            ways: Vec::new(),
        }
    }

    /// Changes a strip of ground.
    pub fn lay(&mut self, strip: Strip) {
        self.strips.push(strip);
    }

    /// Adds something that is drawn, and blocks the way.
    pub fn build(&mut self, structure: Structure) {
        self.structures.push(structure);
    }
}

/// The ground within some distance of a line or a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Strip {
    pub(super) ends: [DVec3; 2],
    pub(super) half_width: f32,
    pub(super) is_levelled: bool,
    pub(super) paving: Option<Paving>,
    pub(super) clearing: Option<f32>,
}

impl Strip {
    /// A line with round ends.
    pub fn line(from: DVec3, to: DVec3, width: f32) -> Self {
        let half_width = 0.5 * width;
        Self { ends: [from, to], half_width, is_levelled: false, paving: None, clearing: None }
    }

    /// A circle.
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

    /// Paves it as the recipe's roads are.
    pub(super) fn trodden(self) -> Self {
        Self { paving: Some(Paving::ROAD), ..self }
    }

    /// Holds everything that it changes.
    pub(super) fn bounds(&self) -> Bounds {
        let reach = self.half_width + BANK + self.clearing.unwrap_or(0.0).max(0.0);
        Bounds::of(self.ends.map(DVec3::xz)).grown(reach.into())
    }

    /// How far a position is from its middle line, and the height of its bed there.
    #[inline(always)]
    pub(super) fn beside(&self, position: DVec2) -> (f32, f32) {
        /// The bed's slope runs on this far past each end, in metres, so that the strips of one
        /// road agree where they overlap.
        const RUN_ON: f32 = 5.0;
        let [from, to] = self.ends;
        let (along, offset) = ((to - from).xz().as_vec2(), (position - from.xz()).as_vec2());
        let squared = along.length_squared().max(1e-6);
        let (share, slack) = (offset.dot(along) / squared, RUN_ON / squared.sqrt());
        (
            (offset - along * share.clamp(0.0, 1.0)).length(),
            from.y as f32 + (to.y - from.y) as f32 * share.clamp(-slack, 1.0 + slack),
        )
    }

    /// How far a position is beyond either end, along its line.
    #[inline(always)]
    pub(super) fn past_ends(&self, position: DVec2) -> f32 {
        let [from, to] = self.ends.map(DVec3::xz);
        let (way, length) = (to - from).as_vec2().normalize_and_length();
        let along = (position - from).as_vec2().dot(way) * f32::from(length > 0.0);
        (-along).max(along - length).max(0.0)
    }

    pub(super) fn distance_to(&self, position: DVec2) -> f32 {
        self.beside(position).0 - self.half_width
    }
}

/// The shapes that a structure can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// With its door at the front. Its height is that of its eaves.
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

/// Something built. Its foundations reach well below its foot.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Structure {
    pub(crate) form: Form,
    pub(crate) position: DVec3,
    pub(crate) size: Vec3,
    /// The way its front faces.
    pub(crate) facing: Vec2,
    pub(crate) style: HouseStyle,
    pub(crate) walls: Colour,
    pub(crate) roof: Colour,
}

impl Structure {
    /// `size` holds its width, height and depth, each from 0.1 to 60 m. It faces south.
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

    pub(crate) fn rotation(&self) -> glam::Quat {
        let (sine, cosine) = libm::sincosf(0.5 * libm::atan2f(self.facing.x, self.facing.y));
        glam::Quat::from_xyzw(0.0, sine, 0.0, cosine)
    }

    /// Chooses its details.
    pub(crate) fn seed(&self) -> Seed {
        Seed(0).at((self.position.xz() * 16.0).as_i64vec2())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Bridge {
    /// Along the middle, from bank to bank.
    pub deck: Vec<DVec3>,
    pub half_width: f32,
    pub water_level: f32,
    pub stone: Colour,
}

/// A point on the ground, with its height.
pub(crate) fn raised(position: DVec2, height: f32) -> DVec3 {
    DVec3::new(position.x, height.into(), position.y)
}
