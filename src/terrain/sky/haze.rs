//! Gives an app's own meshes the land's haze, through a `DistanceFog` on each camera.
//!
//! It is fitted in every frame to `aerial_perspective` in `shaders/sky/atmosphere.wgsl`, whose numbers it
//! repeats. Bevy's fog is equally thick at all heights, so it matches best along the middle of the view.

use bevy::{camera::Exposure, prelude::*};

use super::air::Air;
use crate::terrain::{
    Daylight, Ground, LocalWeather,
    cameras::{CameraDefaults, CameraPlace, CameraPlaces, FollowCameras},
};

/// The extinction coefficients of air at sea level and of water, per metre.
const AIR_EXTINCTION: Vec3 = Vec3::new(4.4e-5, 6.6e-5, 10.8e-5);
const WATER_EXTINCTION: Vec3 = Vec3::new(0.42, 0.13, 0.11);
/// The metres of height over which the air thins by a factor of e.
const AIR_SCALE_HEIGHT: f32 = 1700.0;
/// The share of the daylight that deep water scatters back.
const DEEP_WATER_ALBEDO: Vec3 = Vec3::new(0.007, 0.036, 0.056);
/// The air's thickness is that on the way to the ground this many metres ahead, where meshes may stand.
const FIT_DISTANCE: f32 = 2500.0;
/// The power of the cosine by which the glow around the sun falls off.
const GLOW_EXPONENT: f32 = 5.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, fit_fog.in_set(FollowCameras));
}

fn fit_fog(
    cameras: Res<CameraPlaces>,
    (daylight, weather): (Res<Daylight>, Res<LocalWeather>),
    ground: Ground,
    mut fogs: CameraDefaults<DistanceFog>,
) {
    for camera in cameras.iter() {
        let ahead = camera.position + camera.forward * FIT_DISTANCE;
        let far_height = ground.surface(ahead).map_or(camera.position.y, |surface| surface.height);
        let fog = if camera.submerged > 0.0 {
            water_fog(camera, &daylight)
        } else {
            air_fog(camera, far_height, &daylight, &weather.air)
        };
        fogs.set(camera.entity, fog);
    }
}

/// The fog between a camera and things that are `far_height` metres above the sea.
fn air_fog(camera: &CameraPlace, far_height: f32, daylight: &Daylight, air: &Air) -> DistanceFog {
    let density_at = |height: f32| (-height.max(0.0) / AIR_SCALE_HEIGHT).exp();
    let near_height = camera.position.y;
    let middle_density = density_at(near_height.midpoint(far_height));
    // The mean along the way, by Simpson's rule.
    let density = (density_at(near_height) + 4.0 * middle_density + density_at(far_height)) / 6.0;
    let extinction = AIR_EXTINCTION * density + air.extinction_between(near_height, far_height);

    // Haze has the horizon's colour, which is brighter toward the sun. Bevy adds a lobe of the sun's
    // own light, which is scaled to match. The base then makes up the rest straight ahead.
    let light = &daylight.light;
    let horizon = |direction: Vec3| daylight.sky_table.colour(direction.with_y(0.0));
    let lobe = |direction: Vec3| direction.dot(light.to_light).max(0.0).powf(GLOW_EXPONENT);
    let excess = (horizon(light.to_light) - horizon(light.to_light.cross(Vec3::Y))).max(Vec3::ZERO);
    // A high sun's lobe barely reaches the horizon, and would be far too bright overhead.
    let glow = excess / lobe(light.to_light.with_y(0.0).normalize_or_zero()).max(0.5);
    // The sky's own glow is narrower, so beside a low sun the lobe alone could be too bright.
    let glow = glow.min(horizon(*camera.forward) / lobe(*camera.forward).max(1e-3));
    let exposed_sunlight = light.direct * camera.exposure / Exposure::default().exposure();
    let glow_share = (glow / exposed_sunlight.max(Vec3::splat(1e-3))).min(Vec3::splat(4.0));
    let glow_ahead = glow_share * exposed_sunlight * lobe(*camera.forward);
    let base = (horizon(*camera.forward) - glow_ahead).max(Vec3::ZERO);
    DistanceFog {
        color: LinearRgba::from_vec3(base * camera.daylight).into(),
        directional_light_color: LinearRgba::from_vec3(glow_share).into(),
        directional_light_exponent: GLOW_EXPONENT,
        falloff: FogFalloff::Atmospheric { extinction, inscattering: extinction },
    }
}

/// The fog around a camera that is under water.
fn water_fog(camera: &CameraPlace, daylight: &Daylight) -> DistanceFog {
    let extinction = 0.6 * WATER_EXTINCTION;
    let brightness = (2.2 + 1.6 * camera.forward.y) * (-0.03 * camera.submerged).exp();
    let colour = DEEP_WATER_ALBEDO * daylight.light.on_ground() * brightness;
    DistanceFog {
        color: LinearRgba::from_vec3(colour).into(),
        directional_light_color: Color::NONE,
        falloff: FogFalloff::Atmospheric { extinction, inscattering: extinction },
        ..default()
    }
}
