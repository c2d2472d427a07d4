//! The keyboard and the mouse, less what is meant for the UI.

use bevy::{
    ecs::system::SystemParam,
    input::mouse::{AccumulatedMouseMotion, AccumulatedMouseScroll, MouseScrollUnit},
    prelude::*,
    window::CursorOptions,
};
use bevy_egui::input::EguiWantsInput;

use crate::game::{
    panels::Panels,
    settings::{Action, Settings},
};

/// The left and the right key of each modifier.
pub(super) const SHIFT: [KeyCode; 2] = [KeyCode::ShiftLeft, KeyCode::ShiftRight];
pub(super) const CONTROL: [KeyCode; 2] = [KeyCode::ControlLeft, KeyCode::ControlRight];
pub(super) const ALT: [KeyCode; 2] = [KeyCode::AltLeft, KeyCode::AltRight];
pub(super) const COMMAND: [KeyCode; 2] = [KeyCode::SuperLeft, KeyCode::SuperRight];

/// The keyboard, unless it is typing into the overlay.
#[derive(SystemParam)]
pub(crate) struct Keys<'w> {
    keys: Res<'w, ButtonInput<KeyCode>>,
    overlay: Res<'w, EguiWantsInput>,
    settings: Res<'w, Settings>,
    panels: Res<'w, Panels>,
}

impl Keys<'_> {
    pub fn tapped(&self, action: Action) -> bool {
        self.is_free() && self.keys.just_pressed(self.settings.key(action))
    }

    /// Ctrl is for the overlay's shortcuts, and Cmd for those and the system's.
    fn is_free(&self) -> bool {
        let is_command = |&key: &KeyCode| self.keys.pressed(key) && !self.settings.is_bound(key);
        let is_shortcut = COMMAND.iter().any(is_command)
            || self.panels.need_pointer() && self.keys.any_pressed(CONTROL);
        !self.overlay.wants_keyboard_input() && self.panels.rebinding.is_none() && !is_shortcut
    }

    pub(super) fn holds(&self, action: Action) -> bool {
        self.is_down(self.settings.key(action))
    }

    /// At a low frame rate, a key can come up in the frame that it went down.
    /// Either key of a modifier will do, unless the other has an action of its own.
    fn is_down(&self, key: KeyCode) -> bool {
        let pair = [SHIFT, CONTROL, ALT].into_iter().filter(|pair| pair.contains(&key));
        let mut keys = pair.flatten().filter(|&twin| !self.settings.is_bound(twin)).chain([key]);
        self.is_free() && keys.any(|key| self.keys.pressed(key) || self.keys.just_pressed(key))
    }

    pub(super) fn axis(&self, less: KeyCode, more: KeyCode) -> f32 {
        f32::from(self.is_down(more)) - f32::from(self.is_down(less))
    }
}

/// The mouse, unless it is at work in the overlay.
#[derive(SystemParam)]
pub(super) struct Mouse<'w, 's> {
    buttons: Res<'w, ButtonInput<MouseButton>>,
    pub motion: Res<'w, AccumulatedMouseMotion>,
    scroll: Res<'w, AccumulatedMouseScroll>,
    overlay: Res<'w, EguiWantsInput>,
    cursor: Query<'w, 's, &'static CursorOptions>,
}

impl Mouse<'_, '_> {
    fn is_captured(&self) -> bool {
        self.cursor.iter().any(|cursor| !cursor.visible)
    }

    fn is_free(&self) -> bool {
        self.is_captured() || !self.overlay.wants_any_pointer_input()
    }

    pub(super) fn is_looking(&self) -> bool {
        self.is_captured()
            || self.is_free() && self.buttons.any_pressed([MouseButton::Left, MouseButton::Right])
    }

    pub(super) fn notches(&self) -> f32 {
        let per_unit = if self.scroll.unit == MouseScrollUnit::Line { 1.0 } else { 0.02 };
        self.scroll.delta.y * per_unit * f32::from(self.is_free())
    }
}
