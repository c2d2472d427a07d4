//! Short messages at the top of the screen.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

/// Trigger one to show it.
#[derive(Event, Clone)]
pub(crate) struct Notice {
    text: String,
    is_problem: bool,
    topic: Option<Topic>,
    /// How much longer it shows.
    seconds: f32,
}

/// Only the latest notice on a topic shows, so that a mended mistake or a finished search stops showing.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Topic {
    Recipe,
    Search,
}

impl Notice {
    pub fn news(text: impl ToString) -> Self {
        Self { text: text.to_string(), is_problem: false, topic: None, seconds: 5.0 }
    }

    pub fn problem(text: impl ToString) -> Self {
        Self { is_problem: true, seconds: 20.0, ..Self::news(text) }
    }

    /// It shows until the next notice on its topic.
    pub fn pending(text: impl ToString, topic: Topic) -> Self {
        Self { seconds: f32::INFINITY, ..Self::news(text).about(topic) }
    }

    /// It shows nothing, and only ends the last notice on its topic.
    pub fn end_of(topic: Topic) -> Self {
        Self { seconds: 0.0, ..Self::news("").about(topic) }
    }

    pub fn about(self, topic: Topic) -> Self {
        Self { topic: Some(topic), ..self }
    }
}

/// The notices that are showing, with the latest last.
#[derive(Resource, Default)]
pub(crate) struct Notices(Vec<Notice>);

#[cfg(test)]
impl Notices {
    pub fn texts(&self) -> Vec<&str> {
        self.0.iter().map(|notice| &*notice.text).collect()
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Notices>().add_observer(post);
}

fn post(notice: On<Notice>, mut notices: ResMut<Notices>) {
    let is_replaced = |shown: &Notice| {
        shown.text == notice.text || notice.topic.is_some() && shown.topic == notice.topic
    };
    notices.0.retain(|shown| !is_replaced(shown));
    if notice.seconds > 0.0 {
        notices.0.push(notice.clone());
    }
}

pub(super) fn show(
    mut contexts: EguiContexts,
    mut notices: ResMut<Notices>,
    time: Res<Time>,
) -> Result {
    notices.0.retain_mut(|notice| {
        notice.seconds -= time.delta_secs();
        notice.seconds > 0.0
    });
    let area = egui::Area::new("notice".into())
        .anchor(egui::Align2::CENTER_TOP, [0.0, 56.0])
        .order(egui::Order::Foreground)
        .interactable(false);
    area.show(contexts.ctx_mut()?, |ui| {
        for notice in notices.0.iter().rev().take(3) {
            egui::Frame::popup(ui.style()).show(ui, |ui| {
                ui.set_max_width(440.0);
                ui.colored_label(
                    if notice.is_problem { egui::Color32::LIGHT_RED } else { egui::Color32::WHITE },
                    &notice.text,
                );
            });
        }
    });
    Ok(())
}
