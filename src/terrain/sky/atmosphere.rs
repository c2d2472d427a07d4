//! The colours of the sky and the sun, from the scattering of light in air.
//!
//! Single scattering by molecules and haze is summed along each ray (Nishita et al. 1993), with the
//! coefficients of Hillaire 2020. An even glow stands in for light that is scattered more than once.

use std::f32::consts::PI;

use bevy::math::{Vec3, vec3};

use crate::{noise::curve::smoothstep, recipe::Sky};

/// The table's columns run away from the sun, and its rows up from the horizon.
const TABLE_SIDE: usize = 40;
/// Lengths are in kilometres.
const PLANET_RADIUS: f32 = 6360.0;
/// Scattering at sea level, and the height over which it falls by e.
const MOLECULES: (Vec3, f32) = (vec3(5.8e-3, 13.5e-3, 33.1e-3), 8.0);
const HAZE: (f32, f32) = (10e-3, 1.2);
/// Absorption by ozone, spread through the air as molecules are. It keeps dusk blue overhead.
const OZONE: Vec3 = vec3(1.1e-3, 2.9e-3, 0.15e-3);
/// The sun's light above the air, in the units of the exposed picture.
const SUN: f32 = 5.6;
/// The sky is drawn brighter than it is beside the land, as the eye sees it and painters paint it.
const SKY_BOOST: f32 = 1.55;
const MOON: Vec3 = vec3(0.33, 0.44, 0.85);
const NIGHT_SKY: Vec3 = vec3(0.006, 0.011, 0.026);

/// The light of one moment, in the units of the exposed picture.
#[derive(Clone, Copy, Default)]
pub(crate) struct Light {
    pub to_sun: Vec3,
    /// Toward the sun by day, and the moon by night.
    pub to_light: Vec3,
    pub direct: Vec3,
    pub at_clouds: Vec3,
    /// What level white ground gives back in the shade.
    pub sky: Vec3,
    /// From 0 by day to 1 by night.
    pub night: f32,
}

/// Toward whichever of the sun and the moon gives the light. The moon is always full.
pub(crate) fn to_light(to_sun: Vec3) -> Vec3 {
    if to_sun.y > -0.07 { to_sun } else { to_sun * vec3(-1.0, -1.0, 1.0) }
}

/// The light, and the table of the sky's colours that `shaders/haze.wgsl` reads.
pub(crate) fn daylight(to_sun: Vec3, air: &Sky) -> (Light, Vec<Vec3>) {
    let sun = vec3((1.0 - to_sun.y * to_sun.y).max(0.0).sqrt(), to_sun.y, 0.0);
    let directions = (0..TABLE_SIDE * TABLE_SIDE).map(|at| {
        let [across, up] = [at % TABLE_SIDE, at / TABLE_SIDE]
            .map(|step| (step as f32 / (TABLE_SIDE - 1) as f32).powi(2));
        // The very horizon is too long a path for single scattering, which turns it brown.
        let (toward, rise) = (1.0 - 2.0 * across, 0.045 + 0.955 * up);
        let flat = (1.0 - rise * rise).max(0.0).sqrt();
        vec3(toward * flat, rise, (1.0 - toward * toward).max(0.0).sqrt() * flat)
    });
    let mut table: Vec<_> = directions
        .map(|direction| tinted(scattered(direction, sun) * SUN * SKY_BOOST, air))
        .collect();
    let upper_sky = &table[table.len() / 3..];
    let sky = upper_sky
        .iter()
        .enumerate()
        .filter(|(at, _)| at % TABLE_SIDE > TABLE_SIDE / 4)
        .map(|(_, &colour)| colour);
    let sky = sky.clone().sum::<Vec3>() / sky.count() as f32 * 1.38;
    // Sunlit cloud and land whiten the light that reaches the shade.
    let sky = sky.lerp(Vec3::splat(sky.y), 0.38);

    // The eye adapts, though not wholly.
    let direct = transmittance(0.6, to_sun.y) * SUN;
    let adaptation =
        (1.3 / (sky.y + direct.y * to_sun.y.max(0.08) / PI + 0.004)).powf(0.5).clamp(0.9, 7.0);
    let night = smoothstep(-0.04, -0.16, to_sun.y);
    let (sunlit, moonlit) = (
        adaptation * smoothstep(-0.07, -0.03, to_sun.y),
        MOON * smoothstep(-0.07, -0.25, to_sun.y),
    );
    for (at, colour) in table.iter_mut().enumerate() {
        let toward_horizon = (1.0 - (at / TABLE_SIDE) as f32 / TABLE_SIDE as f32).powi(2);
        *colour = *colour * adaptation + NIGHT_SKY * (0.7 + 1.7 * toward_horizon);
    }
    let light = Light {
        to_sun,
        to_light: to_light(to_sun),
        direct: direct * sunlit * smoothstep(-0.02, 0.01, to_sun.y) + moonlit,
        at_clouds: transmittance(2.8, to_sun.y + 0.02) * SUN * sunlit + moonlit * 0.2,
        sky: sky * adaptation + NIGHT_SKY * 3.0,
        night,
    };
    (light, table)
}

/// Keeps a colour's brightness.
fn tinted(colour: Vec3, air: &Sky) -> Vec3 {
    let hue = air.tint.linear() + 1e-3;
    colour.lerp(hue * colour.element_sum() / hue.element_sum(), air.tint_strength)
}

/// The share of sunlight that reaches the ground from `direction`, for each unit of solid angle.
fn scattered(direction: Vec3, to_sun: Vec3) -> Vec3 {
    const STEPS: usize = 14;
    const TOP: f32 = 60.0;
    let rise = PLANET_RADIUS * direction.y;
    let length = (rise * rise + TOP * (2.0 * PLANET_RADIUS + TOP)).sqrt() - rise;
    let cosine = direction.dot(to_sun);
    let molecule_phase = 3.0 / (16.0 * PI) * (1.0 + cosine * cosine);
    // Henyey and Greenstein 1941.
    let haze_phase =
        (1.0 - 0.72_f32.powi(2)) / (4.0 * PI * (1.0 + 0.72_f32.powi(2) - 1.44 * cosine).powf(1.5));
    let (mut light, mut clarity) = (Vec3::ZERO, Vec3::ONE);
    for step in 0..STEPS {
        let [near, far] =
            [step, step + 1].map(|step| length * (step as f32 / STEPS as f32).powi(2));
        let (up, radius) = (Vec3::Y * (PLANET_RADIUS + 0.3) + direction * 0.5 * (near + far))
            .normalize_and_length();
        let height = radius - PLANET_RADIUS;
        let (thinning, haze) = ((-height / MOLECULES.1).exp(), HAZE.0 * (-height / HAZE.1).exp());
        let (molecules, sun_rise) = (MOLECULES.0 * thinning, up.dot(to_sun));
        let once =
            transmittance(height, sun_rise) * (molecules * molecule_phase + haze * haze_phase);
        let again = transmittance(14.0, sun_rise + 0.04)
            * vec3(0.034, 0.046, 0.064)
            * (0.22 + 0.9 * sun_rise.max(0.0).sqrt());
        let extinction = molecules + OZONE * thinning + 1.1 * haze;
        let kept = (-extinction * (far - near)).exp();
        light += clarity * (once + again * (molecules + haze)) * (1.0 - kept) / extinction;
        clarity *= kept;
    }
    light
}

/// The share of sunlight that reaches a height, when the sine of the sun's elevation is `rise`.
fn transmittance(height: f32, rise: f32) -> Vec3 {
    // The air along the ray, by Schüler's (2012) form of the Chapman function.
    let column = |scale: f32| {
        let (radius, above) = (PLANET_RADIUS / scale, height / scale);
        let level = (0.5 * PI * (radius + above)).sqrt();
        let upward = level / ((level - 1.0) * rise.abs() + 1.0) * (-above).exp();
        let lowest = (1.0 - rise * rise).max(0.0).sqrt() * (radius + above);
        scale
            * if rise >= 0.0 {
                upward
            } else {
                2.0 * level * (radius - lowest).min(20.0).exp() - upward
            }
    };
    (-(MOLECULES.0 + OZONE) * column(MOLECULES.1) - 1.1 * HAZE.0 * column(HAZE.1)).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noon_is_blue_sunset_is_red_and_no_hour_is_black() {
        let at = |degrees: f32| {
            daylight(
                vec3(degrees.to_radians().cos(), degrees.to_radians().sin(), 0.0),
                &Sky::default(),
            )
        };
        let (noon, zenith) = (at(60.0).0, at(60.0).1[TABLE_SIDE * TABLE_SIDE - 1]);
        assert!(zenith.z > 2.0 * zenith.x && noon.direct.x < 1.4 * noon.direct.z);
        assert!(at(2.0).0.direct.x > 4.0 * at(2.0).0.direct.z);
        for degrees in (-90..=90).step_by(3) {
            let (light, table) = at(degrees as f32);
            assert!(
                table
                    .iter()
                    .chain([&light.sky])
                    .all(|colour| colour.is_finite() && colour.min_element() > 0.0)
            );
        }
    }
}
