//! The whole game, with its UI and saves, played by keys and a mouse but not drawn.

mod input;
mod journey;
mod map;
mod order;
mod pointer;
mod saving;
mod shaping;
mod soak;
mod workbench;

use std::{
    path::PathBuf,
    sync::{
        Mutex,
        mpsc::{self, Receiver},
    },
    time::Duration,
};

use bevy::{
    camera::RenderTargetInfo,
    input::{
        ButtonState, InputPlugin,
        keyboard::{Key, KeyboardInput},
    },
    math::{DVec2, DVec3},
    time::TimeUpdateStrategy,
    window::PrimaryWindow,
};

use super::{
    loading::LoadingState,
    play::{self, PlayOptions},
    player::Player,
    save::{FinalSave, SaveFolder, SaveManager},
    *,
};
use crate::{
    Quality, Recipe, World,
    terrain::{
        WorldPosition,
        tests::{headless_app, update_until},
    },
};

const WINDOW_SIZE: UVec2 = UVec2::new(1280, 720);
const FLAT_WORLD: &str = "(erosion: (enabled: false), sky: (horizon: 500),
    biomes: [(relief: (multiplier: 0, height_offset: 9), detail: (multiplier: 0))])";

/// Errors are counted for the whole process, so tests that log or count them take turns.
static ERROR_LOG: Mutex<()> = Mutex::new(());

struct TestGame {
    app: App,
    window: Entity,
    /// It holds the saves, and the recipe that the game watches.
    folder: tempfile::TempDir,
    final_saves: Receiver<FinalSave>,
}

/// An app with the game and its loading states, but no renderer or log.
fn headless_game(setup: Setup) -> App {
    let mut app = headless_app();
    app::add_game(&mut app, setup);
    app.add_plugins(loading::plugin);
    app
}

impl TestGame {
    /// Starts a game on the recipe `ron`, and waits for it to load. `assemble` makes an app that draws
    /// nothing.
    fn new(ron: &str, assemble: impl FnOnce(Setup) -> App) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let source = folder.path().join("world.ron");
        std::fs::write(&source, ron).unwrap();
        let world = World::new(Recipe::open(&source).unwrap()).unwrap();
        let mut app = assemble(Setup::new(world.into(), Quality::Low));
        app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(40)));
        app.add_plugins((InputPlugin, WindowPlugin::default())).init_asset::<Shader>();
        let mut manager = SaveManager::new(SaveFolder(folder.path().into()));
        let settings = manager.read_settings();
        let (sender, final_saves) = mpsc::channel();
        let send_final_save = Box::new(move |final_save| _ = sender.send(final_save));
        let session = PlayOptions {
            manager,
            source: Some(source),
            size: WINDOW_SIZE,
            quality: None,
            driver_quality: Quality::Low,
            has_title: false,
            on_exit: send_final_save,
        };
        play::add_session(&mut app, session, settings);
        app.finish();
        app.update();
        // A renderer would tell the UI's camera its target's size.
        let world = app.world_mut();
        world
            .query_filtered::<&mut Camera, With<Camera2d>>()
            .single_mut(world)
            .unwrap()
            .computed
            .target_info = Some(RenderTargetInfo { physical_size: WINDOW_SIZE, scale_factor: 1.0 });
        let window = world.query_filtered::<Entity, With<PrimaryWindow>>().single(world).unwrap();
        update_until(&mut app, |app| {
            *app.world().resource::<LoadingState>() == LoadingState::Ready
        });
        Self { app, window, folder, final_saves }
    }

    /// The recipe file that the game watches.
    fn source(&self) -> PathBuf {
        self.folder.path().join("world.ron")
    }

    fn run_frames(&mut self, frames: usize) {
        for _ in 0..frames {
            self.app.update();
        }
    }

    /// The only component of a type.
    fn single<C: Component<Mutability = bevy::ecs::component::Mutable>>(&mut self) -> Mut<'_, C> {
        let world = self.app.world_mut();
        world.query::<&mut C>().single_mut(world).unwrap()
    }

    /// The player's position, in world metres.
    fn feet(&mut self) -> DVec3 {
        let world = self.app.world_mut();
        world.query_filtered::<&WorldPosition, With<Player>>().single(world).unwrap().0
    }

    /// Presses or releases a key, which types `letter`.
    fn set_key(&mut self, (key_code, letter): (KeyCode, &str), state: ButtonState) {
        self.app.world_mut().write_message(KeyboardInput {
            key_code,
            logical_key: Key::Character(letter.into()),
            state,
            text: Some(letter.into()),
            repeat: false,
            window: self.window,
        });
    }

    /// Holds a key for some frames, and runs one more after its release.
    fn hold_key(&mut self, key: (KeyCode, &str), frames: usize) {
        self.set_key(key, ButtonState::Pressed);
        self.run_frames(frames);
        self.set_key(key, ButtonState::Released);
        self.run_frames(1);
    }
}
