//! Keeps the land out of sight until it is whole and its shaders are compiled.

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

use super::player::Player;
use crate::terrain::Progress;

#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum LoadingState {
    /// Nothing need be drawn yet.
    #[default]
    Streaming,
    /// The land must be drawn, for its shaders to be asked for, but it may have gaps.
    Compiling,
    Ready,
}

/// How many frames have been rendered since one had to wait for a pipeline.
#[derive(Resource, Clone, Default)]
struct CleanFrames(Arc<AtomicU32>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<LoadingState>().add_systems(First, advance);
    let frames = CleanFrames::default();
    if let Some(renderer) = app.get_sub_app_mut(RenderApp) {
        renderer
            .insert_resource(frames.clone())
            .add_systems(Render, count_frame.in_set(RenderSystems::Cleanup));
        app.insert_resource(frames)
            .add_systems(Last, wait_for_device.run_if(on_message::<AppExit>));
    }
}

fn count_frame(frames: Res<CleanFrames>, pipelines: Res<PipelineCache>) {
    match pipelines.waiting_pipelines().next() {
        Some(_) => frames.0.store(0, Ordering::Relaxed),
        None => _ = frames.0.fetch_add(1, Ordering::Relaxed),
    }
}

fn advance(
    mut loading_state: ResMut<LoadingState>,
    progress: Res<Progress>,
    frames: Option<Res<CleanFrames>>,
    // A player gets a figure once it stands on the ground.
    unsettled: Query<(), (With<Player>, Without<Children>)>,
) {
    // If the ground under the player has failed, it never will.
    match *loading_state {
        LoadingState::Streaming
            if progress.is_whole && (unsettled.is_empty() || progress.failed_jobs > 0) =>
        {
            frames.inspect(|frames| frames.0.store(0, Ordering::Relaxed));
            *loading_state = LoadingState::Compiling;
        }
        LoadingState::Compiling
            if frames.is_none_or(|frames| frames.0.load(Ordering::Relaxed) >= 2) =>
        {
            *loading_state = LoadingState::Ready
        }
        _ => {}
    }
}

/// A software driver crashes if the process ends while it is drawing.
fn wait_for_device(device: Res<RenderDevice>) {
    _ = device.poll(PollType::wait_indefinitely());
}
