//! A talk with a villager: a delivery, an errand, and what there is to see nearby.

use bevy::{math::DVec2, prelude::*};
use bevy_egui::{
    EguiContexts,
    egui::{self, RichText, Ui},
};

use super::{Notice, theme};
use crate::{
    game::{
        Journey,
        journey::errands::{HandOver, LocalNews, News},
        panels::{Panels, Screen},
        player::Player,
    },
    terrain::WorldPosition,
    world::errands::wording,
};

/// What the villager is speaking of.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Subject {
    #[default]
    Greeting,
    Thanks,
    Errand,
    /// With the number of rumours that have been told before.
    Rumour(usize),
}

/// What the player can say.
#[derive(Clone, Copy)]
enum Reply {
    Ask(Subject),
    HandOver,
    Accept,
    Mark(DVec2),
    Leave,
}

pub(super) fn show(
    mut commands: Commands,
    mut contexts: EguiContexts,
    (mut panels, mut journey, local): (ResMut<Panels>, ResMut<Journey>, Res<LocalNews>),
    player: Single<&WorldPosition, With<Player>>,
    mut subject: Local<Subject>,
) -> Result {
    if panels.screen != Some(Screen::Talk) {
        *subject = Subject::Greeting;
        return Ok(());
    }
    let Some(settlement) = &local.settlement else {
        panels.screen = None;
        return Ok(());
    };
    let has_delivery = journey.has_delivery_for(settlement.position.xz());
    let (words, mut replies) = match *subject {
        Subject::Greeting if has_delivery => {
            let reply = if journey.has_crystal {
                "Here is your crystal."
            } else {
                "I have a letter for you."
            };
            ("You look as if you have come a long way.".into(), vec![(reply, Reply::HandOver)])
        }
        _ => speech(*subject, local.news.as_ref(), &journey, player.0.xz()),
    };
    replies.retain(|(_, reply)| {
        journey.errand.is_none() || !matches!(reply, Reply::Ask(Subject::Errand))
    });

    let area = egui::Area::new("talk".into()).anchor(egui::Align2::CENTER_BOTTOM, [0.0, -16.0]);
    let shown = area.fade_in(false).show(contexts.ctx_mut()?, |ui| {
        egui::Frame::window(ui.style()).show(ui, |ui| {
            ui.set_width(440.0);
            theme::heading(ui, &format!("Someone of {}", settlement.name));
            ui.label(RichText::new(words).size(16.0).color(egui::Color32::WHITE));
            ui.add_space(4.0);
            show_replies(ui, &replies)
        })
    });
    match shown.inner.inner {
        None => {}
        Some(Reply::Ask(next)) => *subject = next,
        Some(Reply::HandOver) => {
            commands.trigger(HandOver);
            *subject = Subject::Thanks;
        }
        Some(Reply::Accept) => {
            journey.errand = local.news.as_ref().and_then(|news| news.errand.clone());
        }
        Some(Reply::Mark(position)) => {
            journey.marker = Some(position.into());
            commands.trigger(Notice::info("Your marker is set there."));
        }
        Some(Reply::Leave) => panels.screen = None,
    }
    Ok(())
}

/// What a villager at `here` says on a subject, and what can be answered besides goodbye.
fn speech(
    subject: Subject,
    news: Option<&News>,
    journey: &Journey,
    here: DVec2,
) -> (String, Vec<(&'static str, Reply)>) {
    let ask_errand = ("Can I do anything for you?", Reply::Ask(Subject::Errand));
    let ask_rumour = ("What is there to see around here?", Reply::Ask(Subject::Rumour(0)));
    match (subject, news) {
        (Subject::Greeting, _) => {
            ("Good day to you, traveller.".into(), vec![ask_errand, ask_rumour])
        }
        (Subject::Thanks, _) => {
            let words = "Thank you! Let me draw the country around here on your map.";
            (words.into(), vec![("Is there anything else I can do?", ask_errand.1), ask_rumour])
        }
        (Subject::Errand, _) if journey.errand.is_some() => {
            ("Thank you. The star on your compass leads there.".into(), vec![ask_rumour])
        }
        (_, None) => ("Let me think…".into(), vec![("Take your time.", Reply::Ask(subject))]),
        (Subject::Errand, Some(News { errand: Some(errand), .. })) => {
            (errand.request(here), vec![("I will.", Reply::Accept), ask_rumour])
        }
        (Subject::Errand, Some(_)) => {
            ("Nothing today, thank you. Try the next village.".into(), vec![ask_rumour])
        }
        (Subject::Rumour(told), Some(news)) => match news.rumours.get(told) {
            Some(sight) => {
                let more = ("What else?", Reply::Ask(Subject::Rumour(told + 1)));
                let mark = ("Mark it on my map.", Reply::Mark(sight.position.xz()));
                (wording::rumour(sight, here), vec![more, mark, ask_errand])
            }
            None => {
                ("That is all I know of. You would have to go further.".into(), vec![ask_errand])
            }
        },
    }
}

fn show_replies(ui: &mut Ui, replies: &[(&str, Reply)]) -> Option<Reply> {
    let mut chosen = None;
    for &(text, reply) in replies.iter().chain(&[("Goodbye.", Reply::Leave)]) {
        if theme::focused_first(ui.button(RichText::new(text).size(14.0))).clicked() {
            chosen = Some(reply);
        }
    }
    if chosen.is_some() {
        // The focus goes back to the first of the next replies.
        ui.memory_mut(|memory| memory.stop_text_input());
    }
    chosen
}
