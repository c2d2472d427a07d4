//! What a location is made of: strips of ground that it changes, and structures that stand on them.

use glam::{DVec2, DVec3, Vec2, Vec3, Vec3Swizzles};

use super::{
    RoadRank, SettlementRank,
    marks::{BANK_WIDTH, Paving},
};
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
    /// The rank of each centreline, if it holds roads of a network.
    pub(crate) road_ranks: Vec<RoadRank>,
    /// What it is, if people live there.
    pub(crate) rank: Option<SettlementRank>,
    /// The arms of its signposts.
    pub(crate) signs: Vec<Sign>,
}

/// One arm of a signpost.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sign {
    /// Where its post stands, along X and Z.
    pub post: DVec2,
    /// The unit vector along X and Z that it points in.
    pub direction: Vec2,
    pub text: String,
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
            road_ranks: Vec::new(),
            rank: None,
            signs: Vec::new(),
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
    /// A house whose ground floor can be walked into. Its height is that of its eaves.
    Inn,
    /// A long hall with a tower at its front. Its height is that of its eaves.
    Hall,
    /// A barn, with great doors at the front. Its height is that of its eaves.
    Barn,
    /// A tower with sails.
    Windmill,
    /// A market stall under an awning.
    Stall,
    /// A stone wharf at the back, and a jetty with boats. Its foot is its deck, and its height is how far
    /// that stands above the water.
    Quay,
    /// A lantern on a post.
    Lamp,
    /// A round stack of hay.
    Haystack,
    /// A post, which on the world's own roads has an arm for each way.
    Signpost,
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

    /// How far to the right of the middle of its front its door is, as seen from outside, in metres.
    pub(crate) fn door_offset(&self) -> f32 {
        let bays = Self::bays(self.size.x);
        let is_between_bays = self.form == Form::House && bays % 2 == 0;
        if is_between_bays { 0.5 * self.size.x / bays as f32 } else { 0.0 }
    }

    /// How many bays a wall of some width is divided into. Each holds one door or window.
    pub(crate) fn bays(width: f32) -> i32 {
        /// About the width of one, in metres.
        const BAY_WIDTH: f32 = 2.1;
        (width / BAY_WIDTH).round().max(1.0) as i32
    }

    /// The position that is `right` of its middle and `ahead` of it, as seen from its front, in metres.
    pub(crate) fn point(&self, right: f32, ahead: f32) -> DVec2 {
        self.position.xz() + (self.facing * ahead - self.facing.perp() * right).as_dvec2()
    }

    /// How far a position is outside its footprint, in metres. Zero inside it.
    pub(crate) fn distance_to(&self, position: DVec2) -> f32 {
        let offset = (position - self.position.xz()).as_vec2();
        let local = Vec2::new(offset.dot(self.facing.perp()), offset.dot(self.facing));
        (local.abs() - 0.5 * self.size.xz()).max(Vec2::ZERO).length()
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
