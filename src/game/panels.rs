//! Which panels are open. The UI sets this, and input and drawing read it.

use bevy::prelude::*;

use super::settings::Action;

#[derive(Resource, Default)]
pub(super) struct Panels {
    pub workbench: bool,
    pub map: bool,
    /// Whether a tool of the workbench has the left mouse button.
    pub is_shaping: bool,
    /// The action that the next key press will be bound to.
    pub rebinding: Option<Action>,
}

impl Panels {
    /// Whether an open panel fills the window, so that the land need not be drawn.
    pub fn cover_the_view(&self) -> bool {
        self.map
    }

    /// Whether an open panel needs the mouse pointer to be free.
    pub fn need_pointer(&self) -> bool {
        self.workbench || self.map
    }
}
