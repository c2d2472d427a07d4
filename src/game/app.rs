//! Assembles a Bevy app around the game: logging, thread pools, and a window or none.

use std::{sync::Arc, time::Duration};

use avian3d::PhysicsPlugins;
use bevy::{
    app::{ScheduleRunnerPlugin, TaskPoolOptions, TaskPoolThreadAssignmentPolicy},
    camera::CameraPlugin,
    ecs::schedule::SingleThreadedExecutor,
    log::{DEFAULT_FILTER, Level, LogPlugin},
    mesh::MeshPlugin,
    prelude::*,
    render::{
        RenderPlugin, pipelined_rendering::PipelinedRenderingPlugin, render_resource::TextureFormat,
    },
    window::ExitCondition,
    winit::WinitPlugin,
};

use super::{Setup, camera::OffscreenTarget, draw_order, error_count, loading};
use crate::terrain::TerrainPlugin;

/// An app with no window runs at up to 60 frames a second.
const FRAME_TIME: Duration = Duration::from_micros(16_667);

/// Where frames are drawn. Sizes are in pixels.
#[derive(Clone, Copy)]
pub(super) enum Output {
    Window(UVec2),
    /// An image, which is the [`OffscreenTarget`].
    Offscreen(UVec2),
    /// Nothing is drawn. Everything runs but the GPU's work.
    Headless,
}

/// Makes an app with the terrain and a camera. The caller adds a player or a free camera, and runs it.
pub(super) fn build(setup: Setup, output: Output) -> App {
    let mut app = App::new();
    app.add_plugins(LogPlugin {
        level: Level::WARN,
        // These warn of software drivers, and of features that the game does not use.
        filter: format!(
            "{DEFAULT_FILTER},bevy_render=error,bevy_egui=error,bevy_pbr=error,bevy_winit=error,winit=error"
        ),
        custom_layer: error_count::log_layer,
        ..default()
    });
    add_engine(&mut app, output, task_pools(setup.threads));
    add_game(&mut app, setup);
    app.add_plugins((loading::plugin, draw_order::plugin));
    app
}

/// Adds those of Bevy's own plugins that `output` needs, apart from logging.
fn add_engine(app: &mut App, output: Output, pools: TaskPoolPlugin) {
    let runner = ScheduleRunnerPlugin::run_loop(FRAME_TIME);
    let default_plugins = || DefaultPlugins.build().disable::<LogPlugin>();
    match output {
        Output::Window(size) => {
            let window = Window { title: "Landloom".into(), resolution: size.into(), ..default() };
            let one_window = WindowPlugin { primary_window: Some(window), ..default() };
            app.add_plugins(default_plugins().set(pools).set(one_window));
        }
        Output::Offscreen(size) => {
            let no_window = WindowPlugin {
                primary_window: None,
                exit_condition: ExitCondition::DontExit,
                ..default()
            };
            let renderer = RenderPlugin { synchronous_pipeline_compilation: true, ..default() };
            let plugins = default_plugins().set(pools).set(no_window).set(renderer).add(runner);
            app.add_plugins(plugins.disable::<WinitPlugin>().disable::<PipelinedRenderingPlugin>());
            let image =
                Image::new_target_texture(size.x, size.y, TextureFormat::Rgba8UnormSrgb, None);
            let target = OffscreenTarget(app.world_mut().add_asset(image).into());
            app.insert_resource(target);
        }
        Output::Headless => {
            app.add_plugins((
                MinimalPlugins.set(pools).set(runner),
                TransformPlugin,
                AssetPlugin::default(),
            ));
            // These compute visibility, so that what would be in view is known.
            app.add_plugins((MeshPlugin, CameraPlugin));
        }
    }
}

/// Adds physics, the terrain and the game's core to an app that has Bevy's own plugins.
pub(super) fn add_game(app: &mut App, setup: Setup) {
    // Physics steps with every frame, so that colliders are in place as soon as the origin moves.
    app.add_plugins((
        PhysicsPlugins::new(PostUpdate),
        TerrainPlugin::new(setup.world.clone()).with_quality(setup.quality),
    ));
    app.insert_resource(setup).add_plugins(super::plugin);
    // `PostUpdate`'s systems are short, and the other cores are busy making land.
    app.edit_schedule(PostUpdate, |schedule| {
        schedule.set_executor(SingleThreadedExecutor::new());
    });
}

/// Sizes Bevy's thread pools. The async compute pool generates the land, so it gets `threads`, or else
/// nearly every core. Bevy would give it a quarter of them.
fn task_pools(threads: Option<usize>) -> TaskPoolPlugin {
    let cores = bevy::tasks::available_parallelism();
    let exactly = |threads| TaskPoolThreadAssignmentPolicy {
        min_threads: threads,
        max_threads: threads,
        percent: 1.0,
        on_thread_spawn: None,
        on_thread_destroy: None,
    };
    // With few cores, one more thread has work to do while another waits for an erosion tile.
    let generator_threads = threads.unwrap_or(if cores <= 2 { cores + 1 } else { cores - 1 });
    let task_pool_options = TaskPoolOptions {
        io: exactly(1),
        async_compute: TaskPoolThreadAssignmentPolicy {
            on_thread_spawn: Some(Arc::new(use_batch_scheduling)),
            ..exactly(generator_threads)
        },
        compute: exactly(cores.div_ceil(2)),
        ..default()
    };
    TaskPoolPlugin { task_pool_options }
}

/// On Linux, gives the calling thread the `SCHED_BATCH` policy. Otherwise a worker that the main thread
/// wakes could take over its core, in the middle of a frame.
fn use_batch_scheduling() {
    #[cfg(target_os = "linux")]
    {
        use thread_priority::*;
        /// On the crate's scale of 0 to 99, this is a niceness of zero.
        const NORMAL_PRIORITY: u8 = 48;
        let priority = ThreadPriority::try_from(NORMAL_PRIORITY).expect("it is on the scale");
        let batch = ThreadSchedulePolicy::Normal(NormalThreadSchedulePolicy::Batch);
        // If it is refused, frames are only less even.
        _ = set_thread_priority_and_policy(thread_native_id(), priority, batch);
    }
}
