//! Animals, people, and what moves or shines in a settlement.
//!
//! | File | Holds |
//! |---|---|
//! | `population` | The streams that find who lives near the viewer |
//! | `animation` | Simulating the nearest of those within a budget |
//! | `stage` | Posing them, and sending the poses to the GPU |
//! | `companion` | One animal that the game moves itself |
//! | `fixtures` | The smoke of chimneys, the sails of mills, and the light of lamps |

pub(super) mod animation;
pub(super) mod companion;
pub(super) mod fixtures;
mod population;
mod stage;

use bevy::{math::DVec3, prelude::*};

/// Whether the world is inhabited. Switched off, it has no animals, people or smoke, and its mills stand still.
#[derive(Resource, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Life {
    /// It starts as `true`.
    pub enabled: bool,
    /// Whom animals flee from and people look at, in world metres. If `None`, that is the [`Viewer`](super::Viewer).
    pub visitor: Option<DVec3>,
}

impl Default for Life {
    fn default() -> Self {
        Self { enabled: true, visitor: None }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Life>().add_plugins((
        population::plugin,
        animation::plugin,
        companion::plugin,
        fixtures::plugin,
    ));
}
