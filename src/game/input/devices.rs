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

/// The keyboard as the game sees it: no key is down while the UI is using it.
#[derive(SystemParam)]
pub(crate) struct Keys<'w> {
    keys: Res<'w, ButtonInput<KeyCode>>,
    egui: Res<'w, EguiWantsInput>,
    settings: Res<'w, Settings>,
    panels: Res<'w, Panels>,
}

impl Keys<'_> {
    /// Whether the action's key went down in this frame.
    pub fn just_pressed(&self, action: Action) -> bool {
        self.is_for_game() && self.keys.just_pressed(self.settings.key(action))
    }

    /// Whether the game gets the keys: nothing is being typed or rebound, and no shortcut is held. Ctrl is
    /// for the UI's shortcuts, and Cmd for those and the system's.
    fn is_for_game(&self) -> bool {
        let is_command = |&key: &KeyCode| self.keys.pressed(key) && !self.settings.is_bound(key);
        let is_shortcut = COMMAND.iter().any(is_command)
            || self.panels.need_pointer() && self.keys.any_pressed(CONTROL);
        !self.egui.wants_keyboard_input() && self.panels.rebinding.is_none() && !is_shortcut
    }

    /// Whether the action's key is held.
    pub(super) fn pressed(&self, action: Action) -> bool {
        self.is_down(self.settings.key(action))
    }

    /// Whether a key is held. Either key of a modifier will do, unless the other has an action of its own.
    fn is_down(&self, key: KeyCode) -> bool {
        let pair = [SHIFT, CONTROL, ALT].into_iter().find(|pair| pair.contains(&key));
        let unbound_twins =
            pair.into_iter().flatten().filter(|&twin| !self.settings.is_bound(twin));
        let mut keys = unbound_twins.chain([key]);
        // At a low frame rate, a key can come up in the frame that it went down.
        self.is_for_game() && keys.any(|key| self.keys.pressed(key) || self.keys.just_pressed(key))
    }

    /// −1, 0 or 1, by which of two keys are held.
    pub(super) fn axis(&self, negative: KeyCode, positive: KeyCode) -> f32 {
        f32::from(self.is_down(positive)) - f32::from(self.is_down(negative))
    }
}

/// The mouse as the game sees it: idle while the UI is using it.
#[derive(SystemParam)]
pub(super) struct Mouse<'w, 's> {
    buttons: Res<'w, ButtonInput<MouseButton>>,
    pub motion: Res<'w, AccumulatedMouseMotion>,
    scroll: Res<'w, AccumulatedMouseScroll>,
    egui: Res<'w, EguiWantsInput>,
    cursor: Query<'w, 's, &'static CursorOptions>,
    panels: Res<'w, Panels>,
}

impl Mouse<'_, '_> {
    /// Whether the cursor is grabbed and hidden.
    fn is_captured(&self) -> bool {
        self.cursor.iter().any(|cursor| !cursor.visible)
    }

    /// Whether the game gets the mouse, rather than the UI.
    fn is_for_game(&self) -> bool {
        self.is_captured() || !self.egui.wants_any_pointer_input()
    }

    /// Whether moving the mouse turns the camera: it is captured, or dragging over the land.
    pub(super) fn is_looking(&self) -> bool {
        let is_dragging = self.buttons.pressed(MouseButton::Right)
            || self.buttons.pressed(MouseButton::Left) && !self.panels.is_shaping;
        self.is_captured() || self.is_for_game() && is_dragging
    }

    /// How far the wheel turned in this frame. Up is positive.
    pub(super) fn scroll_notches(&self) -> f32 {
        const NOTCHES_PER_PIXEL: f32 = 0.02;
        let notches_per_unit =
            if self.scroll.unit == MouseScrollUnit::Line { 1.0 } else { NOTCHES_PER_PIXEL };
        self.scroll.delta.y * notches_per_unit * f32::from(self.is_for_game())
    }
}
