//! Animals and people: where they live, and what they do from moment to moment.
//!
//! Where each `herd` and each `community` lives is a pure function of the world, so it is there again on
//! a return. What they do is simulated, and only near the viewer. They know the land as a grid of
//! `obstacles`, or as the `paths` of their settlement.
#![allow(clippy::disallowed_methods, reason = "life is not land, and may differ in its last bits")]

mod cart;
mod community;
mod flight;
mod habits;
mod herd;
mod obstacles;
mod paths;
mod placement;
mod spots;
#[cfg(test)]
mod tests;

use std::f32::consts::{PI, TAU};

use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};
#[cfg(feature = "terrain")]
pub(crate) use habits::MAX_SIGHT;
pub(crate) use {community::Community, herd::Herd};

use crate::{noise::Seed, recipe::Animal};

/// How long an actor takes to appear or to vanish, in seconds.
const FADE_SECONDS: f32 = 0.5;

/// One animal, person or cart, as it is to be drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Actor {
    pub body: Body,
    /// Chooses its build and its colours.
    pub seed: Seed,
    /// Multiplies its usual size.
    pub scale: f32,
    /// That of its feet, or of its middle if it flies or swims.
    pub position: DVec3,
    /// Its rotation about Y, in radians. At 0 it faces +Z.
    pub heading: f32,
    /// In metres a second.
    pub speed: f32,
    pub activity: Activity,
    /// What it turns its head to.
    pub gaze: Option<DVec3>,
    /// Whether it stands on a bridge or a floor at the height of its position, and not on the ground.
    pub is_on_deck: bool,
    /// From 0 when it is indoors or gone, to 1.
    pub presence: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Body {
    /// With the index of the rule that placed it, if one did.
    Animal(Animal, Option<usize>),
    Person(Tool),
    Cart,
}

/// What a person carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tool {
    Nothing,
    Hoe,
    Bucket,
}

/// What an actor does, besides moving.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Activity {
    Idle,
    /// It grazes, dabbles or hoes.
    Working,
    Resting,
    Talking,
    Gliding,
}

/// What life needs to know for one step.
#[derive(Clone, Copy)]
pub(crate) struct Moment<'a> {
    /// The length of the step.
    pub seconds: f32,
    /// The time of day, from 0 to 24.
    pub hour: f32,
    /// Whom animals flee from and people look at.
    pub visitor: DVec3,
    /// Whether it is too wet or too cold for insects.
    pub is_foul: bool,
    /// The height of the ground as it is drawn, where that is known.
    pub ground: &'a dyn Fn(DVec2) -> Option<f32>,
}

/// Actors that are simulated together.
pub(crate) enum Group {
    Herd(Box<Herd>),
    Community(Box<Community>),
}

impl Group {
    pub fn step(&mut self, moment: &Moment) {
        match self {
            Self::Herd(herd) => herd.step(moment),
            Self::Community(community) => community.step(moment),
        }
    }

    pub fn actors(&self) -> &[Actor] {
        match self {
            Self::Herd(herd) => &herd.actors,
            Self::Community(community) => &community.actors,
        }
    }

    /// How far away its actors can be made out, in metres.
    pub fn sight(&self) -> f32 {
        match self {
            Self::Herd(herd) => herd.sight(),
            Self::Community(_) => community::SIGHT,
        }
    }

    /// How many metres a position is from anywhere that its actors go. Within that, it is negative.
    pub fn distance_from(&self, position: DVec3) -> f32 {
        let (middle, radius) = match self {
            Self::Herd(herd) => (herd.home, herd.reach()),
            Self::Community(community) => (community.centre, community.reach),
        };
        middle.distance(position) as f32 - radius
    }
}

impl Actor {
    pub fn new(body: Body, seed: Seed, scale: f32, position: DVec3) -> Self {
        Self {
            body,
            seed,
            scale,
            position,
            heading: TAU * seed.with(-1).unit(),
            speed: 0.0,
            activity: Activity::Idle,
            gaze: None,
            is_on_deck: false,
            presence: 1.0,
        }
    }

    /// The unit vector along X and Z that it faces.
    pub fn forward(&self) -> Vec2 {
        Vec2::new(self.heading.sin(), self.heading.cos())
    }

    /// Turns it toward a direction along X and Z, by at most `most` radians. Returns the angle that is left.
    fn turn_toward(&mut self, direction: Vec2, most: f32) -> f32 {
        let gap = (direction.x.atan2(direction.y) - self.heading + PI).rem_euclid(TAU) - PI;
        self.heading = (self.heading + gap.clamp(-most, most)).rem_euclid(TAU);
        (gap.abs() - most).max(0.0)
    }

    fn fade(&mut self, is_present: bool, seconds: f32) {
        let change = if is_present { seconds } else { -seconds } / FADE_SECONDS;
        self.presence = (self.presence + change).clamp(0.0, 1.0);
    }

    /// Sets it on the ground, unless it is on a deck.
    fn settle(&mut self, moment: &Moment) {
        if let Some(height) = (moment.ground)(self.position.xz()).filter(|_| !self.is_on_deck) {
            self.position.y = height.into();
        }
    }
}

/// The next of a sequence of random numbers, from `low` up to `high`.
fn roll(seed: &mut Seed, low: f32, high: f32) -> f32 {
    *seed = seed.with(0);
    seed.between(low, high)
}
