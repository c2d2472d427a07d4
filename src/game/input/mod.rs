//! Keyboard, gamepad and mouse input. `devices` filters out what is meant for the UI, and `controls` turns the
//! rest into the player's intent and the camera's look.

mod controls;
mod devices;
mod gamepad;
pub(super) mod keyboard_layout;

use bevy::{
    input::keyboard::{Key, KeyboardInput},
    prelude::*,
    window::{CursorGrabMode, CursorOptions},
};
use bevy_egui::input::EguiWantsInput;
pub(super) use devices::Keys;
use devices::{ALT, COMMAND, CONTROL, SHIFT};

use super::{
    GameSystems,
    loading::LoadingState,
    panels::{Panels, Screen},
    settings::Settings,
};

pub(super) fn plugin(app: &mut App) {
    let is_showing = |screen: Option<Screen>| move |panels: Res<Panels>| panels.screen == screen;
    let play = (
        grab_or_free_cursor,
        gamepad::note_device_in_use,
        gamepad::work_menus,
        controls::turn_and_zoom_camera
            .run_if(is_showing(None).or_else(is_showing(Some(Screen::Photo)))),
        controls::move_photographer.run_if(is_showing(Some(Screen::Photo))),
        controls::clear_player_intent.run_if(not(is_showing(None))),
        (controls::set_player_intent, controls::switch_view_and_skip_time)
            .chain()
            .run_if(is_showing(None)),
        controls::resume_gear,
    );
    app.init_resource::<gamepad::UsesGamepad>();
    let play = play.chain().run_if(resource_equals(LoadingState::Ready));
    app.add_systems(Update, (learn_keyboard_layout, play).chain().in_set(GameSystems::Input));
}

/// Learns what is printed on the keys from what they type.
fn learn_keyboard_layout(
    mut presses: MessageReader<KeyboardInput>,
    keys: Res<ButtonInput<KeyCode>>,
    mut settings: ResMut<Settings>,
) {
    let modifiers = [SHIFT, CONTROL, ALT, COMMAND].concat();
    let is_modified = modifiers.into_iter().any(|key| keys.pressed(key) || keys.just_released(key));
    for press in presses.read().filter(|press| press.state.is_pressed() && !is_modified) {
        let Key::Character(text) = &press.logical_key else { continue };
        let Ok(typed) = text.parse() else { continue };
        let mut layout = settings.layout.clone();
        layout.learn(press.key_code, typed);
        settings.reborrow().map_unchanged(|settings| &mut settings.layout).set_if_neq(layout);
    }
}

/// Grabs the cursor at a click on the land. Loss of focus frees it, and so does a panel for as long as that
/// is open. Classic steering never grabs it.
fn grab_or_free_cursor(
    mut cursor: Single<&mut CursorOptions>,
    window: Single<&Window>,
    buttons: Res<ButtonInput<MouseButton>>,
    egui: Res<EguiWantsInput>,
    (settings, panels): (Res<Settings>, Res<Panels>),
    mut is_wanted: Local<bool>,
) {
    let is_view_clicked = buttons.just_pressed(MouseButton::Left)
        && !egui.wants_any_pointer_input()
        && !panels.need_pointer();
    *is_wanted = (*is_wanted || is_view_clicked) && window.focused && !settings.classic_steering;
    let visible = !*is_wanted || panels.need_pointer();
    if visible != cursor.visible {
        cursor.visible = visible;
        cursor.grab_mode = if visible { CursorGrabMode::None } else { CursorGrabMode::Locked };
    }
}
