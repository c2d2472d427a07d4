//! A measured flight through the real streaming systems.

use std::{
    sync::mpsc::{self, Sender},
    time::Instant,
};

use bevy::{app::MainScheduleOrder, ecs::schedule::ScheduleLabel, math::DVec3, prelude::*};
use serde::Serialize;

use super::{
    GameError, GameSystems, Look, Setup,
    app::{self, Output},
    error_count,
    loading::LoadingState,
    shot,
};
use crate::{
    mesh::{ChunkKey, lod_selection::covers_once},
    terrain::{Coverage, Progress, Terrain, TerrainSystems, Triangles, WorldPosition},
};

/// In metres: low enough to need all the detail that a walker does.
const HEIGHT: f64 = 4.0;
/// The route weaves by this many radians either way, once in this many metres.
const WEAVE: (f64, f64) = (0.6, 4000.0);

#[derive(Clone, Copy)]
pub(crate) struct Route {
    pub launched: Instant,
    pub speed: f64,
    pub distance: f64,
}

/// `docs/performance.md` says what each figure means.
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

#[derive(Resource)]
struct Flight {
    route: Route,
    flown: f64,
    report: Report,
    late_frames: usize,
    has_renderer: bool,
    /// All of the main world's update, and the terrain's part of that.
    frame: Stopwatch,
    terrain: Stopwatch,
    reports: Sender<Report>,
}

/// Times one stretch of each frame of the flight.
struct Stopwatch {
    started: Instant,
    laps_ms: Vec<f64>,
}

impl Stopwatch {
    fn new() -> Self {
        Self { started: Instant::now(), laps_ms: Vec::new() }
    }

    fn start(&mut self) {
        self.started = Instant::now();
    }

    fn stop(&mut self) {
        self.laps_ms.push(self.started.elapsed().as_secs_f64() * 1e3);
    }

    /// The time that a share of the laps took no longer than.
    fn percentile(&mut self, share: f64) -> f64 {
        self.laps_ms.sort_by(f64::total_cmp);
        self.laps_ms[((self.laps_ms.len() - 1) as f64 * share).ceil() as usize]
    }
}

/// Runs before `First`.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct BeforeFrame;

/// Runs after `Last`, so that the tour's own checks are no part of the time that it measures.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct AfterFrame;

/// Without a `size`, nothing is drawn.
pub(crate) fn fly(setup: Setup, route: Route, size: Option<UVec2>) -> Result<Report, GameError> {
    let mut app = app::build(setup, size.map_or(Output::Nowhere, Output::Picture));
    shot::free_camera(&mut app, HEIGHT);
    let (sender, reports) = mpsc::channel();
    app.insert_resource(Flight {
        route,
        flown: 0.0,
        report: default(),
        late_frames: 0,
        has_renderer: size.is_some(),
        frame: Stopwatch::new(),
        terrain: Stopwatch::new(),
        reports: sender,
    });
    let is_flying = || resource_equals(LoadingState::Ready);
    let mut order = app.world_mut().resource_mut::<MainScheduleOrder>();
    order.insert_before(First, BeforeFrame);
    order.insert_after(Last, AfterFrame);
    let start_frame = |mut flight: ResMut<Flight>| flight.frame.start();
    let stop_frame = |mut flight: ResMut<Flight>| flight.frame.stop();
    let start_terrain = |mut flight: ResMut<Flight>| flight.terrain.start();
    let stop_terrain = |mut flight: ResMut<Flight>| flight.terrain.stop();
    let draw_when_wanted = |mut camera: Single<&mut Camera>, loading_state: Res<LoadingState>| {
        camera.is_active = *loading_state > LoadingState::Streaming
    };
    app.add_systems(
        Update,
        (draw_when_wanted, (finish, advance).chain().run_if(is_flying())).in_set(GameSystems::Move),
    )
    .add_systems(
        PostUpdate,
        (
            start_terrain.in_set(TerrainSystems::First),
            stop_terrain.run_if(is_flying()).in_set(TerrainSystems::Last),
        ),
    )
    .add_systems(BeforeFrame, start_frame)
    .add_systems(
        AfterFrame,
        ((stop_frame, inspect).chain().run_if(is_flying()), time_start_up).chain(),
    );
    app.run();
    reports.try_recv().map_err(|_| GameError::Stopped)
}

fn advance(
    mut flight: ResMut<Flight>,
    mut camera: Single<(&mut WorldPosition, &mut Transform, &Look)>,
    time: Res<Time<Real>>,
) {
    let stride = flight.route.speed * time.delta_secs_f64();
    flight.flown += stride;
    let veer = WEAVE.0 * (std::f64::consts::TAU * flight.flown / WEAVE.1).sin();
    let look = Look { yaw: camera.2.yaw + veer as f32, ..*camera.2 };
    let way = look.along_ground().as_dvec2() * stride;
    camera.0.0 += DVec3::new(way.x, 0.0, way.y);
    camera.1.rotation = look.rotation();
}

fn time_start_up(
    mut flight: ResMut<Flight>,
    progress: Res<Progress>,
    loading_state: Res<LoadingState>,
) {
    let now = Some(flight.route.launched.elapsed().as_secs_f64());
    let is_playable = flight.has_renderer && *loading_state == LoadingState::Ready;
    let report = &mut flight.report;
    report.playable_s = report.playable_s.or(now.filter(|_| is_playable));
    report.first_ground_s = report.first_ground_s.or(now.filter(|_| progress.has_ground));
    report.full_view_s = report.full_view_s.or(now.filter(|_| progress.is_whole));
    report.rss_mb_peak = report
        .rss_mb_peak
        .max(memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem / 1_000_000));
}

fn inspect(
    mut flight: ResMut<Flight>,
    camera: Single<&WorldPosition, With<Camera>>,
    coverage: Coverage,
    terrain: Res<Terrain>,
    meshes: Query<(&Triangles, &ViewVisibility)>,
) {
    let (drawn, position) = (coverage.drawn(), camera.0.xz());
    flight.late_frames += usize::from(!drawn.contains(&ChunkKey::holding(position, 0)));
    let report = &mut flight.report;
    report.holes += usize::from(!covers_once(&drawn, position, 0.5 * terrain.reach()));
    report.triangles_max = report
        .triangles_max
        .max(meshes.iter().filter(|(_, seen)| seen.get()).map(|(triangles, _)| triangles.0).sum());
    report.view_m = terrain.reach();
    report.frames += 1;
}

fn finish(mut flight: ResMut<Flight>, mut exit: MessageWriter<AppExit>) {
    if flight.flown < flight.route.distance || flight.report.frames == 0 {
        return;
    }
    let rounded = |value: f64| (value * 1e3).round() / 1e3;
    let flight = &mut *flight;
    let report = &flight.report;
    _ = flight.reports.send(Report {
        first_ground_s: report.first_ground_s.map(rounded),
        full_view_s: report.full_view_s.map(rounded),
        playable_s: report.playable_s.map(rounded),
        frame_ms_p99: rounded(flight.frame.percentile(0.99)),
        terrain_ms_p99: rounded(flight.terrain.percentile(0.99)),
        terrain_ms_max: rounded(flight.terrain.percentile(1.0)),
        late: flight.late_frames as f64 / report.frames as f64,
        errors: error_count::logged(),
        frames_per_s: rounded(report.frames as f64 * flight.route.speed / flight.flown),
        ..report.clone()
    });
    exit.write(AppExit::Success);
}
