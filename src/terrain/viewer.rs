//! The [`Viewer`] marker, and the system that finds where it is in each frame.

use bevy::prelude::*;

use super::{
    Ground, Origin, TerrainSystems, WorldPosition,
    viewpoint::{UpdateViewpoint, Viewpoint},
};

/// Below this height above the ground, in metres, the viewer has full detail underfoot.
const FULL_DETAIL_ALTITUDE: f64 = 60.0;

/// Marks the one entity, usually the camera, around which land is streamed and given its detail.
/// Any other camera draws the same land.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Transform)]
pub struct Viewer;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        (update_viewpoint.in_set(UpdateViewpoint), warn_unless_one_viewer)
            .in_set(TerrainSystems::Follow),
    );
}

fn warn_unless_one_viewer(viewers: Query<(), With<Viewer>>, time: Res<Time<Real>>) {
    /// An app may take this long to choose where to begin, and have no viewer until then.
    const GRACE_SECONDS: f32 = 20.0;
    match viewers.iter().len() {
        0 if time.elapsed_secs() > GRACE_SECONDS => {
            warn_once!("no land is made, as nothing is a `Viewer`; add that to your camera")
        }
        2.. => {
            warn_once!("the land stands still, as several entities are a `Viewer`; leave it on one")
        }
        _ => {}
    }
}

/// Sets the [`Viewpoint`] resource from the viewer's position and the ground below it.
fn update_viewpoint(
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
    let below = ground.sample_below(position);
    let altitude = below.map(|below| position.y - f64::from(below.surface_height()));
    commands.insert_resource(Viewpoint {
        position,
        forward: transform.forward().into(),
        lod_height: altitude.map_or(0.0, |altitude| (altitude - FULL_DETAIL_ALTITUDE).max(0.0)),
    });
}
