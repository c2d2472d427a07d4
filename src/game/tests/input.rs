//! What is meant for the UI does not reach the player.

use bevy::input::mouse::{MouseButtonInput, MouseMotion, MouseScrollUnit, MouseWheel};
use bevy::window::WindowEvent;
use bevy_egui::{EguiContexts, EguiPrimaryContextPass, egui};

use super::*;
use crate::game::{camera::arm::SpringArm, settings::Action};

/// What has been typed into a field that holds the focus, while there is one.
#[derive(Resource)]
struct TypedText(String);

fn show_text_field(mut contexts: EguiContexts, mut typed: If<ResMut<TypedText>>) -> Result {
    let window = egui::Window::new("Field").fixed_pos([20.0, 20.0]);
    window.show(contexts.ctx_mut()?, |ui| ui.text_edit_singleline(&mut typed.0.0).request_focus());
    Ok(())
}

impl TestGame {
    /// With the pointer at `position`, types "wasd", drags with the right button and turns the wheel.
    fn type_drag_and_scroll(&mut self, position: Vec2) {
        let window = self.window;
        self.app.world_mut().write_message(WindowEvent::from(CursorMoved {
            window,
            position,
            delta: None,
        }));
        self.run_frames(4);
        let keys = [
            (KeyCode::KeyW, "w"),
            (KeyCode::KeyA, "a"),
            (KeyCode::KeyS, "s"),
            (KeyCode::KeyD, "d"),
        ];
        for key in keys {
            self.hold_key(key, 5);
        }
        for state in [ButtonState::Pressed, ButtonState::Released] {
            let click = MouseButtonInput { button: MouseButton::Right, state, window };
            let wheel = MouseWheel {
                unit: MouseScrollUnit::Line,
                x: 0.0,
                y: 1.0,
                window,
                phase: bevy::input::touch::TouchPhase::Moved,
            };
            let world = self.app.world_mut();
            world.write_message(click);
            world.write_message(WindowEvent::from(click));
            world.write_message(MouseMotion { delta: Vec2::new(30.0, 0.0) });
            world.write_message(wheel);
            self.run_frames(3);
        }
    }

    /// What input can change: the player's X and Z, the camera's direction, and its zoom.
    fn pose(&mut self) -> (Vec2, Look, f32) {
        (self.feet().xz().as_vec2(), *self.single::<Look>(), self.single::<SpringArm>().length)
    }
}

#[test]
fn typing_dragging_and_scrolling_in_a_panel_move_nothing() {
    let mut game = TestGame::new(FLAT_WORLD, |setup| {
        let mut app = headless_game(setup);
        app.add_systems(EguiPrimaryContextPass, show_text_field);
        app
    });
    game.hold_key((KeyCode::KeyE, "e"), 10);
    game.app.insert_resource(TypedText(String::new()));
    let before = game.pose();
    game.type_drag_and_scroll(Vec2::new(200.0, 400.0));
    assert_eq!((game.pose(), &*game.app.world().resource::<TypedText>().0), (before, "wasd"));

    game.app.world_mut().remove_resource::<TypedText>();
    game.type_drag_and_scroll(Vec2::new(700.0, 400.0));
    let after = game.pose();
    assert!(after.0 != before.0 && after.1 != before.1 && after.2 != before.2, "{after:?}");
}

#[test]
fn showing_the_controls_is_remembered() {
    let mut game = TestGame::new(FLAT_WORLD, headless_game);
    game.hold_key((KeyCode::F1, ""), 1);
    game.app.world_mut().write_message(AppExit::Success);
    game.run_frames(1);
    assert!(SaveManager::new(SaveFolder(game.folder.path().into())).read_settings().controls);
}

#[test]
fn shortcuts_with_either_ctrl_or_cmd_do_not_move_the_player() {
    let mut game = TestGame::new(FLAT_WORLD, headless_game);
    game.hold_key((KeyCode::KeyE, "e"), 1);
    let start = game.pose();
    for modifier in
        [KeyCode::ControlLeft, KeyCode::ControlRight, KeyCode::SuperLeft, KeyCode::SuperRight]
    {
        game.set_key((modifier, ""), ButtonState::Pressed);
        game.hold_key((KeyCode::KeyS, "s"), 5);
        game.set_key((modifier, ""), ButtonState::Released);
        assert_eq!(game.pose(), start, "with {modifier:?}");
    }
    game.hold_key((KeyCode::KeyS, "s"), 5);
    assert_ne!(game.pose(), start);
}

#[test]
fn keys_are_labelled_as_they_type_and_that_is_remembered() {
    let mut game = TestGame::new(FLAT_WORLD, headless_game);
    game.hold_key((KeyCode::KeyW, "z"), 1);
    game.app.world_mut().write_message(AppExit::Success);
    game.run_frames(1);
    let settings = SaveManager::new(SaveFolder(game.folder.path().into())).read_settings();
    assert_eq!(
        [Action::Forward, Action::Left].map(|action| settings.key_label(action)),
        ["Z", "Q"]
    );
}
