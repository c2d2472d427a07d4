//! The keyboard, gamepads and the mouse, less what is meant for the UI.

use bevy::{
    ecs::system::SystemParam,
    input::mouse::{AccumulatedMouseMotion, AccumulatedMouseScroll, MouseScrollUnit},
    prelude::*,
    window::CursorOptions,
};
use bevy_egui::input::EguiWantsInput;

use super::gamepad::{self, UsesGamepad};
use crate::game::{
    panels::{Panels, Screen},
    settings::{Action, Settings},
};

/// The left and the right key of each modifier.
pub(super) const SHIFT: [KeyCode; 2] = [KeyCode::ShiftLeft, KeyCode::ShiftRight];
pub(super) const CONTROL: [KeyCode; 2] = [KeyCode::ControlLeft, KeyCode::ControlRight];
pub(super) const ALT: [KeyCode; 2] = [KeyCode::AltLeft, KeyCode::AltRight];
pub(super) const COMMAND: [KeyCode; 2] = [KeyCode::SuperLeft, KeyCode::SuperRight];

/// The keyboard and gamepads as the game sees them: nothing is down while the UI is using it.
#[derive(SystemParam)]
pub(crate) struct Keys<'w, 's> {
    pads: Query<'w, 's, &'static Gamepad>,
    uses_gamepad: Res<'w, UsesGamepad>,
    keys: Res<'w, ButtonInput<KeyCode>>,
    egui: Res<'w, EguiWantsInput>,
    settings: Res<'w, Settings>,
    panels: Res<'w, Panels>,
}

impl Keys<'_, '_> {
    /// Whether the action's key went down in this frame.
    pub fn just_pressed(&self, action: Action) -> bool {
        self.is_for_game() && self.keys.just_pressed(self.settings.key(action))
            || self.is_on_pad(action, |pad, button| pad.just_pressed(button))
    }

    /// Whether Escape, or what stands for it on a gamepad, went down in this frame for the game.
    pub fn goes_back(&self) -> bool {
        let has_screen = self.panels.screen.is_some();
        let is_taken = self.panels.rebinding.is_some()
            || !has_screen && (self.panels.is_shaping || self.egui.wants_keyboard_input());
        let is_pressed = |pad: &Gamepad| {
            pad.just_pressed(GamepadButton::Start)
                || has_screen && pad.just_pressed(GamepadButton::East)
        };
        self.keys.just_pressed(KeyCode::Escape) && !is_taken || self.pads.iter().any(is_pressed)
    }

    /// What is printed on an action's key, or on its button if a gamepad is in use.
    pub fn label(&self, action: Action) -> String {
        let button = gamepad::button_of(action).filter(|_| self.uses_gamepad.0);
        button.map_or_else(|| self.settings.key_label(action), |(_, label)| label.into())
    }

    /// The same for the keys that move, those that look around, and the one that opens the menu.
    pub fn other_labels(&self) -> [String; 3] {
        if self.uses_gamepad.0 {
            return ["Left stick", "Right stick", "Start"].map(String::from);
        }
        let movement = [Action::Forward, Action::Left, Action::Back, Action::Right];
        let look =
            if self.settings.classic_steering { "Drag or arrows" } else { "Click, or arrows" };
        [movement.map(|action| self.label(action)).join(" "), look.into(), "Esc".into()]
    }

    /// To the right (`x`) and ahead (`y`), with a length of up to one.
    pub fn movement(&self) -> Vec2 {
        let axis = |negative, positive| {
            f32::from(self.pressed(positive)) - f32::from(self.pressed(negative))
        };
        let by_keys =
            Vec2::new(axis(Action::Left, Action::Right), axis(Action::Back, Action::Forward));
        let by_sticks: Vec2 =
            self.pads.iter().map(|pad| gamepad::deflection(pad.left_stick())).sum();
        (by_keys + by_sticks).clamp_length_max(1.0)
    }

    /// To the right (`x`) and up (`y`), from the arrow keys and the right stick.
    pub fn turning(&self) -> Vec2 {
        let arrows = Vec2::new(
            self.axis(KeyCode::ArrowLeft, KeyCode::ArrowRight),
            self.axis(KeyCode::ArrowDown, KeyCode::ArrowUp),
        );
        let y_sign = if self.settings.invert_mouse { -1.0 } else { 1.0 };
        // Squared, for fine aim near the middle.
        let sticks = self.pads.iter().map(|pad| gamepad::deflection(pad.right_stick()));
        arrows
            + sticks
                .map(|stick| 1.4 * stick * stick.length() * Vec2::new(1.0, y_sign))
                .sum::<Vec2>()
    }

    /// Whether any gamepad passes a test of an action's button, unless a screen has taken that.
    fn is_on_pad(&self, action: Action, test: impl Fn(&Gamepad, GamepadButton) -> bool) -> bool {
        let button = gamepad::button_of(action).map(|(button, _)| button);
        let free =
            button.filter(|&button| self.panels.screen.is_none() || !gamepad::works_menus(button));
        free.is_some_and(|button| self.pads.iter().any(|pad| test(pad, button)))
    }

    /// Whether the game gets the keys: nothing is being typed or rebound, and no shortcut is held. Ctrl is
    /// for the UI's shortcuts, and Cmd for those and the system's.
    fn is_for_game(&self) -> bool {
        let is_command = |&key: &KeyCode| self.keys.pressed(key) && !self.settings.is_bound(key);
        let is_shortcut = COMMAND.iter().any(is_command)
            || self.panels.need_pointer() && self.keys.any_pressed(CONTROL);
        // These screens have no text to type, though a button of theirs may have the focus.
        let may_type =
            !matches!(self.panels.screen, Some(Screen::Journal | Screen::Talk | Screen::Map));
        let is_typing = may_type && self.egui.wants_keyboard_input();
        !is_typing && self.panels.rebinding.is_none() && !is_shortcut
    }

    /// Whether the action's key is held.
    pub fn pressed(&self, action: Action) -> bool {
        self.is_down(self.settings.key(action))
            || self.is_on_pad(action, |pad, button| pad.pressed(button))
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
    fn axis(&self, negative: KeyCode, positive: KeyCode) -> f32 {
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
