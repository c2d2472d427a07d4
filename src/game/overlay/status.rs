//! Where the player is, and how the game is running.

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::egui;

use crate::{
    game::player::Player,
    terrain::{BiomeLayout, Ground, Jobs, WorldPosition},
};

#[derive(SystemParam)]
pub(super) struct Status<'w, 's> {
    player: Single<'w, 's, &'static WorldPosition, With<Player>>,
    ground: Ground<'w, 's>,
    layout: Res<'w, BiomeLayout>,
    jobs: Res<'w, Jobs>,
    time: Res<'w, Time<Real>>,
}

impl Status<'_, '_> {
    pub fn show(&self, ui: &mut egui::Ui) {
        let (at, (waiting, running)) = (self.player.0, self.jobs.load());
        // Where there is ground, its layout is already solved.
        let biome = self.ground.at(at.xz()).map_or("", |_| self.layout.biome_at(at.xz()));
        let rows = [
            ("Position", format!("{:.0}, {:.0}, at {:.0} m", at.x, at.z, at.y)),
            ("Biome", biome.into()),
            ("Frame", format!("{:.1} ms", self.time.delta_secs() * 1e3)),
            ("Jobs", format!("{running} running, {waiting} waiting")),
        ];
        egui::Grid::new("status").show(ui, |ui| {
            for (name, value) in rows {
                ui.weak(name);
                ui.label(value);
                ui.end_row();
            }
        });
    }
}
