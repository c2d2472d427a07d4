//! Saves the game and the settings: at intervals, at each step of a journey, on leaving a world, and on exit.

use std::{path::PathBuf, sync::Arc, time::Duration};

use bevy::{prelude::*, time::common_conditions::on_real_timer, window::ExitSystems};

use super::{Save, SaveError, SaveFolder, SaveManager};
use crate::{
    game::{
        Look,
        discovery::{Discoveries, Discovery},
        journey::{chart::Chart, record::Journey},
        loading::LoadingState,
        player::{Gait, Gear, Player},
        running_world::{LeavingWorld, RecipeFile},
        settings::Settings,
        ui::Notice,
    },
    recipe::FORMAT,
    terrain::{BackgroundTasks, Calendar, Terrain, WorldPosition},
};

const AUTOSAVE_INTERVAL: Duration = Duration::from_secs(20);

/// The game's last save, and whether it was written.
pub(crate) struct FinalSave {
    pub save: Save,
    /// The file that holds it, unless writing failed.
    pub path: Option<PathBuf>,
    pub saved: Result<(), SaveError>,
}

/// Called after the last save. The process may end straight after, before `App::run` returns.
pub(crate) type OnFinalSave = Box<dyn FnOnce(FinalSave) + Send + Sync>;

/// Where games are saved, and the file of the running one once it has one.
#[derive(Resource)]
pub(in crate::game) struct SaveLocation {
    pub folder: SaveFolder,
    pub file: Option<PathBuf>,
}

/// Saves the game when asked, and when it is dropped.
///
/// Cmd-Q on macOS sends no `AppExit`: Bevy drops the app's resources, and the process ends. So this
/// keeps a copy of all that a save needs.
#[derive(Resource)]
pub(super) struct Autosave {
    pub manager: SaveManager,
    /// `None` until there is a player.
    latest: Option<Snapshot>,
    on_exit: Option<OnFinalSave>,
}

/// The game as it stood at the end of the last frame.
struct Snapshot {
    position: bevy::math::DVec3,
    is_flying: bool,
    gear: Option<Gear>,
    is_in_cave: bool,
    look: Look,
    calendar: Calendar,
    discovered: Arc<[Discovery]>,
    journey: Arc<Journey>,
    chart: Arc<Chart>,
    source: Option<PathBuf>,
    world: Arc<crate::World>,
    settings: Settings,
}

impl Snapshot {
    fn to_save(&self) -> Save {
        Save {
            format: FORMAT,
            at: self.position.xz().into(),
            flying_at: self.is_flying.then_some(self.position.y),
            underground: self.is_in_cave,
            look: self.look,
            day: self.calendar.date.floor() as i64,
            hour: self.calendar.hour(),
            discovered: self.discovered.to_vec(),
            journey: Journey {
                gear: self.gear.or(self.journey.gear),
                ..Journey::clone(&self.journey)
            },
            chart: Chart::clone(&self.chart),
            source: self.source.clone(),
            heightmaps: self.world.fingerprints(),
            recipe: self.world.recipe_with_journal(),
        }
    }
}

impl Autosave {
    /// Writes the latest snapshot on another thread. A failure is shown as a notice.
    fn save_in_background(&mut self, tasks: &mut BackgroundTasks) {
        let Some(latest) = &self.latest else { return };
        let write = self.manager.write_job(latest.to_save(), &latest.settings);
        tasks.spawn(move || {
            let failure = write().err().map(Notice::error);
            move |world: &mut World| {
                if let Some(notice) = failure {
                    world.trigger(notice);
                }
            }
        });
    }

    /// Writes the latest snapshot on this thread, calls `on_exit` and unlocks the file. A second call does
    /// nothing.
    fn save_on_exit(&mut self) {
        let Some(latest) = &self.latest else { return };
        let Some(on_exit) = self.on_exit.take() else { return };
        let save = latest.to_save();
        let saved = self.manager.write_job(save.clone(), &latest.settings)();
        on_exit(FinalSave {
            save,
            path: self.manager.slot_path().filter(|_| saved.is_ok()),
            saved,
        });
        self.manager.leave_slot();
        self.latest = None;
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        self.save_on_exit();
    }
}

/// Has the app save when loading ends, at intervals after that, and on exit.
pub(in crate::game) fn add_autosave(app: &mut App, manager: SaveManager, on_exit: OnFinalSave) {
    let is_ready = || resource_equals(LoadingState::Ready);
    let is_due = on_real_timer(AUTOSAVE_INTERVAL)
        .or_eager(resource_changed::<LoadingState>)
        .or_eager(resource_changed::<Journey>)
        .or_eager(resource_changed::<Discoveries>)
        .and_then(is_ready());
    let save_on_exit = |mut autosave: ResMut<Autosave>| autosave.save_on_exit();
    let systems = (
        take_snapshot,
        show_problems.run_if(is_ready()),
        autosave_now.run_if(is_due),
        save_on_exit.run_if(on_message::<AppExit>),
        publish_location,
    );
    app.insert_resource(SaveLocation {
        folder: manager.save_folder.clone(),
        file: manager.slot_path(),
    });
    app.insert_resource(Autosave { manager, latest: None, on_exit: Some(on_exit) })
        .add_observer(start_new_save)
        .add_systems(Last, systems.chain().after(ExitSystems));
}

fn publish_location(autosave: Res<Autosave>, mut location: ResMut<SaveLocation>) {
    location.file = autosave.manager.slot_path();
}

/// Saves the world that is being left and closes its file, so that the next world does not overwrite it.
fn start_new_save(
    _: On<LeavingWorld>,
    mut autosave: ResMut<Autosave>,
    mut tasks: ResMut<BackgroundTasks>,
) {
    if autosave.manager.slot_path().is_some() {
        autosave.save_in_background(&mut tasks);
        autosave.manager.leave_slot();
    }
}

/// Copies all that a save needs into [`Autosave`]. It runs every frame.
fn take_snapshot(
    mut autosave: ResMut<Autosave>,
    player: Single<(&Player, &WorldPosition)>,
    look: Single<&Look>,
    (calendar, discoveries, settings): (Res<Calendar>, Res<Discoveries>, Res<Settings>),
    (terrain, recipe_file): (Res<Terrain>, Res<RecipeFile>),
    (journey, chart): (Res<Journey>, Res<Chart>),
) {
    // The last save has been made.
    if autosave.on_exit.is_none() {
        return;
    }
    let (player, position) = *player;
    // These may be large, so they are copied only when they change.
    let last = autosave.latest.take();
    let unchanged = |is_changed: bool| last.as_ref().filter(|_| !is_changed);
    autosave.latest = Some(Snapshot {
        position: position.0,
        is_flying: matches!(player.gait, Gait::Flying | Gait::Gliding),
        gear: player.gear(),
        is_in_cave: player.is_in_cave,
        look: **look,
        calendar: calendar.clone(),
        discovered: unchanged(discoveries.is_changed())
            .map_or_else(|| discoveries.0[..].into(), |last| last.discovered.clone()),
        journey: unchanged(journey.is_changed())
            .map_or_else(|| journey.clone().into(), |last| last.journey.clone()),
        chart: unchanged(chart.is_changed())
            .map_or_else(|| chart.clone().into(), |last| last.chart.clone()),
        // A save cannot hold a path that is not Unicode.
        source: recipe_file.0.clone().filter(|path| path.to_str().is_some()),
        world: terrain.world.clone(),
        settings: settings.clone(),
    });
}

/// Starts writing the latest snapshot in the background.
fn autosave_now(mut autosave: ResMut<Autosave>, mut tasks: ResMut<BackgroundTasks>) {
    autosave.save_in_background(&mut tasks);
}

/// Shows the save manager's warnings as notices.
fn show_problems(mut commands: Commands, mut autosave: ResMut<Autosave>) {
    for problem in autosave.manager.problems.drain(..) {
        commands.trigger(Notice::error(problem));
    }
}
