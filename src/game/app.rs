//! Assembles a Bevy app around the game.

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

use super::{Setup, camera::Screen, draw_order, error_count, loading};
use crate::terrain::TerrainPlugin;

const FRAME: Duration = Duration::from_micros(16_667);

/// Where frames go.
#[derive(Clone, Copy)]
pub(super) enum Output {
    Window(UVec2),
    Picture(UVec2),
    /// Everything runs but the GPU's work.
    Nowhere,
}

pub(super) fn build(setup: Setup, output: Output) -> App {
    let mut app = App::new();
    app.add_plugins(LogPlugin {
        level: Level::WARN,
        // These warn of software drivers, and of features that the game does not use.
        filter: format!(
            "{DEFAULT_FILTER},bevy_render=error,bevy_egui=error,bevy_pbr=error,bevy_winit=error,winit=error"
        ),
        custom_layer: error_count::counter,
        ..default()
    });
    let (pools, runner) = (task_pools(setup.threads), ScheduleRunnerPlugin::run_loop(FRAME));
    let renderer = || DefaultPlugins.build().disable::<LogPlugin>();
    match output {
        Output::Window(size) => {
            let window = Window { title: "Landloom".into(), resolution: size.into(), ..default() };
            app.add_plugins(
                renderer()
                    .set(pools)
                    .set(WindowPlugin { primary_window: Some(window), ..default() }),
            );
        }
        Output::Picture(size) => {
            let no_window = WindowPlugin {
                primary_window: None,
                exit_condition: ExitCondition::DontExit,
                ..default()
            };
            let waiting = RenderPlugin { synchronous_pipeline_compilation: true, ..default() };
            let plugins = renderer().set(pools).set(no_window).set(waiting).add(runner);
            app.add_plugins(plugins.disable::<WinitPlugin>().disable::<PipelinedRenderingPlugin>());
            let picture =
                Image::new_target_texture(size.x, size.y, TextureFormat::Rgba8UnormSrgb, None);
            let screen = Screen(app.world_mut().add_asset(picture).into());
            app.insert_resource(screen);
        }
        Output::Nowhere => {
            app.add_plugins((
                MinimalPlugins.set(pools).set(runner),
                TransformPlugin,
                AssetPlugin::default(),
            ));
            // They decide what would be in view.
            app.add_plugins((MeshPlugin, CameraPlugin));
        }
    }
    add_game(&mut app, setup);
    app.add_plugins((loading::plugin, draw_order::plugin));
    app
}

pub(super) fn add_game(app: &mut App, setup: Setup) {
    // Physics steps with every frame, so that colliders are in place as soon as the origin moves.
    app.add_plugins((
        PhysicsPlugins::new(PostUpdate),
        TerrainPlugin::new(setup.world.clone()).with_quality(setup.quality),
    ));
    app.insert_resource(setup).add_plugins(super::plugin);
    // Its systems are short, and the other cores are busy making land.
    app.edit_schedule(PostUpdate, |schedule| {
        schedule.set_executor(SingleThreadedExecutor::new());
    });
}

/// Bevy would give a quarter of the cores to the pool that makes the land.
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
    let makers = threads.unwrap_or(if cores <= 2 { cores + 1 } else { cores - 1 });
    let task_pool_options = TaskPoolOptions {
        io: exactly(1),
        async_compute: TaskPoolThreadAssignmentPolicy {
            on_thread_spawn: Some(Arc::new(never_interrupt)),
            ..exactly(makers)
        },
        compute: exactly(cores.div_ceil(2)),
        ..default()
    };
    TaskPoolPlugin { task_pool_options }
}

/// Linux would let a worker that the main thread wakes take over its core, in the middle of a frame.
fn never_interrupt() {
    #[cfg(target_os = "linux")]
    {
        use thread_priority::*;
        /// On its scale of 0 to 99, this is a niceness of zero.
        const USUAL: u8 = 48;
        let usual = ThreadPriority::try_from(USUAL).expect("it is on the scale");
        let batch = ThreadSchedulePolicy::Normal(NormalThreadSchedulePolicy::Batch);
        // If it is refused, frames are only less even.
        _ = set_thread_priority_and_policy(thread_native_id(), usual, batch);
    }
}
