//! Gamepads: which button does what, and how they work the menus.

use bevy::prelude::*;
use bevy_egui::{EguiContext, EguiInput, PrimaryEguiContext, egui};

use crate::game::{panels::Panels, settings::Action};

/// A stick is at rest within this share of its travel.
const DEAD_ZONE: f32 = 0.18;

/// Whether a gamepad was used more lately than the keyboard, so that hints name its buttons.
#[derive(Resource, Default, PartialEq)]
pub(in crate::game) struct UsesGamepad(pub bool);

/// The button of an action, and its usual label.
pub(super) fn button_of(action: Action) -> Option<(GamepadButton, &'static str)> {
    use GamepadButton::*;
    Some(match action {
        Action::Jump => (South, "A"),
        Action::Descend => (East, "B"),
        Action::Interact => (West, "X"),
        Action::Glider => (North, "Y"),
        Action::Sprint => (RightTrigger2, "RT"),
        Action::Hurry => (LeftTrigger2, "LT"),
        Action::Photo => (LeftTrigger, "LB"),
        Action::Screenshot => (RightTrigger, "RB"),
        Action::Journal => (DPadUp, "D-pad up"),
        Action::Camp => (DPadDown, "D-pad down"),
        Action::Horse => (DPadLeft, "D-pad left"),
        Action::Boat => (DPadRight, "D-pad right"),
        Action::Map => (Select, "Back"),
        Action::Fly => (LeftThumb, "Left stick click"),
        Action::View => (RightThumb, "Right stick click"),
        _ => return None,
    })
}

/// Whether an open screen takes a button for itself.
pub(super) fn works_menus(button: GamepadButton) -> bool {
    use GamepadButton::*;
    matches!(button, South | East | DPadUp | DPadDown | DPadLeft | DPadRight)
}

/// A stick's position without its dead zone, of a length up to one.
pub(super) fn deflection(stick: Vec2) -> Vec2 {
    stick.normalize_or_zero() * ((stick.length() - DEAD_ZONE) / (1.0 - DEAD_ZONE)).clamp(0.0, 1.0)
}

pub(super) fn note_device_in_use(
    pads: Query<&Gamepad>,
    keys: Res<ButtonInput<KeyCode>>,
    mut uses: ResMut<UsesGamepad>,
) {
    let is_used = |pad: &Gamepad| {
        pad.get_pressed().next().is_some() || deflection(pad.left_stick()) != Vec2::ZERO
    };
    if keys.get_just_pressed().next().is_some() {
        uses.set_if_neq(UsesGamepad(false));
    } else if pads.iter().any(is_used) {
        uses.set_if_neq(UsesGamepad(true));
    }
}

/// Gives an open screen the D-pad as arrow keys, and the south button as Enter.
pub(super) fn work_menus(
    pads: Query<&Gamepad>,
    panels: Res<Panels>,
    ui: Single<(&mut EguiInput, &mut EguiContext), With<PrimaryEguiContext>>,
) {
    const KEYS: [(GamepadButton, egui::Key); 5] = [
        (GamepadButton::DPadUp, egui::Key::ArrowUp),
        (GamepadButton::DPadDown, egui::Key::ArrowDown),
        (GamepadButton::DPadLeft, egui::Key::ArrowLeft),
        (GamepadButton::DPadRight, egui::Key::ArrowRight),
        (GamepadButton::South, egui::Key::Enter),
    ];
    let (mut input, mut context) = ui.into_inner();
    for (button, key) in KEYS {
        if panels.screen.is_some() && pads.iter().any(|pad| pad.just_pressed(button)) {
            // Arrows only move a focus that there is.
            let has_focus = context.get_mut().memory(|memory| memory.focused().is_some());
            let key = if has_focus { key } else { egui::Key::Tab };
            let event = |pressed| egui::Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers: default(),
            };
            input.events.extend([event(true), event(false)]);
        }
    }
}
