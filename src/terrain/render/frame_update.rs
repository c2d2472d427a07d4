//! Fills in the frame's uniforms.

use bevy::{math::DVec2, prelude::*, render::storage::ShaderBuffer};

use super::{constants::CLOUD_PERIOD, frame_uniforms::FrameUniforms};
use crate::{
    terrain::{
        Daylight, DebugView, Lantern, Origin, SharedBindings, TerrainSystems,
        streaming::{
            landscape::{Landscape, Shown},
            plants,
        },
        viewpoint::Viewpoint,
    },
    world::ground::mottle::PERIOD,
};

/// In metres a second.
const CLOUD_DRIFT: DVec2 = DVec2::new(9.1, -4.2);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<DebugView>().init_resource::<Lantern>();
    app.add_systems(PostUpdate, publish.in_set(TerrainSystems::Place));
}

fn publish(
    (viewpoint, origin): (If<Res<Viewpoint>>, Res<Origin>),
    landscape: Single<&Landscape, With<Shown>>,
    (daylight, debug_view, lantern): (Res<Daylight>, Res<DebugView>, Res<Lantern>),
    time: Res<Time>,
    bindings: Res<SharedBindings>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
) {
    let (selector, light) = (viewpoint.lod_selector(&landscape), daylight.light);
    let recipe = landscape.world.recipe();
    let air = FrameUniforms {
        eye: origin.to_rendered(viewpoint.position),
        time: time.elapsed_secs_wrapped(),
        to_sun: light.to_sun,
        lift: selector.lift as f32,
        to_light: light.to_light,
        view_distance: selector.view_distance as f32,
        direct_light: light.direct,
        submerged: viewpoint.submerged,
        sky_light: light.sky,
        night: light.night,
        cloud_light: light.at_clouds,
        horizon_size: daylight.mapped.1.max(1.0) as f32,
        ground_phase: origin.0.rem_euclid(DVec2::splat(PERIOD)).as_vec2(),
        cloud_phase: (origin.0 - CLOUD_DRIFT * time.elapsed_secs_f64())
            .rem_euclid(DVec2::splat(CLOUD_PERIOD))
            .as_vec2(),
        horizon_corner: (daylight.mapped.0 - origin.0).as_vec2(),
        morph_range: selector.morph_range().into(),
        reaches: plants::reaches(&landscape),
        cloud_level: 0.95 - 0.6 * (recipe.sky.clouds - 0.225)
            + 0.5 * (0.1 - recipe.sky.clouds).max(0.0),
        flat_shading: recipe.flat_shading.into(),
        debug_view: *debug_view as u32,
        bearer_daylight: lantern.daylight,
        lantern: origin.to_rendered(lantern.position).extend(lantern.brightness),
    };
    if let Some(mut buffer) = buffers.get_mut(&bindings.air) {
        buffer.data = Some(bytemuck::bytes_of(&air).to_vec());
    }
}
