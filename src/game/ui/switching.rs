//! Opens and shuts panels by their keys, and pauses the world behind them.

use bevy::prelude::*;

use super::{Notice, map::MapScreen};
use crate::{
    game::{
        GameSystems, Journey,
        input::Keys,
        journey::{errands::LocalNews, pictures::Photographer},
        loading::LoadingState,
        panels::{MenuPage, Panels, Screen},
        save::SaveLocation,
        settings::{self, Action, Settings},
    },
    terrain::Calendar,
};

/// The actions that are dealt with here.
const ACTIONS: [Action; 7] = [
    Action::Help,
    Action::Workbench,
    Action::Fly,
    Action::Map,
    Action::Journal,
    Action::Photo,
    Action::Interact,
];

pub(super) fn plugin(has_title: bool) -> impl Plugin {
    move |app: &mut App| {
        let screen = has_title.then_some(Screen::Menu(MenuPage::Main));
        app.insert_resource(Panels { screen, is_at_title: has_title, ..default() });
        let is_ready = || resource_equals(LoadingState::Ready);
        let systems = (
            read_keys.pipe(switch_panels).run_if(is_ready()),
            pause,
            picture_the_save.run_if(is_ready()),
        );
        app.add_systems(
            Update,
            systems.chain().in_set(GameSystems::Apply).before(settings::apply_view_distance),
        );
    }
}

/// The actions whose keys went down, and whether Escape did. [`switch_panels`] cannot read them itself,
/// as [`Keys`] borrows the resources that it changes.
fn read_keys(keys: Keys) -> (Vec<Action>, bool) {
    (ACTIONS.into_iter().filter(|&action| keys.just_pressed(action)).collect(), keys.goes_back())
}

/// Opens or shuts each panel whose key was pressed. A click cancels rebinding.
fn switch_panels(
    In((actions, goes_back)): In<(Vec<Action>, bool)>,
    mut commands: Commands,
    (mut panels, mut settings, mut map): (ResMut<Panels>, ResMut<Settings>, ResMut<MapScreen>),
    (journey, news): (Res<Journey>, Res<LocalNews>),
    buttons: Res<ButtonInput<MouseButton>>,
) {
    for action in actions {
        let is_playing = panels.screen.is_none();
        // The hint for a panel has its action's name.
        settings.learned.insert(format!("{action:?}").to_lowercase());
        match action {
            Action::Help if is_playing => settings.controls = !settings.controls,
            Action::Workbench | Action::Fly if is_playing && journey.is_on => commands.trigger(Notice::info(
                "Flight and editing the world are for free roaming. The menu switches to it, and back.",
            )),
            Action::Workbench if is_playing => panels.workbench ^= true,
            Action::Map => panels.toggle(Screen::Map),
            Action::Journal => panels.toggle(Screen::Journal),
            Action::Photo => panels.toggle(Screen::Photo),
            Action::Interact if news.listener.is_some() || !is_playing => panels.toggle(Screen::Talk),
            _ => {}
        }
    }
    if goes_back {
        panels.go_back();
    }
    panels.workbench &= !journey.is_on;
    if buttons.just_pressed(MouseButton::Left) {
        panels.rebinding = None;
    }
    if panels.screen != Some(Screen::Map) {
        // It opens on the player next time.
        map.centre = None;
    }
}

/// Stops time while a screen asks for that. Behind the title, only the date stands still.
fn pause(panels: Res<Panels>, mut time: ResMut<Time<Virtual>>, calendar: ResMut<Calendar>) {
    if panels.pause_the_world() {
        time.pause();
    } else {
        time.unpause();
    }
    calendar.map_unchanged(|calendar| &mut calendar.is_running).set_if_neq(!panels.is_at_title);
}

/// Takes the save's picture when it first has a file, when the menu opens, and every few minutes.
fn picture_the_save(
    mut photographer: Photographer,
    (saves, panels, time): (Res<SaveLocation>, Res<Panels>, Res<Time>),
    mut last: Local<Option<(std::path::PathBuf, bool, u64)>>,
) {
    const INTERVAL_SECONDS: u64 = 180;
    let Some(file) = saves.file.as_ref().filter(|_| !panels.cover_the_view()) else { return };
    let is_in_menu = matches!(panels.screen, Some(Screen::Menu(_)));
    let now = (file.clone(), is_in_menu, time.elapsed().as_secs() / INTERVAL_SECONDS);
    if last.replace(now.clone()) != Some(now) {
        photographer.take(saves.folder.picture_of_save(file));
    }
}
