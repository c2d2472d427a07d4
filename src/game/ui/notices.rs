//! Short messages (toasts) at the top of the screen.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Color32},
};

use crate::game::panels::{Panels, Screen};

const INFO_SECONDS: f32 = 5.0;
const ERROR_SECONDS: f32 = 20.0;
const MAX_SHOWN: usize = 3;

/// A message for the player. Trigger it as an event to show it.
#[derive(Event, Clone)]
pub(crate) struct Notice {
    text: String,
    is_error: bool,
    topic: Option<Topic>,
    seconds_left: f32,
}

/// What a notice is about. A new notice replaces the last on its topic, so that an error goes away
/// once it is mended, and a search's notice once that ends.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Topic {
    Recipe,
    Search,
}

impl Notice {
    /// A notice in white, which shows briefly.
    pub fn info(text: impl ToString) -> Self {
        Self { text: text.to_string(), is_error: false, topic: None, seconds_left: INFO_SECONDS }
    }

    /// The same for news of an errand, which takes longer to read.
    pub fn news(text: impl ToString) -> Self {
        Self { seconds_left: ERROR_SECONDS, ..Self::info(text) }
    }

    /// A notice in red, which shows for longer.
    pub fn error(text: impl ToString) -> Self {
        Self { is_error: true, seconds_left: ERROR_SECONDS, ..Self::info(text) }
    }

    /// A notice of work in progress, which shows until the next one on its topic.
    pub fn pending(text: impl ToString, topic: Topic) -> Self {
        Self { seconds_left: f32::INFINITY, ..Self::info(text).with_topic(topic) }
    }

    /// An invisible notice, which only removes the last one on its topic.
    pub fn dismissal(topic: Topic) -> Self {
        Self { seconds_left: 0.0, ..Self::info("").with_topic(topic) }
    }

    pub fn with_topic(self, topic: Topic) -> Self {
        Self { topic: Some(topic), ..self }
    }

    /// Whether this has the same text or the same topic as an older notice, and so takes its place.
    fn replaces(&self, older: &Self) -> bool {
        self.text == older.text || (self.topic.is_some() && self.topic == older.topic)
    }
}

/// The notices that have not expired, with the latest last.
#[derive(Resource, Default)]
pub(crate) struct Notices(Vec<Notice>);

#[cfg(test)]
impl Notices {
    pub fn texts(&self) -> Vec<&str> {
        self.0.iter().map(|notice| &*notice.text).collect()
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Notices>().add_observer(add_notice);
}

/// Adds a triggered notice to the list, and removes those that it replaces.
fn add_notice(notice: On<Notice>, mut notices: ResMut<Notices>) {
    notices.0.retain(|older| !notice.replaces(older));
    if notice.seconds_left > 0.0 {
        notices.0.push(notice.clone());
    }
}

/// Drops the notices that have expired, and draws the latest few.
pub(super) fn show(
    mut contexts: EguiContexts,
    mut notices: ResMut<Notices>,
    (time, panels): (Res<Time<Real>>, Res<Panels>),
) -> Result {
    notices.0.retain_mut(|notice| {
        notice.seconds_left -= time.delta_secs().min(1.0);
        notice.seconds_left > 0.0
    });
    let area = egui::Area::new("notice".into())
        .anchor(egui::Align2::CENTER_TOP, [0.0, 64.0])
        .order(egui::Order::Foreground)
        .interactable(false);
    area.show(contexts.ctx_mut()?, |ui| {
        let is_in_menu = matches!(panels.screen, Some(Screen::Menu(_) | Screen::Journal));
        let fitting = notices.0.iter().rev().filter(|notice| notice.is_error || !is_in_menu);
        for notice in fitting.take(MAX_SHOWN) {
            let colour = if notice.is_error { Color32::LIGHT_RED } else { Color32::WHITE };
            egui::Frame::popup(ui.style()).show(ui, |ui| {
                ui.set_max_width(440.0);
                ui.colored_label(colour, &notice.text);
            });
        }
    });
    Ok(())
}
