//! Saves the game and the settings: every so often, and on the way out.

use std::{path::PathBuf, sync::Arc, time::Duration};

use bevy::{prelude::*, time::common_conditions::on_real_timer, window::ExitSystems};

use super::{Save, SaveError, SaveManager};
use crate::{
    game::{
        Look,
        discovery::{Discoveries, Discovery},
        loading::LoadingState,
        player::{Gait, Player},
        running_world::{LeavingWorld, RecipeFile},
        settings::Settings,
        time_of_day::Clock,
        ui::Notice,
    },
    recipe::FORMAT,
    terrain::{BackgroundTasks, Terrain, WorldPosition},
};

const INTERVAL: Duration = Duration::from_secs(20);

/// How the game ended.
pub(crate) struct Departure {
    pub save: Save,
    /// Where that is on disk, if it is.
    pub path: Option<PathBuf>,
    pub saved: Result<(), SaveError>,
}

/// Told how the game ended. The process may end straight after, before `App::run` returns.
pub(crate) type OnDeparture = Box<dyn FnOnce(Departure) + Send + Sync>;

/// Saves the game when asked, and when it is dropped.
///
/// Cmd-Q on macOS sends no `AppExit`: Bevy drops the app's resources, and the process ends. So this
/// keeps a copy of all that a save needs.
#[derive(Resource)]
struct Autosave {
    manager: SaveManager,
    /// `None` until there is a player.
    latest: Option<Snapshot>,
    on_departure: Option<OnDeparture>,
}

/// The game as it stood at the end of the last frame.
struct Snapshot {
    position: bevy::math::DVec3,
    is_flying: bool,
    is_in_cave: bool,
    look: Look,
    hour: f32,
    discovered: Arc<[Discovery]>,
    source: Option<PathBuf>,
    world: Arc<crate::World>,
    settings: Settings,
}

impl Snapshot {
    fn save(&self) -> Save {
        Save {
            format: FORMAT,
            at: self.position.xz().into(),
            flying_at: self.is_flying.then_some(self.position.y),
            underground: self.is_in_cave,
            look: self.look,
            hour: self.hour,
            discovered: self.discovered.to_vec(),
            source: self.source.clone(),
            heightmaps: self.world.fingerprints().clone(),
            recipe: self.world.record(),
        }
    }
}

impl Autosave {
    fn save_in_background(&mut self, tasks: &mut BackgroundTasks) {
        let Some(latest) = &self.latest else { return };
        let write = self.manager.writing(latest.save(), &latest.settings);
        tasks.spawn(move || {
            let failure = write().err().map(Notice::problem);
            move |world: &mut World| {
                if let Some(notice) = failure {
                    world.trigger(notice);
                }
            }
        });
    }

    /// Saves for the last time, on this thread.
    fn depart(&mut self) {
        let Some(latest) = &self.latest else { return };
        let Some(on_departure) = self.on_departure.take() else { return };
        let save = latest.save();
        let saved = self.manager.writing(save.clone(), &latest.settings)();
        on_departure(Departure {
            save,
            path: self.manager.slot().filter(|_| saved.is_ok()),
            saved,
        });
        self.manager.leave_slot();
        self.latest = None;
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        self.depart();
    }
}

pub(crate) fn keep(app: &mut App, manager: SaveManager, on_departure: OnDeparture) {
    let is_ready = || resource_equals(LoadingState::Ready);
    let is_due =
        on_real_timer(INTERVAL).or_eager(resource_changed::<LoadingState>).and_then(is_ready());
    let depart = |mut autosave: ResMut<Autosave>| autosave.depart();
    let systems = (
        take_snapshot,
        report.run_if(is_ready()),
        save_in_passing.run_if(is_due),
        depart.run_if(on_message::<AppExit>),
    );
    app.insert_resource(Autosave { manager, latest: None, on_departure: Some(on_departure) })
        .add_observer(start_new_save)
        .add_systems(Last, systems.chain().after(ExitSystems));
}

/// Closes the save of the world that is being left, so that the next one does not overwrite it.
fn start_new_save(
    _: On<LeavingWorld>,
    mut autosave: ResMut<Autosave>,
    mut tasks: ResMut<BackgroundTasks>,
) {
    if autosave.manager.slot().is_some() {
        autosave.save_in_background(&mut tasks);
        autosave.manager.leave_slot();
    }
}

fn take_snapshot(
    mut autosave: ResMut<Autosave>,
    (player, look): (Single<(&Player, &WorldPosition)>, Single<&Look>),
    (clock, discoveries, settings): (Res<Clock>, Res<Discoveries>, Res<Settings>),
    (terrain, recipe_file): (Res<Terrain>, Res<RecipeFile>),
) {
    if autosave.on_departure.is_none() {
        return;
    }
    let (player, position) = *player;
    // There may be thousands, so they are copied only when they change.
    let unchanged = autosave.latest.take().filter(|_| !discoveries.is_changed());
    autosave.latest = Some(Snapshot {
        position: position.0,
        is_flying: player.gait == Gait::Flying,
        is_in_cave: player.is_in_cave,
        look: **look,
        hour: clock.hour,
        discovered: unchanged.map_or_else(|| discoveries.0[..].into(), |last| last.discovered),
        // A save cannot hold a path that is not Unicode.
        source: recipe_file.0.clone().filter(|path| path.to_str().is_some()),
        world: terrain.world.clone(),
        settings: settings.clone(),
    });
}

fn save_in_passing(mut autosave: ResMut<Autosave>, mut tasks: ResMut<BackgroundTasks>) {
    autosave.save_in_background(&mut tasks);
}

fn report(mut commands: Commands, mut autosave: ResMut<Autosave>) {
    for problem in autosave.manager.problems.drain(..) {
        commands.trigger(Notice::problem(problem));
    }
}
