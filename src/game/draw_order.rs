//! Draws near meshes before far ones, so that what is hidden is never shaded.
//!
//! Bevy leaves that to a prepass, which low quality does without. This works only for a camera with
//! `NoIndirectDrawing`.

use bevy::{
    camera::primitives::Aabb,
    core_pipeline::core_3d::{AlphaMask3d, Opaque3d},
    prelude::*,
    render::{
        Extract, Render, RenderApp, RenderSystems,
        render_phase::{BinnedPhaseItem, ViewBinnedRenderPhases},
        sync_world::MainEntityHashMap,
        view::NoIndirectDrawing,
    },
};

/// From the camera to the middle of each visible mesh, in decimetres.
#[derive(Resource, Default)]
struct MeshDistances(MainEntityHashMap<u32>);

pub(super) fn plugin(app: &mut App) {
    let Some(renderer) = app.get_sub_app_mut(RenderApp) else { return };
    renderer
        .init_resource::<MeshDistances>()
        .add_systems(ExtractSchedule, extract_mesh_distances)
        .add_systems(
            Render,
            (sort_front_to_back::<Opaque3d>, sort_front_to_back::<AlphaMask3d>)
                .after(RenderSystems::PhaseSort)
                .before(RenderSystems::Prepare),
        );
}

fn extract_mesh_distances(
    cameras: Extract<Query<&GlobalTransform, With<NoIndirectDrawing>>>,
    meshes: Extract<Query<(Entity, &GlobalTransform, &Aabb, &ViewVisibility)>>,
    mut distances: ResMut<MeshDistances>,
) {
    let Ok(camera) = cameras.single() else { return };
    let in_view = meshes.iter().filter(|(.., visibility)| visibility.get());
    distances.0.clear();
    distances.0.extend(in_view.map(|(mesh, transform, bounds, _)| {
        let metres = transform.transform_point(bounds.center.into()).distance(camera.translation());
        (mesh.into(), (10.0 * metres) as u32)
    }));
}

/// Sorts a render phase's bins by their nearest mesh. The sky has no bounds, and so comes last.
fn sort_front_to_back<Item: BinnedPhaseItem>(
    mut phases: ResMut<ViewBinnedRenderPhases<Item>>,
    distances: Res<MeshDistances>,
) {
    for phase in phases.values_mut() {
        phase.batchable_meshes.sort_by_cached_key(|_, bin| {
            let bin_distances = bin.entities().keys().filter_map(|mesh| distances.0.get(mesh));
            bin_distances.min().copied().unwrap_or(u32::MAX)
        });
    }
}
