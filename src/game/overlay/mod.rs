//! Everything drawn with egui: the loading screen, the controls, and the workbench.

mod controls;
mod fields;
mod loading;
mod notices;
mod status;
mod workbench;

use bevy::prelude::*;
use bevy_egui::{EguiPlugin, EguiPrimaryContextPass};
pub(super) use notices::Notice;

use super::{
    input::{Action, Keys},
    readiness::Readiness,
};

/// Which panels are open.
#[derive(Resource)]
pub(super) struct Panels {
    controls: bool,
    workbench: bool,
}

impl Panels {
    pub fn need_pointer(&self) -> bool {
        self.workbench
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((EguiPlugin::default(), notices::plugin, workbench::plugin));
    app.insert_resource(Panels { controls: true, workbench: false }).add_systems(Update, toggle);
    let is_ready = || resource_equals(Readiness::Ready);
    let in_game = (
        workbench::show.run_if(|panels: Res<Panels>| panels.workbench),
        controls::show.run_if(|panels: Res<Panels>| panels.controls),
    );
    app.add_systems(
        EguiPrimaryContextPass,
        (loading::show.run_if(not(is_ready())), in_game.chain().run_if(is_ready()), notices::show)
            .chain(),
    );
}

fn toggle(mut panels: ResMut<Panels>, keys: Keys) {
    panels.controls ^= keys.tapped(Action::Help);
    panels.workbench ^= keys.tapped(Action::Workbench);
}
