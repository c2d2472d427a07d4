//! Opens a save, or begins a journey, in the running game's place.

use std::{path::PathBuf, sync::Arc};

use bevy::prelude::*;

use super::{
    SaveManager,
    autosave::{Autosave, SaveLocation},
};
use crate::{
    Recipe,
    game::{
        Look, Setup,
        discovery::Discoveries,
        journey::record::Journey,
        loading::LoadingState,
        player::{Arrival, Travel},
        running_world::{GameOpened, LeavingWorld},
        ui::Notice,
    },
    terrain::{BackgroundTasks, Calendar, LocalWeather, Terrain},
};

/// Trigger it to leave the running game, which is saved, for another.
#[derive(Event, Clone)]
pub(in crate::game) enum OpenGame {
    Saved(PathBuf),
    New { recipe: Box<Recipe>, is_journey: bool },
}

/// Triggered when that other game could not be opened. The running one goes on.
#[derive(Event)]
pub(in crate::game) struct OpeningFailed;

type Failure = Box<dyn std::error::Error + Send + Sync>;

/// Reads the game and makes its world in the background, and then installs it.
pub(in crate::game) fn open_game(
    request: On<OpenGame>,
    (saves, terrain): (Res<SaveLocation>, Res<Terrain>),
    mut tasks: ResMut<BackgroundTasks>,
) {
    let request = request.event().clone();
    let blank = Setup::new(terrain.world.clone(), terrain.quality);
    let mut manager = SaveManager::new(saves.folder.clone());
    tasks.spawn(move || {
        let prepared = prepare(request, blank, &mut manager);
        move |game: &mut World| match prepared {
            Ok((setup, source)) => install(game, setup, source, manager),
            Err(error) => {
                game.trigger(Notice::error(error));
                game.trigger(OpeningFailed);
            }
        }
    });
}

/// What the game starts with, and the recipe file that it watches.
fn prepare(
    request: OpenGame,
    blank: Setup,
    manager: &mut SaveManager,
) -> Result<(Setup, Option<PathBuf>), Failure> {
    match request {
        OpenGame::Saved(path) => {
            let save = manager
                .resume(&path)?
                .ok_or_else(|| format!("{} is a recipe, not a save", path.display()))?;
            let source = save.source.clone();
            Ok((manager.restore(save, blank)?, source))
        }
        OpenGame::New { recipe, is_journey } => {
            let world = Arc::new(crate::World::new(*recipe)?);
            let start = world.start();
            let setup = Setup {
                world,
                at: Some(start.position),
                look: Some(Look::toward(start.facing)),
                journey: if is_journey { Journey::begin() } else { Journey::default() },
                ..blank
            };
            Ok((setup, None))
        }
    }
}

fn install(game: &mut World, setup: Setup, source: Option<PathBuf>, manager: SaveManager) {
    game.trigger(LeavingWorld);
    game.resource_mut::<Autosave>().manager.take_over(manager);
    game.resource_mut::<Terrain>().set_world(setup.world.clone());
    game.resource_mut::<LocalWeather>().held = None;
    let mut calendar = game.resource_mut::<Calendar>();
    calendar.date = setup.day;
    calendar.set_hour(setup.hour.unwrap_or(Setup::MORNING));

    let look = setup.look.unwrap_or_default();
    game.trigger(Travel { to: setup.at.unwrap_or_default(), facing: Some(look.along_ground()) });
    for mut own in game.query::<&mut Look>().iter_mut(game) {
        *own = look;
    }
    game.insert_resource(Arrival::new(&setup));
    game.insert_resource(Discoveries(setup.discovered));
    game.insert_resource(setup.journey);
    game.insert_resource(setup.chart);
    game.insert_resource(LoadingState::Streaming);
    game.trigger(GameOpened(source));
}
