//! `landloom tour`: a benchmark that flies a camera over the land while it streams in.

mod draw_calls;
mod gpu_time;
mod measure;
mod stopwatch;

use std::{
    sync::mpsc::{self, Sender},
    time::Instant,
};

use bevy::{math::DVec3, prelude::*};
use measure::{Measurements, Report};

use super::{
    GameError, GameSystems, Look, Setup,
    app::{self, Output},
    camera::free::add_free_camera,
    loading::LoadingState,
};
use crate::terrain::WorldPosition;

/// In metres: low enough to need all the detail that a walker does.
const FLIGHT_HEIGHT: f64 = 4.0;
/// The route weaves by this many radians either way, once in this many metres.
const WEAVE_ANGLE: f64 = 0.6;
const WEAVE_LENGTH: f64 = 4000.0;

/// How a tour is flown and timed.
#[derive(Clone, Copy)]
pub(crate) struct Route {
    /// When the process started, from which start-up is timed.
    pub launched: Instant,
    /// In metres a second.
    pub speed: f64,
    /// In metres.
    pub distance: f64,
}

/// A tour in progress.
#[derive(Resource)]
struct Flight {
    route: Route,
    /// In metres.
    flown: f64,
    /// Carries the report out of the app, which `App::run` consumes.
    reports: Sender<Report>,
}

/// Flies the route and returns what was measured. Frames are drawn offscreen at `size` pixels, or with
/// no `size` not at all.
pub(crate) fn run_tour(
    setup: Setup,
    route: Route,
    size: Option<UVec2>,
) -> Result<Report, GameError> {
    let mut app = app::build(setup, size.map_or(Output::Headless, Output::Offscreen));
    add_free_camera(&mut app, FLIGHT_HEIGHT);
    let (sender, reports) = mpsc::channel();
    app.insert_resource(Flight { route, flown: 0.0, reports: sender });
    app.add_plugins((measure::plugin(route.launched), draw_calls::plugin, gpu_time::plugin));
    let is_flying = || resource_equals(LoadingState::Ready);
    let draw_once_streamed = |mut camera: Single<&mut Camera>, loading_state: Res<LoadingState>| {
        camera.is_active = *loading_state > LoadingState::Streaming
    };
    app.add_systems(
        Update,
        (draw_once_streamed, (report_when_done, move_along_route).chain().run_if(is_flying()))
            .in_set(GameSystems::Move),
    );
    app.run();
    reports.try_recv().map_err(|_| GameError::Stopped)
}

/// Flies the camera on by one frame of real time, weaving about the direction in which it started.
fn move_along_route(
    mut flight: ResMut<Flight>,
    camera: Single<(&mut WorldPosition, &mut Transform, &Look)>,
    time: Res<Time<Real>>,
) {
    let (mut position, mut transform, start_look) = camera.into_inner();
    let distance = flight.route.speed * time.delta_secs_f64();
    flight.flown += distance;
    let veer = WEAVE_ANGLE * (std::f64::consts::TAU * flight.flown / WEAVE_LENGTH).sin();
    let look = Look { yaw: start_look.yaw + veer as f32, ..*start_look };
    let step = look.along_ground().as_dvec2() * distance;
    position.0 += DVec3::new(step.x, 0.0, step.y);
    transform.rotation = look.rotation();
}

/// Sends the report and exits, once the whole route is flown and a frame of it measured.
fn report_when_done(
    flight: Res<Flight>,
    mut measurements: ResMut<Measurements>,
    mut exit: MessageWriter<AppExit>,
) {
    if flight.flown < flight.route.distance || measurements.is_empty() {
        return;
    }
    _ = flight.reports.send(measurements.report(flight.route.speed, flight.flown));
    exit.write(AppExit::Success);
}
