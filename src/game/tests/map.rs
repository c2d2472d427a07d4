//! Travelling by the map, with the mouse.

use bevy::{input::mouse::MouseButtonInput, window::WindowEvent};
use bevy_egui::{EguiContext, EguiOutput, egui};

use super::*;
use crate::{game::ui::Notices, terrain::Terrain, world::SearchKind};

impl TestGame {
    fn egui(&mut self) -> egui::Context {
        self.single::<EguiContext>().get_mut().clone()
    }

    /// The middle of the widget with a label.
    fn widget_centre(&mut self, label: &str) -> Vec2 {
        self.egui().enable_accesskit();
        self.run_frames(4);
        let output = self.single::<EguiOutput>();
        let nodes = &output.platform_output.accesskit_update.as_ref().unwrap().nodes;
        let (_, node) = nodes.iter().find(|(_, node)| node.label() == Some(label)).expect(label);
        let bounds = node.bounds().unwrap();
        0.5 * DVec2::new(bounds.x0 + bounds.x1, bounds.y0 + bounds.y1).as_vec2()
    }

    fn click(&mut self, label: &str) {
        let position = self.widget_centre(label);
        let window = self.window;
        self.app.world_mut().write_message(WindowEvent::from(CursorMoved {
            window,
            position,
            delta: None,
        }));
        self.run_frames(2);
        for state in [ButtonState::Pressed, ButtonState::Released] {
            self.app.world_mut().write_message(WindowEvent::from(MouseButtonInput {
                button: MouseButton::Left,
                state,
                window,
            }));
            self.run_frames(1);
        }
    }

    /// The text of every notice that is showing.
    fn notices(&self) -> String {
        self.app.world().resource::<Notices>().texts().concat()
    }
}

#[test]
#[ignore = "slow"]
fn the_nearest_cave_can_be_chosen_each_time_and_is_ahead_on_arrival() {
    let mut game = TestGame::new("(sky: (horizon: 500))", headless_game);
    let world = game.app.world().resource::<Terrain>().world.clone();
    for _ in 0..2 {
        let cave = world.find(SearchKind::Cave, game.feet().xz(), 1).remove(0).path.unwrap();
        let inward = (cave[4] - cave[0]).xz().as_vec2().normalize();
        *game.single::<Look>() = Look::toward(-inward);
        game.hold_key((KeyCode::KeyM, "m"), 1);
        // A click on the window raises it over whatever shares its layer.
        game.click("Biomes");
        game.click("Go to the nearest…");
        let item = game.widget_centre("ocean");
        let window = game.widget_centre("Biomes");
        let order = |game: &mut TestGame, at: Vec2| {
            game.egui().layer_id_at(at.to_array().into()).unwrap().order
        };
        assert!(order(&mut game, item) > order(&mut game, window), "the list can be covered");
        game.click("cave");
        update_until(&mut game.app, |app| {
            let world = app.world_mut();
            world.query::<&Look>().single(world).unwrap().along_ground().dot(inward) > 0.9
        });
        assert!(game.feet().xz().distance(cave[0].xz()) < 1.0);
        assert!(!game.notices().contains("Looking for"), "{}", game.notices());
    }
}
