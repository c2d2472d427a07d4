//! Takes a tour's measurements: start-up times, frame times, memory, and gaps in the ground.

use std::time::Instant;

use bevy::{
    app::MainScheduleOrder, ecs::schedule::ScheduleLabel, prelude::*,
    render::renderer::RenderAdapterInfo,
};
use serde::Serialize;

use super::{
    draw_calls::DrawCounts,
    gpu_time::GpuTimes,
    stopwatch::{Stopwatch, percentile},
};
use crate::{
    game::{error_count, loading::LoadingState},
    mesh::{ChunkKey, lod_selection::covers_exactly_once},
    terrain::{
        Coverage, MaterialCount, Progress, Terrain, TerrainSystems, TriangleCount, WorldPosition,
    },
};

/// A tour's figures, which are printed as JSON. `docs/performance.md` says what each means.
#[derive(Serialize, Default, Clone)]
pub(crate) struct Report {
    first_ground_s: Option<f64>,
    full_view_s: Option<f64>,
    view_m: f64,
    frame_ms_p99: f64,
    terrain_ms_p99: f64,
    terrain_ms_max: f64,
    holes: usize,
    late: f64,
    triangles_max: usize,
    materials_max: usize,
    rss_mb_peak: usize,
    errors: usize,
    frames: usize,
    frames_per_s: f64,
    #[serde(flatten)]
    rendered: Option<RenderReport>,
}

/// The figures that only a tour with a renderer has.
#[derive(Serialize, Default, Clone)]
struct RenderReport {
    playable_s: Option<f64>,
    draws_max: usize,
    batches_max: usize,
    /// Only on an adapter with timestamps.
    gpu_ms_p50: Option<f64>,
    gpu_ms_p99: Option<f64>,
    adapter: String,
}

/// What has been measured of a tour so far.
#[derive(Resource)]
pub(super) struct Measurements {
    /// When the process started.
    launched: Instant,
    /// The figures that build up frame by frame. [`Self::report`] adds the rest.
    so_far: Report,
    /// Frames in which the chunk under the camera was not at the finest level.
    late_frames: usize,
    /// Times all of the main world's update.
    frame: Stopwatch,
    /// Times the terrain's part of that.
    terrain: Stopwatch,
    /// The GPU's time for each frame, in milliseconds.
    gpu_ms: Vec<f64>,
}

impl Measurements {
    /// Whether no frame of the flight has been measured yet.
    pub fn is_empty(&self) -> bool {
        self.so_far.frames == 0
    }

    /// The final figures, for a flight of `flown` metres at `speed` metres a second.
    pub fn report(&mut self, speed: f64, flown: f64) -> Report {
        let rounded = |value: f64| (value * 1e3).round() / 1e3;
        let so_far = &self.so_far;
        Report {
            first_ground_s: so_far.first_ground_s.map(rounded),
            full_view_s: so_far.full_view_s.map(rounded),
            rendered: so_far.rendered.clone().map(|rendered| RenderReport {
                playable_s: rendered.playable_s.map(rounded),
                gpu_ms_p50: percentile(&mut self.gpu_ms, 0.5).map(rounded),
                gpu_ms_p99: percentile(&mut self.gpu_ms, 0.99).map(rounded),
                ..rendered
            }),
            frame_ms_p99: rounded(self.frame.percentile(0.99)),
            terrain_ms_p99: rounded(self.terrain.percentile(0.99)),
            terrain_ms_max: rounded(self.terrain.percentile(1.0)),
            late: self.late_frames as f64 / so_far.frames as f64,
            errors: error_count::total(),
            frames_per_s: rounded(so_far.frames as f64 * speed / flown),
            ..so_far.clone()
        }
    }
}

/// Runs before `First`.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct BeforeFrame;

/// Runs after `Last`, so that the tour's own checks are no part of the time that it measures.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct AfterFrame;

/// Measures start-up from `launched`, and each frame once loading is over.
pub(super) fn plugin(launched: Instant) -> impl Plugin {
    move |app: &mut App| {
        app.insert_resource(Measurements {
            launched,
            so_far: default(),
            late_frames: 0,
            frame: Stopwatch::new(),
            terrain: Stopwatch::new(),
            gpu_ms: Vec::new(),
        });
        let mut order = app.world_mut().resource_mut::<MainScheduleOrder>();
        order.insert_before(First, BeforeFrame);
        order.insert_after(Last, AfterFrame);

        let is_flying = || resource_equals(LoadingState::Ready);
        let start_frame = |mut measured: ResMut<Measurements>| measured.frame.start();
        let stop_frame = |mut measured: ResMut<Measurements>| measured.frame.stop();
        let start_terrain = |mut measured: ResMut<Measurements>| measured.terrain.start();
        let stop_terrain = |mut measured: ResMut<Measurements>| measured.terrain.stop();
        app.add_systems(BeforeFrame, start_frame);
        app.add_systems(
            PostUpdate,
            (
                start_terrain.in_set(TerrainSystems::First),
                stop_terrain.run_if(is_flying()).in_set(TerrainSystems::Last),
            ),
        );
        let measure_flight = (stop_frame, inspect_frame).chain().run_if(is_flying());
        app.add_systems(
            AfterFrame,
            (measure_flight, record_start_up_and_memory, record_rendering).chain(),
        );
    }
}

/// Notes when each stage of start-up is first reached, and the peak of resident memory.
fn record_start_up_and_memory(mut measured: ResMut<Measurements>, progress: Res<Progress>) {
    let now = measured.launched.elapsed().as_secs_f64();
    let report = &mut measured.so_far;
    report.first_ground_s = report.first_ground_s.or(progress.has_ground.then_some(now));
    report.full_view_s = report.full_view_s.or(progress.is_whole.then_some(now));
    let rss_mb = memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem / 1_000_000);
    report.rss_mb_peak = report.rss_mb_peak.max(rss_mb);
}

/// Takes the renderer's figures for the last frame. They count once the flight has begun.
fn record_rendering(
    mut measured: ResMut<Measurements>,
    loading_state: Res<LoadingState>,
    adapter: If<Res<RenderAdapterInfo>>,
    (draws, gpu_times): (If<Res<DrawCounts>>, If<Res<GpuTimes>>),
) {
    let (calls, batches) = draws.take();
    let gpu_ms = gpu_times.take();
    if *loading_state != LoadingState::Ready {
        return;
    }
    let now = measured.launched.elapsed().as_secs_f64();
    measured.gpu_ms.extend(gpu_ms);
    let report = measured.so_far.rendered.get_or_insert_with(|| RenderReport {
        playable_s: Some(now),
        adapter: format!("{}, {}", adapter.name, adapter.backend),
        ..default()
    });
    report.draws_max = report.draws_max.max(calls);
    report.batches_max = report.batches_max.max(batches);
}

/// Counts this frame, its visible triangles and its materials, and whether its ground has a hole or is late.
fn inspect_frame(
    mut measured: ResMut<Measurements>,
    camera: Single<&WorldPosition, With<Camera>>,
    coverage: Coverage,
    terrain: Res<Terrain>,
    meshes: Query<(&TriangleCount, &ViewVisibility)>,
    materials: MaterialCount,
) {
    let drawn = coverage.drawn_chunks();
    let position = camera.0.xz();
    let is_late = !drawn.contains(&ChunkKey::containing(position, 0));
    let has_hole = !covers_exactly_once(&drawn, position, 0.5 * terrain.effective_view_distance());
    let visible = meshes.iter().filter(|(_, visibility)| visibility.get());
    let triangles = visible.map(|(triangles, _)| triangles.0).sum();

    measured.late_frames += usize::from(is_late);
    let report = &mut measured.so_far;
    report.holes += usize::from(has_hole);
    report.triangles_max = report.triangles_max.max(triangles);
    report.materials_max = report.materials_max.max(materials.get());
    report.view_m = terrain.effective_view_distance();
    report.frames += 1;
}
