//! The workbench's page for shaping the land by hand, and its tools' use of the pointer.

mod gesture;
mod page;
mod tool;
mod view;

use bevy::math::{DVec2, Vec3Swizzles};
use bevy_egui::egui::{self, Color32, Event, Key, PointerButton, Pos2};
use gesture::{Gesture, Handle};
use tool::{Choices, Dial, Tool};
pub(super) use view::LandView;

use super::{editor::RecipeEditor, theme};
use crate::{RecipeError, recipe::Edit};

/// How near to a line's point a press takes hold of it, in points.
const HANDLE_RADIUS: f32 = 9.0;

pub(super) struct ShapePage {
    tool: Option<Tool>,
    /// Those of every tool, in order.
    dials: Vec<Vec<Dial>>,
    choices: Choices,
    gesture: Gesture,
}

impl Default for ShapePage {
    fn default() -> Self {
        let tools = Tool::GROUPS.iter().flat_map(|(_, tools)| *tools);
        let dials = tools.map(|tool| tool.dials()).collect();
        Self { tool: None, dials, choices: Choices::default(), gesture: Gesture::default() }
    }
}

impl ShapePage {
    pub fn has_tool(&self) -> bool {
        self.tool.is_some()
    }

    /// Takes a dropped file as the heightmap to stamp, if that is the tool. Returns whether it did.
    pub fn take_file(&mut self, path: &std::path::Path) -> bool {
        let is_wanted = self.tool == Some(Tool::Heightmap);
        if is_wanted {
            self.choices.file = path.to_string_lossy().into();
        }
        is_wanted
    }

    /// Lets the chosen tool follow the pointer over the land, and draws its cursor. Fails if an edit is refused.
    pub fn use_tool(
        &mut self,
        context: &egui::Context,
        editor: &mut RecipeEditor,
        view: &LandView,
    ) -> Result<(), RecipeError> {
        let Some(tool) = self.tool else { return Ok(()) };
        let mut outcome = Ok(());
        // Event by event, as a slow frame may hold a whole click or stroke.
        for event in context.input(|input| input.events.clone()) {
            let mut edits = editor.draft().edits.clone();
            let has_changed = match event {
                Event::PointerButton {
                    pos, button: PointerButton::Primary, pressed: true, ..
                } => {
                    editor.commit();
                    !is_covered(context, pos) && self.press(tool, &mut edits, context, pos, view)
                }
                Event::PointerMoved(pos) if self.gesture.is_held() => view
                    .pick(context.viewport_rect(), pos)
                    .is_some_and(|to| self.gesture.drag(&mut edits, to.xz())),
                Event::PointerButton { button: PointerButton::Primary, pressed: false, .. }
                | Event::PointerGone => {
                    if self.gesture.release() {
                        editor.commit();
                    }
                    false
                }
                Event::Key { key: key @ (Key::Escape | Key::Enter), pressed: true, .. } => {
                    let was_drawing =
                        std::mem::take(&mut self.gesture).last_point(&edits).is_some();
                    self.tool.take_if(|_| key == Key::Escape && !was_drawing);
                    false
                }
                _ => false,
            };
            if has_changed && let Err(refusal) = editor.set_edits(edits) {
                self.gesture = Gesture::default();
                outcome = Err(refusal);
            }
        }
        self.draw_cursor(tool, &editor.draft().edits, context, view);
        outcome
    }

    /// Takes hold of the point of a line under the pointer, or else uses the tool there.
    fn press(
        &mut self,
        tool: Tool,
        edits: &mut Vec<Edit>,
        context: &egui::Context,
        pointer: Pos2,
        view: &LandView,
    ) -> bool {
        let handles = handles(tool, edits, context, view);
        if let Some(&(handle, _)) =
            handles.iter().rfind(|(_, point)| point.distance(pointer) < HANDLE_RADIUS)
        {
            self.gesture.grab(handle);
            return false;
        }
        view.pick(context.viewport_rect(), pointer).is_some_and(|point| {
            self.gesture
                .press(edits, tool.edit_at(point, &self.dials[tool as usize], &self.choices))
        })
    }

    fn draw_cursor(&self, tool: Tool, edits: &[Edit], context: &egui::Context, view: &LandView) {
        let painter = context.layer_painter(egui::LayerId::background());
        let screen = context.viewport_rect();
        let last_point = self.gesture.last_point(edits);
        // Trees may hide a line, and it takes a moment to appear.
        for line in edits.iter().filter(|edit| tool.draws(edit.kind())) {
            for ends in line.kind().points().windows(2) {
                view.draw_line(&painter, ends[0], ends[1], theme::ACCENT.gamma_multiply(0.7));
            }
        }
        let points = handles(tool, edits, context, view).into_iter().map(|(_, point)| point);
        for point in points.chain(last_point.and_then(|last| view.project(screen, last))) {
            painter.circle(point, 0.6 * HANDLE_RADIUS, theme::ACCENT, (1.5, Color32::BLACK));
        }
        let pointer = context.pointer_latest_pos().filter(|&pointer| !is_covered(context, pointer));
        let Some(centre) = pointer.and_then(|pointer| view.pick(screen, pointer)) else { return };
        let radius = tool.cursor_radius(&self.dials[tool as usize]);
        view.draw_ring(&painter, centre.xz(), radius, theme::ACCENT);
        view.draw_ring(&painter, centre.xz(), 0.04 * radius, Color32::WHITE);
        if let Some(last) = last_point {
            view.draw_line(&painter, last, centre.xz(), Color32::WHITE);
        }
    }
}

/// Whether a window of the overlay is at a point of the screen.
fn is_covered(context: &egui::Context, point: Pos2) -> bool {
    context.layer_id_at(point).is_some_and(|layer| layer.order != egui::Order::Background)
}

/// The points in view of the lines that a tool draws, each with its place on the screen.
fn handles(
    tool: Tool,
    edits: &[Edit],
    context: &egui::Context,
    view: &LandView,
) -> Vec<(Handle, Pos2)> {
    let screen = context.viewport_rect();
    let lines = edits.iter().enumerate().filter(|(_, edit)| tool.draws(edit.kind()));
    let points = lines.flat_map(|(edit, line)| {
        let through = line.kind().through().unwrap_or_default().iter().enumerate();
        through.map(move |(point, &position)| (Handle { edit, point }, DVec2::from(position)))
    });
    points
        .filter_map(|(handle, position)| Some((handle, view.project(screen, position)?)))
        .collect()
}
