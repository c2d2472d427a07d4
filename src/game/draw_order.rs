//! Draws near meshes before far ones, so that what is hidden is never shaded.
//!
//! Bevy orders them to save changes of material, but each chunk has its own. Only a camera that draws
//! directly has an order to change.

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

/// In decimetres, to the middle of each mesh in view. The sky has no bounds, and so comes last.
#[derive(Resource, Default)]
struct Distances(MainEntityHashMap<u32>);

pub(super) fn plugin(app: &mut App) {
    let Some(renderer) = app.get_sub_app_mut(RenderApp) else { return };
    renderer.init_resource::<Distances>().add_systems(ExtractSchedule, measure).add_systems(
        Render,
        (sort::<Opaque3d>, sort::<AlphaMask3d>)
            .after(RenderSystems::PhaseSort)
            .before(RenderSystems::Prepare),
    );
}

fn measure(
    cameras: Extract<Query<&GlobalTransform, With<NoIndirectDrawing>>>,
    meshes: Extract<Query<(Entity, &GlobalTransform, &Aabb, &ViewVisibility)>>,
    mut distances: ResMut<Distances>,
) {
    let Ok(camera) = cameras.single() else { return };
    let in_view = meshes.iter().filter(|(.., seen)| seen.get());
    distances.0.clear();
    distances.0.extend(in_view.map(|(mesh, transform, bounds, _)| {
        let metres = transform.transform_point(bounds.center.into()).distance(camera.translation());
        (mesh.into(), (10.0 * metres) as u32)
    }));
}

fn sort<Item: BinnedPhaseItem>(
    mut phases: ResMut<ViewBinnedRenderPhases<Item>>,
    distances: Res<Distances>,
) {
    for phase in phases.values_mut() {
        phase.batchable_meshes.sort_by_cached_key(|_, bin| {
            let known = bin.entities().keys().filter_map(|mesh| distances.0.get(mesh));
            known.min().copied().unwrap_or(u32::MAX)
        });
    }
}
