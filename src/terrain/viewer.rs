//! Where the land is seen from.

use bevy::prelude::*;

use super::{
    Ground, Origin, TerrainSystems, WorldPosition,
    viewpoint::{UpdateViewpoint, Viewpoint},
};

/// Below this height above the ground, in metres, the viewer has full detail underfoot.
const LOW_FLIGHT: f64 = 60.0;

/// Marks the one entity, usually the camera, around which land is streamed.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Transform)]
pub struct Viewer;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        (locate.in_set(UpdateViewpoint), advise).in_set(TerrainSystems::Follow),
    );
}

fn advise(viewers: Query<(), With<Viewer>>, time: Res<Time<Real>>) {
    /// Seconds in which an app may still be choosing where to begin.
    const PATIENCE: f32 = 20.0;
    match viewers.iter().len() {
        0 if time.elapsed_secs() > PATIENCE => {
            warn_once!("no land is made, as nothing is a `Viewer`; add that to your camera")
        }
        2.. => {
            warn_once!("the land stands still, as several entities are a `Viewer`; leave it on one")
        }
        _ => {}
    }
}

fn locate(
    mut commands: Commands,
    viewer: Single<(Entity, Option<&WorldPosition>), With<Viewer>>,
    transforms: TransformHelper,
    origin: Res<Origin>,
    ground: Ground,
) {
    let (viewer, exact) = *viewer;
    let Ok(transform) = transforms.compute_global_transform(viewer) else { return };
    let position = exact.map_or_else(|| origin.to_world(transform.translation()), |exact| exact.0);
    if !position.is_finite() {
        return;
    }
    let below = ground.under(position);
    commands.insert_resource(Viewpoint {
        position,
        forward: transform.forward().into(),
        lift: below
            .map_or(0.0, |below| (position.y - f64::from(below.surface()) - LOW_FLIGHT).max(0.0)),
        submerged: below
            .and_then(|below| below.water)
            .map_or(0.0, |level| (level - position.y as f32).max(0.0)),
    });
}
