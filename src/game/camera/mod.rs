//! The camera: its projection, colour grading and anti-aliasing. `arm` or `free` moves it.

pub(super) mod arm;
pub(super) mod free;

use bevy::{
    anti_alias::fxaa::Fxaa,
    camera::{Hdr, RenderTarget},
    core_pipeline::tonemapping::Tonemapping,
    light::{ShadowFilteringMethod, cluster::ClusterConfig},
    post_process::bloom::Bloom,
    prelude::*,
    render::view::{ColorGrading, ColorGradingGlobal, ColorGradingSection, NoIndirectDrawing},
};

use super::{GameSystems, Look, settings::Settings};
use crate::{
    Quality,
    terrain::{Terrain, WorldPosition},
};

/// The image that the camera draws to, in an app with no window.
#[derive(Resource)]
pub(super) struct OffscreenTarget(pub RenderTarget);

pub(super) fn plugin(app: &mut App) {
    app.add_observer(arm::attach_to_player).add_systems(Startup, spawn_camera).add_systems(
        Update,
        (
            apply_quality.run_if(resource_changed::<Terrain>),
            apply_field_of_view.run_if(resource_changed::<Settings>),
            arm::follow_player,
        )
            .in_set(GameSystems::Follow),
    );
}

fn spawn_camera(mut commands: Commands, target: Option<Res<OffscreenTarget>>) {
    let global = ColorGradingGlobal { post_saturation: 0.95, exposure: 0.42, ..default() };
    commands.spawn((
        Camera3d::default(),
        target.map_or_else(default, |target| target.0.clone()),
        Hdr,
        Tonemapping::TonyMcMapface,
        ColorGrading::with_identical_sections(
            global,
            ColorGradingSection { gamma: 0.9, ..default() },
        ),
        ClusterConfig::Single,
        // Each chunk has a material of its own, so indirect drawing has nothing to batch, and is slower.
        NoIndirectDrawing,
        (WorldPosition::default(), Look::default()),
    ));
}

/// Chooses anti-aliasing, bloom and shadow filtering for the terrain's quality.
fn apply_quality(
    mut commands: Commands,
    terrain: Res<Terrain>,
    camera: Single<Entity, With<Camera3d>>,
) {
    let mut camera = commands.entity(*camera);
    if terrain.quality == Quality::Low {
        camera.remove::<Bloom>().insert((
            Msaa::Off,
            Fxaa::default(),
            ShadowFilteringMethod::Hardware2x2,
        ));
    } else {
        camera.remove::<Fxaa>().insert((
            Msaa::Sample4,
            Bloom { intensity: 0.06, ..Bloom::NATURAL },
            ShadowFilteringMethod::Gaussian,
        ));
    }
}

fn apply_field_of_view(
    settings: Res<Settings>,
    mut projection: Single<&mut Projection, With<Camera3d>>,
) {
    **projection = Projection::Perspective(PerspectiveProjection {
        fov: settings.field_of_view.to_radians(),
        // A renderer replaces this with its target's. A headless app keeps it.
        aspect_ratio: 16.0 / 9.0,
        near: 0.12,
        far: 1e5,
        ..default()
    });
}
