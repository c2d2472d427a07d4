//! Tracks loading: first the land in view is generated, and then its shaders are compiled.

use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering},
};

use bevy::{
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems,
        render_resource::{PipelineCache, PollType},
        renderer::RenderDevice,
    },
};

use super::player::{Arrival, AwaitingGround, Player};
use crate::terrain::Progress;

/// How far start-up has got. It goes back only when another game is opened.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum LoadingState {
    /// The land is being generated. Nothing need be drawn yet.
    #[default]
    Streaming,
    /// The land must be drawn so that its pipelines get compiled, but the picture may have gaps.
    Compiling,
    /// The view is complete, and the player may move.
    Ready,
}

/// How many frames have been rendered since a pipeline was last waiting to be compiled. The main world
/// and the render world share it.
#[derive(Resource, Clone, Default)]
struct FramesSinceCompile(Arc<AtomicU32>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<LoadingState>().add_systems(First, update_loading_state);
    let frames = FramesSinceCompile::default();
    if let Some(renderer) = app.get_sub_app_mut(RenderApp) {
        renderer
            .insert_resource(frames.clone())
            .add_systems(Render, count_frames_since_compile.in_set(RenderSystems::Cleanup));
        app.insert_resource(frames).add_systems(Last, wait_for_gpu.run_if(on_message::<AppExit>));
    }
}

/// Adds one to the count, or resets it if a pipeline is still waiting.
fn count_frames_since_compile(frames: Res<FramesSinceCompile>, pipelines: Res<PipelineCache>) {
    if pipelines.waiting_pipelines().next().is_some() {
        frames.0.store(0, Ordering::Relaxed);
    } else {
        frames.0.fetch_add(1, Ordering::Relaxed);
    }
}

/// Moves on to the next state once this one's work is done. Without a renderer, nothing is compiled.
fn update_loading_state(
    mut loading_state: ResMut<LoadingState>,
    progress: Res<Progress>,
    frames: Option<Res<FramesSinceCompile>>,
    // A player's children are the traveller's model, which is added once they stand on the ground.
    unready_players: Query<(), (With<Player>, Or<(Without<Children>, With<AwaitingGround>)>)>,
    arrival: Option<Res<Arrival>>,
) {
    /// Compiling is over after this many frames in a row with no pipeline waiting.
    const QUIET_FRAMES: u32 = 2;
    match *loading_state {
        LoadingState::Streaming => {
            // If the job for the ground under the player has failed, they will never stand on it.
            let awaits_player = !unready_players.is_empty() && progress.failed_jobs == 0;
            if progress.is_whole && !awaits_player && arrival.is_none() {
                if let Some(frames) = frames {
                    frames.0.store(0, Ordering::Relaxed);
                }
                *loading_state = LoadingState::Compiling;
            }
        }
        LoadingState::Compiling => {
            if frames.is_none_or(|frames| frames.0.load(Ordering::Relaxed) >= QUIET_FRAMES) {
                *loading_state = LoadingState::Ready;
            }
        }
        LoadingState::Ready => {}
    }
}

/// Blocks until the GPU is idle. A software driver crashes if the process ends while it is drawing.
fn wait_for_gpu(device: Res<RenderDevice>) {
    _ = device.poll(PollType::wait_indefinitely());
}
