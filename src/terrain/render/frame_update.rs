//! Tells the shaders of the viewer, the cameras, the light and the weather in every frame.

use bevy::{math::DVec2, prelude::*};

use super::{
    constants::CLOUD_PERIOD,
    frame_uniforms::FrameUniforms,
    gpu_writes::{GpuWrite, GpuWrites},
};
use crate::{
    recipe::Crop,
    terrain::{
        Calendar, Daylight, DebugView, Lantern, LocalWeather, Origin, SharedBindings,
        cameras::{CameraPlaces, FollowCameras},
        sky::shelter::Shelter,
        streaming::{
            landscape::{Landscape, Shown},
            plants::PlantRanges,
        },
        viewpoint::Viewpoint,
    },
    world::ground::mottle::PERIOD,
    world::weather::calendar::moon_phase,
};

/// What lightning adds to the sky's light.
const FLASH: Vec3 = Vec3::new(0.3, 0.34, 0.46);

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
    (calendar, weather, shelter): (Res<Calendar>, Res<LocalWeather>, Res<Shelter>),
    (cameras, mut writes): (Res<CameraPlaces>, If<ResMut<GpuWrites>>),
    mut last_viewpoint: Local<Option<Viewpoint>>,
) {
    let previous = last_viewpoint.replace(**viewpoint).unwrap_or(**viewpoint);
    let selector = viewpoint.lod_selector(&landscape);
    let light = daylight.light;
    let recipe = landscape.world.recipe();
    let cloud_offset = origin.0 - weather.cloud_drift
        + CLOUD_PERIOD * recipe.seed.named("clouds").jitter().as_dvec2();
    let (now, air) = (weather.conditions(), weather.air);
    let lightning = weather.lightning.map_or(Vec4::ZERO, |(strike, flash)| {
        Vec4::new(strike.offset.x, strike.offset.y, strike.seed.with(9).unit(), flash)
    });
    let uniforms = FrameUniforms {
        viewer: origin.to_rendered(viewpoint.position),
        time: time.elapsed_secs_wrapped(),
        to_sun: light.to_sun,
        lod_height: selector.lod_height as f32,
        to_light: light.to_light,
        view_distance: selector.view_distance as f32,
        direct_light: light.direct,
        previous_time: time.elapsed_secs_wrapped() - time.delta_secs(),
        sky_light: light.sky + FLASH * lightning.w,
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
        cloud_threshold: cloud_threshold(now.cumulus),
        flat_shading: recipe.flat_shading.into(),
        debug_view: *debug_view as u32,
        traveller_daylight: lantern.daylight,
        lantern: origin.to_rendered(lantern.position).extend(lantern.brightness),
        submerged_cameras: submerged_cameras(&cameras),
        moon_phase: moon_phase(calendar.date),
        air_phase: (origin.0 - weather.drift).rem_euclid(DVec2::splat(PERIOD)).as_vec2(),
        wind_direction: now.wind.normalize_or(Vec2::X).extend(0.0).xzy(),
        wind_speed: now.wind.length(),
        cloud_base: air.cloud_base,
        overcast: now.overcast,
        cirrus: now.cirrus,
        storm: now.storm,
        rain: now.rain * air.under_cloud,
        snow: now.snow * air.under_cloud,
        wetness: now.wetness,
        snow_line: now.snow_line,
        fog: Vec4::new(air.fog, air.fog_floor, air.fog_depth.max(1.0).recip(), air.falling),
        lightning,
        distant_rain: weather.distant_rain,
        traveller: origin.to_rendered(lantern.bearer.unwrap_or(viewpoint.position)).extend(0.0),
        crops: std::array::from_fn(|crop| {
            let (colour, growth) = Crop::ALL[crop].look(calendar.year_share());
            colour.extend(growth)
        }),
        shelter: shelter.heights,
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

/// The value of the cloud pattern above which clouds form, for a cloud cover from 0 to 1.
fn cloud_threshold(cover: f32) -> f32 {
    // Rises faster as the cover nears zero, to clear the last clouds.
    let clearing = 0.5 * (0.1 - cover).max(0.0);
    0.95 - 0.6 * (cover - 0.225) + clearing
}
