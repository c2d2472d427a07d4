//! The camera: its projection, colour grading and anti-aliasing. `arm` or `free` moves it.

mod adaptation;
pub(super) mod arm;
pub(super) mod free;

use bevy::{
    anti_alias::{
        contrast_adaptive_sharpening::ContrastAdaptiveSharpening, fxaa::Fxaa,
        taa::TemporalAntiAliasing,
    },
    camera::{Hdr, RenderTarget, ShadowLodOrigin},
    core_pipeline::{
        prepass::{DepthPrepass, MotionVectorPrepass, NormalPrepass},
        tonemapping::Tonemapping,
    },
    light::{ShadowFilteringMethod, cluster::ClusterConfig},
    pbr::ScreenSpaceAmbientOcclusion,
    post_process::bloom::Bloom,
    prelude::*,
    render::camera::{MipBias, TemporalJitter},
    render::view::{ColorGrading, ColorGradingGlobal, ColorGradingSection, NoIndirectDrawing},
};

use super::{GameSystems, Look, settings::Settings};
use crate::{
    Quality,
    terrain::{Terrain, WorldPosition, quality_changed},
};

/// The image that the camera draws to. A window shows it under the UI.
#[derive(Resource)]
pub(super) struct OffscreenTarget(pub RenderTarget);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<adaptation::TreeCover>();
    app.add_observer(arm::hide_traveller_in_overview);
    app.add_observer(arm::attach_to_player).add_systems(Startup, spawn_camera).add_systems(
        Update,
        (
            apply_quality.run_if(quality_changed),
            apply_field_of_view.run_if(resource_changed::<Settings>),
            (arm::follow_player, adaptation::adapt).chain(),
        )
            .in_set(GameSystems::Follow),
    );
}

fn spawn_camera(
    mut commands: Commands,
    target: Option<Res<OffscreenTarget>>,
    terrain: Res<Terrain>,
) {
    let global =
        ColorGradingGlobal { post_saturation: 0.95, exposure: adaptation::EXPOSURE, ..default() };
    let mut camera = commands.spawn((
        Camera3d::default(),
        target.map_or_else(default, |target| target.0.clone()),
        Hdr,
        Tonemapping::TonyMcMapface,
        ColorGrading::with_identical_sections(
            global,
            ColorGradingSection { gamma: 0.9, ..default() },
        ),
        ClusterConfig::Single,
        // Bevy looks for a camera that draws to a window, and this one draws to an image.
        ShadowLodOrigin,
        (WorldPosition::default(), Look::default()),
    ));
    if terrain.quality == Quality::Low {
        // It has no prepass, so it gains more from `draw_order` than from fewer draw calls. Bevy allows
        // this choice only now. Every quality draws rightly either way.
        camera.insert(NoIndirectDrawing);
    }
}

/// Chooses the prepass, anti-aliasing, bloom and shadow filtering for the terrain's quality.
fn apply_quality(
    mut commands: Commands,
    terrain: Res<Terrain>,
    camera: Single<Entity, With<Camera3d>>,
) {
    let mut camera = commands.entity(*camera);
    camera.remove::<(Fxaa, Bloom, ContrastAdaptiveSharpening)>();
    camera.remove::<(TemporalAntiAliasing, ScreenSpaceAmbientOcclusion)>();
    // What those last two have brought with them.
    camera.remove::<(DepthPrepass, NormalPrepass, MotionVectorPrepass, TemporalJitter, MipBias)>();
    let bloom = Bloom { intensity: 0.06, ..Bloom::NATURAL };
    match terrain.quality {
        Quality::Low => {
            camera.insert((Msaa::Off, Fxaa::default(), ShadowFilteringMethod::Hardware2x2))
        }
        // Depth alone gives water its reflections, and things their shading where they meet.
        Quality::Medium => {
            camera.insert((Msaa::Sample4, DepthPrepass, bloom, ShadowFilteringMethod::Gaussian))
        }
        Quality::High => camera.insert((
            Msaa::Off,
            TemporalAntiAliasing::default(),
            ContrastAdaptiveSharpening { sharpening_strength: 0.5, ..default() },
            ScreenSpaceAmbientOcclusion::default(),
            bloom,
            ShadowFilteringMethod::Temporal,
        )),
    };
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
