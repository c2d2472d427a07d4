//! Which panels are open. The UI sets this, and input and drawing read it.

use bevy::prelude::*;

use super::settings::Action;

#[derive(Resource, Default)]
pub(super) struct Panels {
    pub workbench: bool,
    pub map: bool,
    /// The action whose new key is awaited.
    pub rebinding: Option<Action>,
}

impl Panels {
    pub fn hide_the_land(&self) -> bool {
        self.map
    }

    pub fn need_pointer(&self) -> bool {
        self.workbench || self.map
    }
}
