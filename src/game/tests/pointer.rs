//! Helpers that use the overlay with the mouse.

use bevy::{input::mouse::MouseButtonInput, window::WindowEvent};
use bevy_egui::{EguiContext, EguiOutput, egui};

use super::*;
use crate::game::ui::Notices;

impl TestGame {
    pub fn egui(&mut self) -> egui::Context {
        self.single::<EguiContext>().get_mut().clone()
    }

    /// The middle of the widget with a label.
    pub fn widget_centre(&mut self, label: &str) -> Vec2 {
        self.egui().enable_accesskit();
        self.run_frames(4);
        let output = self.single::<EguiOutput>();
        let nodes = &output.platform_output.accesskit_update.as_ref().unwrap().nodes;
        let (_, node) = nodes.iter().find(|(_, node)| node.label() == Some(label)).expect(label);
        let bounds = node.bounds().unwrap();
        0.5 * DVec2::new(bounds.x0 + bounds.x1, bounds.y0 + bounds.y1).as_vec2()
    }

    pub fn click(&mut self, label: &str) {
        let position = self.widget_centre(label);
        self.drag(&[position]);
    }

    /// Presses the left button at the first of some points of the window, and releases it at the last.
    pub fn drag(&mut self, points: &[Vec2]) {
        let window = self.window;
        let button = |state| {
            WindowEvent::from(MouseButtonInput { button: MouseButton::Left, state, window })
        };
        for (index, &position) in points.iter().enumerate() {
            self.app.world_mut().write_message(WindowEvent::from(CursorMoved {
                window,
                position,
                delta: None,
            }));
            self.run_frames(2);
            if index == 0 {
                self.app.world_mut().write_message(button(ButtonState::Pressed));
                self.run_frames(1);
            }
        }
        self.app.world_mut().write_message(button(ButtonState::Released));
        self.run_frames(1);
    }

    /// The text of every notice that is showing.
    pub fn notices(&self) -> String {
        self.app.world().resource::<Notices>().texts().concat()
    }
}
