//! Hints at the foot of the screen. Each shows when it is of use, until it has been followed or seen enough.

use std::collections::HashMap;

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::{
    EguiContexts,
    egui::{self, Color32, RichText},
};

use super::theme;
use crate::{
    game::{
        Journey,
        discovery::Discoveries,
        input::Keys,
        journey::{
            camp,
            errands::{Listener, LocalNews},
        },
        player::{Gait, NearbyRoads, Player},
        settings::{Action, Settings},
    },
    terrain::{Calendar, Ground, LocalWeather, WorldPosition},
    world::errands::wording,
};

/// A hint is learned once it has shown for this many seconds in all.
const PATIENCE: f32 = 40.0;
const MAX_SHOWN: usize = 3;

struct Hint {
    /// What the settings remember it by. One with no name is a prompt, which always shows.
    name: &'static str,
    keys: String,
    text: &'static str,
    is_of_use: bool,
    is_followed: bool,
}

#[derive(SystemParam)]
pub(super) struct Situation<'w, 's> {
    player: Single<'w, 's, (&'static Player, &'static WorldPosition)>,
    keys: Keys<'w, 's>,
    ground: Ground<'w, 's>,
    calendar: Res<'w, Calendar>,
    journey: Res<'w, Journey>,
    discoveries: Res<'w, Discoveries>,
    news: Res<'w, LocalNews>,
    roads: Res<'w, NearbyRoads>,
}

impl Situation<'_, '_> {
    /// Every hint, the most pressing first.
    fn hints(&self) -> Vec<Hint> {
        let (player, feet) = *self.player;
        let [move_keys, look_keys, _] = self.keys.other_labels();
        let key = |action| self.keys.label(action);
        let is_walking = player.gait == Gait::Grounded && !player.is_mounted && !player.is_in_cave;
        let ahead =
            |metres: f32| self.ground.sample(feet.0.xz() + (player.forward() * metres).as_dvec2());
        let rise = |metres: f32| {
            ahead(metres).map_or(0.0, |there| there.surface_height() - feet.0.y as f32)
        };
        let has_water = ahead(4.0)
            .is_some_and(|there| there.water.is_some_and(|level| level - there.height > 0.5));
        let has_road = player.is_mounted && self.roads.onward(feet.0, player.forward()).is_some();
        let is = |gait| player.gait == gait;
        let is_under_water = is(Gait::Swimming) && rise(0.0) > 2.0;
        let listener = self.news.listener;

        let hint = |name, keys, text, is_of_use, is_followed| Hint {
            name,
            keys,
            text,
            is_of_use,
            is_followed,
        };
        let prompt = |action, text, is_of_use| hint("", key(action), text, is_of_use, false);
        vec![
            prompt(Action::Interact, "talk", listener == Some(Listener::Villager)),
            prompt(Action::Interact, "knock at a door", listener == Some(Listener::Door)),
            hint(
                "climbing",
                key(Action::Descend),
                "let go. Move toward the rock to go up.",
                is(Gait::Climbing),
                false,
            ),
            hint(
                "steering",
                move_keys.clone(),
                "steer. Slopes that face the wind lift you.",
                is(Gait::Gliding),
                false,
            ),
            hint(
                "descending",
                key(Action::Descend),
                "hold to come down steeply",
                is(Gait::Gliding),
                false,
            ),
            hint("folding", key(Action::Glider), "fold the glider", is(Gait::Gliding), false),
            prompt(
                Action::Glider,
                "open your glider",
                is(Gait::Airborne) && player.velocity.y < -14.0 && !player.is_in_cave,
            ),
            hint("surfacing", key(Action::Jump), "swim up", is_under_water, false),
            hint(
                "helm",
                move_keys.clone(),
                "row. On open water the sail goes up, unless you head into the wind.",
                is(Gait::Boating),
                false,
            ),
            hint("sailing", key(Action::Boat), "leave the boat", is(Gait::Boating), false),
            hint(
                "road",
                key(Action::Interact),
                "let the horse follow the road",
                has_road && !player.follows_road && listener.is_none(),
                false,
            ),
            hint(
                "reins",
                key(Action::Interact),
                "take the reins again",
                player.follows_road && listener.is_none(),
                false,
            ),
            hint(
                "gallop",
                key(Action::Sprint),
                "gallop",
                player.is_mounted,
                player.is_mounted && player.velocity.length() > 10.0,
            ),
            hint("dismount", key(Action::Horse), "get down", player.is_mounted, false),
            hint("move", move_keys.clone(), "walk", true, player.velocity.xz().length() > 1.0),
            hint("look", look_keys, "look around", true, self.keys.turning() != Vec2::ZERO),
            hint(
                "boat",
                key(Action::Boat),
                "launch your boat",
                has_water && !is_under_water && (is_walking || is(Gait::Swimming)),
                is(Gait::Boating),
            ),
            hint(
                "glider",
                key(Action::Glider),
                "leap, and open your glider",
                is_walking && rise(25.0) < -7.0,
                is(Gait::Gliding),
            ),
            hint(
                "climb",
                move_keys,
                "keep going into steep rock to climb it",
                is_walking && rise(4.0) > 4.0,
                is(Gait::Climbing),
            ),
            hint(
                "slide",
                key(Action::Descend),
                "hold to slide down",
                player.can_slide() && rise(6.0) < -3.0,
                is(Gait::Sliding),
            ),
            hint(
                "camp",
                key(Action::Camp),
                "camp until morning",
                is_walking && camp::is_time_to_camp(&self.calendar),
                self.keys.pressed(Action::Camp),
            ),
            hint("horse", key(Action::Horse), "call your horse", is_walking, player.is_mounted),
            hint(
                "sprint",
                key(Action::Sprint),
                "sprint",
                is_walking,
                self.keys.pressed(Action::Sprint),
            ),
            hint("journal", key(Action::Journal), "journal", !self.discoveries.0.is_empty(), false),
            hint("map", key(Action::Map), "map", true, false),
            hint("workbench", key(Action::Workbench), "edit the world", !self.journey.is_on, false),
            hint("fly", key(Action::Fly), "fly", !self.journey.is_on, is(Gait::Flying)),
        ]
    }
}

pub(super) fn show(
    mut commands: Commands,
    mut contexts: EguiContexts,
    situation: Situation,
    (settings, weather, time): (Res<Settings>, Res<LocalWeather>, Res<Time>),
    mut seconds_shown: Local<HashMap<&'static str, f32>>,
) -> Result {
    let mut shown = Vec::new();
    for hint in situation.hints() {
        let is_prompt = hint.name.is_empty();
        if !is_prompt && (!settings.hints || settings.learned.contains(hint.name)) {
            continue;
        }
        let seconds = seconds_shown.entry(hint.name).or_default();
        if !is_prompt && (hint.is_followed || *seconds > PATIENCE) {
            // `Keys` has borrowed the settings.
            commands.queue(move |world: &mut World| {
                world.resource_mut::<Settings>().learned.insert(hint.name.into());
            });
            *seconds = 0.0;
        } else if hint.is_of_use && shown.len() < MAX_SHOWN {
            // So that a slow machine's player has as long to read it.
            *seconds += time.delta_secs().min(0.1);
            shown.push((hint.keys, hint.text));
        }
    }

    let context = contexts.ctx_mut()?;
    let area = egui::Area::new("hints".into()).anchor(egui::Align2::LEFT_BOTTOM, [10.0, -10.0]);
    area.interactable(false).fade_in(false).show(context, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        let frame = egui::Frame::new()
            .fill(Color32::from_black_alpha(190))
            .corner_radius(6)
            .inner_margin(egui::vec2(8.0, 3.0));
        let mut row = |pairs: &[(String, &str)], size: f32| {
            frame.show(ui, |ui| {
                ui.horizontal(|ui| {
                    for (keys, text) in pairs {
                        ui.label(RichText::new(keys).color(theme::ACCENT).size(size));
                        ui.label(RichText::new(*text).color(Color32::WHITE).size(size));
                    }
                })
            });
        };
        if matches!(situation.player.0.gait, Gait::Gliding | Gait::Boating) {
            let upwind = -weather.conditions().wind.normalize_or(Vec2::X).as_dvec2();
            row(
                &[(
                    String::new(),
                    &format!("The wind is from the {}.", wording::compass_point(upwind)),
                )],
                13.0,
            );
        }
        if situation.keys.pressed(Action::Hurry) {
            let minutes = (60.0 * situation.calendar.hour()) as u32;
            row(&[(String::new(), &format!("{}:{:02}", minutes / 60, minutes % 60))], 20.0);
        }
        shown.chunks(1).for_each(|pair| row(pair, 15.0));
        if settings.hints {
            let [.., menu_key] = situation.keys.other_labels();
            row(&[(menu_key, "menu"), (situation.keys.label(Action::Help), "all controls")], 11.0);
        }
    });
    Ok(())
}
