//! Tells the shaders of the viewer, the cameras, the light and the clouds in every frame.

use bevy::{math::DVec2, prelude::*};

use super::{
    constants::CLOUD_PERIOD,
    frame_uniforms::FrameUniforms,
    gpu_writes::{GpuWrite, GpuWrites},
};
use crate::{
    terrain::{
        Daylight, DebugView, Lantern, Origin, SharedBindings,
        cameras::{CameraPlaces, FollowCameras},
        streaming::{
            landscape::{Landscape, Shown},
            plants::PlantRanges,
        },
        viewpoint::Viewpoint,
    },
    world::ground::mottle::PERIOD,
};

/// The clouds' velocity, in metres a second.
const CLOUD_VELOCITY: DVec2 = DVec2::new(9.1, -4.2);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<DebugView>().init_resource::<Lantern>();
    app.add_systems(PostUpdate, write_frame_uniforms.in_set(FollowCameras));
}

/// Fills the [`FrameUniforms`] buffer that every terrain material reads.
fn write_frame_uniforms(
    (viewpoint, origin): (If<Res<Viewpoint>>, Res<Origin>),
    landscape: Single<&Landscape, With<Shown>>,
    (daylight, debug_view, lantern): (Res<Daylight>, Res<DebugView>, Res<Lantern>),
    (time, bindings): (Res<Time>, Res<SharedBindings>),
    (cameras, mut writes): (Res<CameraPlaces>, If<ResMut<GpuWrites>>),
    mut last_viewpoint: Local<Option<Viewpoint>>,
) {
    let previous = last_viewpoint.replace(**viewpoint).unwrap_or(**viewpoint);
    let selector = viewpoint.lod_selector(&landscape);
    let light = daylight.light;
    let recipe = landscape.world.recipe();
    let cloud_offset = origin.0 - CLOUD_VELOCITY * time.elapsed_secs_f64();
    let uniforms = FrameUniforms {
        viewer: origin.to_rendered(viewpoint.position),
        time: time.elapsed_secs_wrapped(),
        to_sun: light.to_sun,
        lod_height: selector.lod_height as f32,
        to_light: light.to_light,
        view_distance: selector.view_distance as f32,
        direct_light: light.direct,
        previous_time: time.elapsed_secs_wrapped() - time.delta_secs(),
        sky_light: light.sky,
        night: light.night,
        cloud_light: light.at_clouds,
        previous_viewer: origin.to_rendered(previous.position),
        previous_lod_height: previous.lod_height as f32,
        ground_phase: origin.0.rem_euclid(DVec2::splat(PERIOD)).as_vec2(),
        cloud_phase: cloud_offset.rem_euclid(DVec2::splat(CLOUD_PERIOD)).as_vec2(),
        horizon_layers: daylight.horizon_layers.map(|layer| {
            let centre = (layer.centre - origin.0).as_vec2();
            Vec4::new(centre.x, centre.y, layer.width.max(1.0).recip() as f32, 0.0)
        }),
        morph_range: selector.morph_range().into(),
        lod_distances: PlantRanges::new(&landscape).to_array(),
        cloud_threshold: cloud_threshold(recipe.sky.clouds),
        flat_shading: recipe.flat_shading.into(),
        debug_view: *debug_view as u32,
        traveller_daylight: lantern.daylight,
        lantern: origin.to_rendered(lantern.position).extend(lantern.brightness),
        submerged_cameras: submerged_cameras(&cameras),
        padding: [0.0; 3],
    };
    let buffer = bindings.frame_uniforms.clone();
    let bytes = bytemuck::bytes_of(&uniforms).to_vec();
    writes.0.0.push(GpuWrite::Buffer { buffer, offset: 0, bytes });
}

/// A matrix with a row for each of the first four cameras under water: its position, and its depth.
fn submerged_cameras(cameras: &CameraPlaces) -> Mat4 {
    let mut submerged = cameras.iter().filter(|camera| camera.submerged > 0.0);
    let [a, b, c, d] = [(); 4]
        .map(|()| submerged.next().map_or(Vec4::ZERO, |one| one.position.extend(one.submerged)));
    Mat4::from_cols(a, b, c, d).transpose()
}

/// The value of the cloud pattern above which clouds form, for a recipe's cloud cover from 0 to 1.
fn cloud_threshold(cover: f32) -> f32 {
    // Rises faster as the cover nears zero, to clear the last clouds.
    let clearing = 0.5 * (0.1 - cover).max(0.0);
    0.95 - 0.6 * (cover - 0.225) + clearing
}
