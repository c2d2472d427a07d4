//! A measured flight through the real streaming systems.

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
    camera::free::free_camera,
    loading::LoadingState,
};
use crate::terrain::WorldPosition;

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

#[derive(Resource)]
struct Flight {
    route: Route,
    flown: f64,
    reports: Sender<Report>,
}

/// Without a `size`, nothing is drawn.
pub(crate) fn fly(setup: Setup, route: Route, size: Option<UVec2>) -> Result<Report, GameError> {
    let mut app = app::build(setup, size.map_or(Output::Nowhere, Output::Picture));
    free_camera(&mut app, HEIGHT);
    let (sender, reports) = mpsc::channel();
    app.insert_resource(Flight { route, flown: 0.0, reports: sender });
    app.add_plugins(measure::plugin(route.launched, size.is_some()));
    let is_flying = || resource_equals(LoadingState::Ready);
    let draw_when_wanted = |mut camera: Single<&mut Camera>, loading_state: Res<LoadingState>| {
        camera.is_active = *loading_state > LoadingState::Streaming
    };
    app.add_systems(
        Update,
        (draw_when_wanted, (finish, advance).chain().run_if(is_flying())).in_set(GameSystems::Move),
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

/// Sends the report and exits, once the whole route is flown and a frame of it measured.
fn finish(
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
