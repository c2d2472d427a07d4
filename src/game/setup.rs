//! What a game starts with.

use std::sync::Arc;

use bevy::{math::DVec2, prelude::*};

use super::{Look, discovery::Discovery};
use crate::{Quality, World};

/// What a game starts with. What is left out is chosen for a good first view.
#[derive(Resource, Clone)]
pub(crate) struct Setup {
    pub world: Arc<World>,
    pub quality: Quality,
    pub at: Option<DVec2>,
    pub look: Option<Look>,
    pub hour: Option<f32>,
    pub threads: Option<usize>,
    /// The height at which a saved flight goes on.
    pub flying_at: Option<f64>,
    /// Whether the player starts in the cave under `at`.
    pub underground: bool,
    pub discovered: Vec<Discovery>,
}

impl Setup {
    pub fn new(world: Arc<World>, quality: Quality) -> Self {
        Self {
            world,
            quality,
            at: None,
            look: None,
            hour: None,
            threads: None,
            flying_at: None,
            underground: false,
            discovered: Vec::new(),
        }
    }
}
