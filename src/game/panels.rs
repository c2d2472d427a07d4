//! Which panels are open. The UI sets this, and input and drawing read it.

use bevy::prelude::*;

use super::settings::Action;

#[derive(Resource, Default)]
pub(super) struct Panels {
    /// It leaves the player free to move.
    pub workbench: bool,
    /// What has the controls in the player's place, if anything.
    pub screen: Option<Screen>,
    /// Whether play has yet to begin, so that the menu is the title screen.
    pub is_at_title: bool,
    /// Whether a tool of the workbench has the left mouse button.
    pub is_shaping: bool,
    /// The action that the next key press will be bound to.
    pub rebinding: Option<Action>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Screen {
    Map,
    Journal,
    Talk,
    Photo,
    Menu(MenuPage),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MenuPage {
    Main,
    NewWorld,
    Saves,
    Settings,
    /// Another game is being read.
    Opening,
}

impl Panels {
    /// Whether an open panel fills the window, so that the land need not be drawn.
    pub fn cover_the_view(&self) -> bool {
        self.screen == Some(Screen::Map)
    }

    /// Whether an open panel needs the mouse pointer to be free.
    pub fn need_pointer(&self) -> bool {
        self.workbench || self.screen.is_some()
    }

    /// Whether the world stands still. It lives on behind the title screen and a talk.
    pub fn pause_the_world(&self) -> bool {
        self.screen.is_some_and(|screen| screen != Screen::Talk) && !self.is_at_title
    }

    /// Opens a screen if none is open, or shuts it if it is.
    pub fn toggle(&mut self, screen: Screen) {
        match self.screen {
            None => self.screen = Some(screen),
            Some(open) if open == screen => self.screen = None,
            Some(_) => {}
        }
    }

    /// Goes up one level, as Escape does. From play, that is to the menu.
    pub fn go_back(&mut self) {
        self.screen = match self.screen {
            Some(Screen::Menu(MenuPage::Opening)) => return,
            Some(Screen::Menu(MenuPage::Main)) if !self.is_at_title => None,
            None | Some(Screen::Menu(_)) => Some(Screen::Menu(MenuPage::Main)),
            Some(_) => None,
        };
    }

    /// Shuts any screen, and leaves the title for good.
    pub fn play(&mut self) {
        self.screen = None;
        self.is_at_title = false;
    }
}
