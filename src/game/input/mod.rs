//! Turns keys and the mouse into the player's intent and the camera's look.

pub(crate) mod keyboard_layout;

use bevy::{
    ecs::system::SystemParam,
    input::{
        keyboard::{Key, KeyboardInput},
        mouse::{AccumulatedMouseMotion, AccumulatedMouseScroll, MouseScrollUnit},
    },
    prelude::*,
    window::{CursorGrabMode, CursorOptions},
};
use bevy_egui::input::EguiWantsInput;

use super::{
    GameSystems, Look,
    camera::Arm,
    loading::LoadingState,
    panels::Panels,
    player::{Gait, Intent, Player},
    settings::{Action, Settings},
    time_of_day::Clock,
};

const RADIANS_PER_PIXEL: f32 = 0.0028;
/// In radians a second.
const KEY_TURN: f32 = 2.0;
const STEEPEST_LOOK: f32 = 1.5;

/// The left and the right key of each modifier.
const SHIFT: [KeyCode; 2] = [KeyCode::ShiftLeft, KeyCode::ShiftRight];
const CONTROL: [KeyCode; 2] = [KeyCode::ControlLeft, KeyCode::ControlRight];
const ALT: [KeyCode; 2] = [KeyCode::AltLeft, KeyCode::AltRight];
const COMMAND: [KeyCode; 2] = [KeyCode::SuperLeft, KeyCode::SuperRight];

/// The keyboard, unless it is typing into the overlay.
#[derive(SystemParam)]
pub(super) struct Keys<'w> {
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

    fn holds(&self, action: Action) -> bool {
        self.is_down(self.settings.key(action))
    }

    /// At a low frame rate, a key can come up in the frame that it went down.
    /// Either key of a modifier will do, unless the other has an action of its own.
    fn is_down(&self, key: KeyCode) -> bool {
        let pair = [SHIFT, CONTROL, ALT].into_iter().filter(|pair| pair.contains(&key));
        let mut keys = pair.flatten().filter(|&twin| !self.settings.is_bound(twin)).chain([key]);
        self.is_free() && keys.any(|key| self.keys.pressed(key) || self.keys.just_pressed(key))
    }

    fn axis(&self, less: KeyCode, more: KeyCode) -> f32 {
        f32::from(self.is_down(more)) - f32::from(self.is_down(less))
    }
}

/// The mouse, unless it is at work in the overlay.
#[derive(SystemParam)]
struct Mouse<'w, 's> {
    buttons: Res<'w, ButtonInput<MouseButton>>,
    motion: Res<'w, AccumulatedMouseMotion>,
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

    fn is_looking(&self) -> bool {
        self.is_captured()
            || self.is_free() && self.buttons.any_pressed([MouseButton::Left, MouseButton::Right])
    }

    fn notches(&self) -> f32 {
        let per_unit = if self.scroll.unit == MouseScrollUnit::Line { 1.0 } else { 0.02 };
        self.scroll.delta.y * per_unit * f32::from(self.is_free())
    }
}

pub(super) fn plugin(app: &mut App) {
    let systems =
        (capture, look, steer, switch).chain().run_if(resource_equals(LoadingState::Ready));
    app.add_systems(Update, (learn_layout, systems).chain().in_set(GameSystems::Listen));
}

/// Learns what is printed on the keys from what they type.
fn learn_layout(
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

/// A click on the land takes the pointer, and Escape or the workbench gives it back.
fn capture(
    mut cursor: Single<&mut CursorOptions>,
    window: Single<&Window>,
    buttons: Res<ButtonInput<MouseButton>>,
    keys: Keys,
    settings: Res<Settings>,
    panels: Res<Panels>,
) {
    let must_free = keys.keys.just_pressed(KeyCode::Escape)
        || settings.classic_steering
        || panels.need_pointer()
        || !window.focused;
    let is_taken =
        buttons.just_pressed(MouseButton::Left) && !keys.overlay.wants_any_pointer_input();
    let visible = must_free || cursor.visible && !is_taken;
    if visible != cursor.visible {
        cursor.visible = visible;
        cursor.grab_mode = if visible { CursorGrabMode::None } else { CursorGrabMode::Locked };
    }
}

fn look(
    mut camera: Single<(&mut Look, &mut Arm)>,
    mut player: Single<&mut Player>,
    (keys, mouse): (Keys, Mouse),
    settings: Res<Settings>,
    time: Res<Time>,
) {
    let (look, arm) = &mut *camera;
    let arrows = Vec2::new(
        keys.axis(KeyCode::ArrowLeft, KeyCode::ArrowRight),
        keys.axis(KeyCode::ArrowDown, KeyCode::ArrowUp),
    );
    let per_pixel = Vec2::new(1.0, if settings.invert_mouse { 1.0 } else { -1.0 })
        * RADIANS_PER_PIXEL
        * settings.mouse_speed;
    let turn = mouse.motion.delta * per_pixel * f32::from(mouse.is_looking())
        + arrows * KEY_TURN * time.delta_secs();
    look.yaw = (look.yaw + turn.x).rem_euclid(std::f32::consts::TAU);
    look.pitch = (look.pitch + turn.y).clamp(-STEEPEST_LOOK, STEEPEST_LOOK);
    if player.gait == Gait::Flying {
        player.flight_speed =
            (player.flight_speed * 1.25_f32.powf(mouse.notches())).clamp(2.0, 1000.0);
    } else {
        arm.length = (arm.length * 0.88_f32.powf(mouse.notches())).clamp(1.5, 40.0);
    }
}

fn steer(
    mut player: Single<(&mut Intent, &Player)>,
    mut look: Single<&mut Look>,
    (keys, mouse): (Keys, Mouse),
    settings: Res<Settings>,
    time: Res<Time>,
) {
    let (intent, player) = &mut *player;
    let axis = |less: Action, more: Action| keys.axis(settings.key(less), settings.key(more));
    let mut wish =
        Vec2::new(axis(Action::Left, Action::Right), axis(Action::Back, Action::Forward));
    let mut toward = **look;
    intent.facing = None;
    if settings.classic_steering {
        let turn = wish.x * KEY_TURN * time.delta_secs();
        toward.yaw = player.heading + turn;
        look.yaw += turn;
        if !mouse.is_looking() && wish != Vec2::ZERO {
            look.yaw = super::player::turned_toward(look.yaw, toward.yaw, 4.0 * time.delta_secs());
        }
        (wish.x, intent.facing) = (0.0, Some(toward.yaw));
    }
    if player.gait != Gait::Flying {
        toward.pitch = 0.0;
    }
    intent.direction = toward.rotation() * Vec3::new(wish.x, 0.0, -wish.y).normalize_or_zero();
    intent.climb = axis(Action::Descend, Action::Jump);
    intent.sprints = keys.holds(Action::Sprint);
    intent.toggles_flight = keys.tapped(Action::Fly);
}

fn switch(mut arm: Single<&mut Arm>, mut clock: ResMut<Clock>, keys: Keys, time: Res<Time>) {
    const HOURS_PER_SECOND: f32 = 1.5;
    arm.is_first_person ^= keys.tapped(Action::View);
    clock.hour += f32::from(keys.holds(Action::Hurry)) * HOURS_PER_SECOND * time.delta_secs();
}
