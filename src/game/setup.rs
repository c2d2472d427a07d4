//! What a game starts with.

use std::sync::Arc;

use bevy::{math::DVec2, prelude::*};

use super::{
    Look,
    discovery::Discovery,
    journey::{chart::Chart, record::Journey},
};
use crate::{Quality, Season, Weather, World};

/// What a game starts with. Where `at`, `look` or `hour` is `None`, one is chosen for a good first view.
#[derive(Resource, Clone)]
pub(crate) struct Setup {
    pub world: Arc<World>,
    pub quality: Quality,
    /// X and Z, in world metres.
    pub at: Option<DVec2>,
    pub look: Option<Look>,
    /// The time of day, from 0 to 24.
    pub hour: Option<f32>,
    /// The day, counting from 0. A `season` overrules it.
    pub day: f64,
    pub season: Option<Season>,
    /// A kind of weather to keep, in place of what the date brings.
    pub weather: Option<Weather>,
    /// How many threads generate land. `None` suits the processor.
    pub threads: Option<usize>,
    /// The height in metres, if the player starts in flight.
    pub flying_at: Option<f64>,
    /// Whether the player starts in the cave under `at`.
    pub underground: bool,
    /// Whether there may be animals and people.
    pub has_life: bool,
    /// The places that were reached in a saved game.
    pub discovered: Vec<Discovery>,
    pub journey: Journey,
    pub chart: Chart,
}

impl Setup {
    /// The hour at which a new game starts.
    pub const MORNING: f32 = 8.0;

    pub fn new(world: Arc<World>, quality: Quality) -> Self {
        Self {
            world,
            quality,
            at: None,
            look: None,
            hour: None,
            day: 0.0,
            season: None,
            weather: None,
            threads: None,
            flying_at: None,
            underground: false,
            has_life: true,
            discovered: Vec::new(),
            journey: Journey::default(),
            chart: Chart::default(),
        }
    }
}
