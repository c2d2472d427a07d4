//! Takes a tour's measurements: start-up times, frame times, memory, and gaps in the ground.

use std::time::Instant;

use bevy::{app::MainScheduleOrder, ecs::schedule::ScheduleLabel, prelude::*};
use serde::Serialize;

use super::stopwatch::Stopwatch;
use crate::{
    game::{error_count, loading::LoadingState},
    mesh::{ChunkKey, lod_selection::covers_exactly_once},
    terrain::{Coverage, Progress, Terrain, TerrainSystems, TriangleCount, WorldPosition},
};

/// A tour's figures, which are printed as JSON. `docs/performance.md` says what each means.
#[derive(Serialize, Default, Clone)]
pub(crate) struct Report {
    first_ground_s: Option<f64>,
    full_view_s: Option<f64>,
    /// Only with a renderer.
    #[serde(skip_serializing_if = "Option::is_none")]
    playable_s: Option<f64>,
    view_m: f64,
    frame_ms_p99: f64,
    terrain_ms_p99: f64,
    terrain_ms_max: f64,
    holes: usize,
    late: f64,
    triangles_max: usize,
    rss_mb_peak: usize,
    errors: usize,
    frames: usize,
    frames_per_s: f64,
}

/// What has been measured of a tour so far.
#[derive(Resource)]
pub(super) struct Measurements {
    /// When the process started.
    launched: Instant,
    has_renderer: bool,
    /// The figures that build up frame by frame. [`Self::report`] adds the rest.
    so_far: Report,
    /// Frames in which the chunk under the camera was not at the finest level.
    late_frames: usize,
    /// Times all of the main world's update.
    frame: Stopwatch,
    /// Times the terrain's part of that.
    terrain: Stopwatch,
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
            playable_s: so_far.playable_s.map(rounded),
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
pub(super) fn plugin(launched: Instant, has_renderer: bool) -> impl Plugin {
    move |app: &mut App| {
        app.insert_resource(Measurements {
            launched,
            has_renderer,
            so_far: default(),
            late_frames: 0,
            frame: Stopwatch::new(),
            terrain: Stopwatch::new(),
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
        app.add_systems(AfterFrame, (measure_flight, record_start_up_and_memory).chain());
    }
}

/// Notes when each stage of start-up is first reached, and the peak of resident memory.
fn record_start_up_and_memory(
    mut measured: ResMut<Measurements>,
    progress: Res<Progress>,
    loading_state: Res<LoadingState>,
) {
    let now = measured.launched.elapsed().as_secs_f64();
    let is_playable = measured.has_renderer && *loading_state == LoadingState::Ready;
    let report = &mut measured.so_far;
    report.playable_s = report.playable_s.or(is_playable.then_some(now));
    report.first_ground_s = report.first_ground_s.or(progress.has_ground.then_some(now));
    report.full_view_s = report.full_view_s.or(progress.is_whole.then_some(now));
    let rss_mb = memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem / 1_000_000);
    report.rss_mb_peak = report.rss_mb_peak.max(rss_mb);
}

/// Counts this frame, its visible triangles, and whether its ground has a hole or is late.
fn inspect_frame(
    mut measured: ResMut<Measurements>,
    camera: Single<&WorldPosition, With<Camera>>,
    coverage: Coverage,
    terrain: Res<Terrain>,
    meshes: Query<(&TriangleCount, &ViewVisibility)>,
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
    report.view_m = terrain.effective_view_distance();
    report.frames += 1;
}
