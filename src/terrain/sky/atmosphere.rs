//! The colours of the sky and the sun, from the scattering of light in air.
//!
//! Single scattering by molecules and haze is summed along each ray (Nishita et al. 1993), with the
//! coefficients of Hillaire 2020. An even glow stands in for light that is scattered more than once.

use std::f32::consts::PI;

use bevy::math::{Vec3, Vec3Swizzles, vec3};

use super::air::Gloom;
use crate::{
    noise::curve::{lerp, smoothstep},
    recipe::Sky,
};

/// The side of the table of the sky's colours. Its columns run away from the sun, and its rows up from
/// the horizon.
const TABLE_SIDE: usize = 40;
/// In kilometres, as are all lengths here.
const PLANET_RADIUS: f32 = 6360.0;
const ATMOSPHERE_HEIGHT: f32 = 60.0;
/// Scattering by molecules at sea level, and the height over which it falls by a factor of e.
const RAYLEIGH_SCATTERING: Vec3 = vec3(5.8e-3, 13.5e-3, 33.1e-3);
const RAYLEIGH_SCALE_HEIGHT: f32 = 8.0;
/// The same for haze.
const MIE_SCATTERING: f32 = 10e-3;
const MIE_SCALE_HEIGHT: f32 = 1.2;
/// Haze absorbs some light too, so it takes out this many times what it scatters.
const MIE_EXTINCTION_RATIO: f32 = 1.1;
/// How strongly haze scatters forward: the `g` of its phase function.
const MIE_ASYMMETRY: f32 = 0.72;
/// Absorption by ozone, spread through the air as molecules are. It keeps dusk blue overhead.
const OZONE_ABSORPTION: Vec3 = vec3(1.1e-3, 2.9e-3, 0.15e-3);
/// The sun's light above the air. Like all light here, it is already multiplied by the exposure.
const SUN_INTENSITY: f32 = 5.6;
/// The sky is drawn brighter than it is beside the land, as the eye sees it and painters paint it.
const SKY_BOOST: f32 = 1.55;
const GOLDEN_HOUR: Vec3 = vec3(1.55, 1.3, 0.95);
/// The hue of a grey sky.
const OVERCAST: Vec3 = vec3(0.93, 1.0, 1.1);
const MOONLIGHT: Vec3 = vec3(0.33, 0.44, 0.85);
const NIGHT_SKY: Vec3 = vec3(0.006, 0.011, 0.026);
/// The sine of the sun's elevation below which the moon gives the light instead.
const MOONRISE: f32 = -0.07;
/// The heights at which sunlight is measured for the land, and for the clouds.
const LAND_HEIGHT: f32 = 0.6;
const CLOUD_HEIGHT: f32 = 2.8;

/// The light at one time of day. Colours are linear, and already multiplied by the exposure.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lighting {
    pub to_sun: Vec3,
    /// Toward the sun by day, and the moon by night.
    pub to_light: Vec3,
    /// The light of the sun or the moon on the land.
    pub direct: Vec3,
    /// The same at the height of the clouds.
    pub at_clouds: Vec3,
    /// The ambient light: what level white ground gives back in the shade.
    pub sky: Vec3,
    /// From 0 by day to 1 by night.
    pub night: f32,
}

impl Lighting {
    /// The colour of level white ground in the open. Its twin is in `shaders/sky/atmosphere.wgsl`.
    pub fn on_ground(&self) -> Vec3 {
        self.sky + self.direct * self.to_light.y.max(0.0) / PI
    }
}

/// The table of the clear sky's colours that `shaders/sky/atmosphere.wgsl` reads.
#[derive(Clone)]
pub(crate) struct SkyTable {
    pub colours: Vec<Vec3>,
    to_sun: Vec3,
}

impl Default for SkyTable {
    fn default() -> Self {
        Self { colours: vec![Vec3::ZERO; TABLE_SIDE * TABLE_SIDE], to_sun: Vec3::Y }
    }
}

impl SkyTable {
    /// The sky's colour in a direction, which below the horizon is the horizon's.
    pub fn colour(&self, direction: Vec3) -> Vec3 {
        let last = (TABLE_SIDE - 1) as f32;
        let cos_azimuth =
            direction.xz().normalize_or_zero().dot(self.to_sun.xz().normalize_or_zero());
        let column = (0.5 - 0.5 * cos_azimuth).max(0.0).sqrt() * last;
        let row = (direction.y.clamp(0.0, 1.0).sqrt() * last).round() as usize;
        let before = (column as usize).min(TABLE_SIDE - 2);
        let colours = &self.colours[row * TABLE_SIDE + before..];
        colours[0].lerp(colours[1], column - before as f32)
    }
}

/// The direction toward whichever of the sun and the moon gives the light.
pub(super) fn to_light(to_sun: Vec3) -> Vec3 {
    if to_sun.y > MOONRISE { to_sun } else { to_sun * vec3(-1.0, -1.0, 1.0) }
}

/// The light and the sky's colours for one position of the sun.
pub(super) fn lighting_and_sky_table(
    to_sun: Vec3,
    sky: &Sky,
    gloom: Gloom,
) -> (Lighting, SkyTable) {
    let sun_rise = to_sun.y;
    let mut table = sunlit_sky_table(sun_rise, sky);
    let ambient = ambient_light(&table);
    // A low sun is painted more golden than it is, as the eye remembers it.
    let gilding = Vec3::ONE.lerp(GOLDEN_HOUR, smoothstep(0.42, 0.08, sun_rise));
    let direct = transmittance(LAND_HEIGHT, sun_rise) * SUN_INTENSITY * gilding;

    // The eye adapts to the brightness of the ground, though not wholly.
    let ground_brightness = ambient.y + direct.y * sun_rise.max(0.08) / PI + 0.004;
    let adaptation = (1.3 / ground_brightness).powf(0.5).clamp(0.9, 7.0);
    for (index, colour) in table.iter_mut().enumerate() {
        let toward_horizon = (1.0 - (index / TABLE_SIDE) as f32 / TABLE_SIDE as f32).powi(2);
        *colour = *colour * adaptation + NIGHT_SKY * (0.7 + 1.7 * toward_horizon);
    }

    let sun_strength = adaptation * smoothstep(MOONRISE, -0.03, sun_rise);
    let above_horizon = smoothstep(-0.02, 0.01, sun_rise);
    let moonlight =
        MOONLIGHT * (1.0 - 0.6 * gloom.new_moon) * smoothstep(MOONRISE, -0.25, sun_rise);
    let sun_at_clouds = transmittance(CLOUD_HEIGHT, sun_rise + 0.02) * SUN_INTENSITY;
    let mut lighting = Lighting {
        to_sun,
        to_light: to_light(to_sun),
        direct: direct * sun_strength * above_horizon + moonlight,
        at_clouds: sun_at_clouds * sun_strength + moonlight * 0.2,
        sky: ambient * adaptation + NIGHT_SKY * 3.0,
        night: smoothstep(-0.04, -0.16, sun_rise),
    };
    cloud_over(&mut lighting, &mut table, gloom);
    (lighting, SkyTable { colours: table, to_sun })
}

/// Trades the sun and the blue sky for the even, grey light that comes through a deck of cloud.
fn cloud_over(lighting: &mut Lighting, table: &mut [Vec3], gloom: Gloom) {
    let above = lighting.on_ground();
    let hue = OVERCAST.lerp(above / above.y, 0.2);
    let grey = hue * above.y * lerp(0.52, 0.17, gloom.dark).max(0.75 * lighting.night);
    for colour in table {
        *colour = colour.lerp(0.8 * grey, gloom.grey);
    }
    lighting.sky = lighting.sky.lerp(grey, gloom.grey);
    // A little is left, which keeps the land's shape.
    lighting.direct *= lerp(1.0, 0.05 * (1.0 - gloom.dark), gloom.grey);
}

/// The sky's colours from sunlight alone, when the sine of the sun's elevation is `sun_rise`.
fn sunlit_sky_table(sun_rise: f32, sky: &Sky) -> Vec<Vec3> {
    let to_sun = vec3(cosine_from_sine(sun_rise), sun_rise, 0.0);
    let colour = |index| {
        let radiance = in_scattering(table_direction(index), to_sun) * SUN_INTENSITY * SKY_BOOST;
        apply_tint(radiance * twilight_glow(table_direction(index), sun_rise), sky)
    };
    (0..TABLE_SIDE * TABLE_SIDE).map(colour).collect()
}

/// A multiplier for the sky's colour at dawn and dusk, with the sun toward +X: amber low down on the
/// sun's side, and rose opposite. Single scattering alone leaves both grey.
fn twilight_glow(direction: Vec3, sun_rise: f32) -> Vec3 {
    let hue =
        vec3(1.35, 0.95, 1.05).lerp(vec3(1.9, 1.15, 0.62), smoothstep(-0.3, 0.95, direction.x));
    let is_low = smoothstep(0.3, 0.03, sun_rise) * smoothstep(-0.2, -0.06, sun_rise);
    Vec3::ONE.lerp(hue, is_low * smoothstep(0.42, 0.0, direction.y))
}

/// The view direction of a texel of the table, with the sun toward +X. Texels are densest toward the
/// sun and the horizon.
fn table_direction(index: usize) -> Vec3 {
    let [across, up] = [index % TABLE_SIDE, index / TABLE_SIDE]
        .map(|step| (step as f32 / (TABLE_SIDE - 1) as f32).powi(2));
    let toward_sun = 1.0 - 2.0 * across;
    // The very horizon is too long a path for single scattering, which turns it brown.
    let rise = 0.045 + 0.955 * up;
    let horizontal = cosine_from_sine(rise);
    vec3(toward_sun * horizontal, rise, cosine_from_sine(toward_sun) * horizontal)
}

/// The light in the shade: the mean of the upper sky away from the sun, made brighter and whiter.
fn ambient_light(table: &[Vec3]) -> Vec3 {
    let upper_sky = &table[table.len() / 3..];
    let colours = upper_sky
        .iter()
        .enumerate()
        .filter(|(index, _)| index % TABLE_SIDE > TABLE_SIDE / 4)
        .map(|(_, &colour)| colour);
    let ambient = colours.clone().sum::<Vec3>() / colours.count() as f32 * 1.38;
    // Sunlit cloud and land whiten the light that reaches the shade.
    ambient.lerp(Vec3::splat(ambient.y), 0.38)
}

/// Shifts a colour toward the hue of the recipe's sky, and keeps its brightness.
fn apply_tint(colour: Vec3, sky: &Sky) -> Vec3 {
    let hue = sky.tint.linear() + 1e-3;
    colour.lerp(hue * colour.element_sum() / hue.element_sum(), sky.tint_strength)
}

/// The share of sunlight that the air scatters to the ground from `direction`, for each unit of solid
/// angle. It marches a ray to the top of the atmosphere, in steps that lengthen.
fn in_scattering(direction: Vec3, to_sun: Vec3) -> Vec3 {
    const STEPS: usize = 14;
    const EYE_HEIGHT: f32 = 0.3;
    let along = PLANET_RADIUS * direction.y;
    let shell = ATMOSPHERE_HEIGHT * (2.0 * PLANET_RADIUS + ATMOSPHERE_HEIGHT);
    let ray_length = (along * along + shell).sqrt() - along;
    let cosine = direction.dot(to_sun);
    let rayleigh_phase = 3.0 / (16.0 * PI) * (1.0 + cosine * cosine);
    let mie_phase = henyey_greenstein(cosine);

    let mut light = Vec3::ZERO;
    let mut view_transmittance = Vec3::ONE;
    for step in 0..STEPS {
        let [near, far] =
            [step, step + 1].map(|step| ray_length * (step as f32 / STEPS as f32).powi(2));
        let midpoint = Vec3::Y * (PLANET_RADIUS + EYE_HEIGHT) + direction * 0.5 * (near + far);
        let (up, radius) = midpoint.normalize_and_length();
        let height = radius - PLANET_RADIUS;
        let sun_rise = up.dot(to_sun);

        let air_density = (-height / RAYLEIGH_SCALE_HEIGHT).exp();
        let rayleigh = RAYLEIGH_SCATTERING * air_density;
        let mie = MIE_SCATTERING * (-height / MIE_SCALE_HEIGHT).exp();
        let single =
            transmittance(height, sun_rise) * (rayleigh * rayleigh_phase + mie * mie_phase);
        let multiple = multiple_scattering_glow(sun_rise) * (rayleigh + mie);

        let extinction = rayleigh + OZONE_ABSORPTION * air_density + MIE_EXTINCTION_RATIO * mie;
        let step_transmittance = (-extinction * (far - near)).exp();
        light += view_transmittance * (single + multiple) * (1.0 - step_transmittance) / extinction;
        view_transmittance *= step_transmittance;
    }
    light
}

/// The phase function of haze (Henyey and Greenstein 1941), for the cosine of the scattering angle.
fn henyey_greenstein(cosine: f32) -> f32 {
    let g = MIE_ASYMMETRY;
    (1.0 - g.powi(2)) / (4.0 * PI * (1.0 + g.powi(2) - 2.0 * g * cosine).powf(1.5))
}

/// An even glow that stands in for light scattered more than once, when the sine of the sun's elevation
/// is `sun_rise`.
fn multiple_scattering_glow(sun_rise: f32) -> Vec3 {
    const SOURCE_HEIGHT: f32 = 14.0;
    const COLOUR: Vec3 = vec3(0.034, 0.046, 0.064);
    transmittance(SOURCE_HEIGHT, sun_rise + 0.04) * COLOUR * (0.22 + 0.9 * sun_rise.max(0.0).sqrt())
}

/// The share of sunlight that reaches a height, when the sine of the sun's elevation is `sun_rise`.
fn transmittance(height: f32, sun_rise: f32) -> Vec3 {
    let air = air_column(height, sun_rise, RAYLEIGH_SCALE_HEIGHT);
    let haze = air_column(height, sun_rise, MIE_SCALE_HEIGHT);
    (-(RAYLEIGH_SCATTERING + OZONE_ABSORPTION) * air - MIE_EXTINCTION_RATIO * MIE_SCATTERING * haze)
        .exp()
}

/// How much air a ray crosses from `height` out to space, in kilometres at the density of sea level.
/// `rise` is the sine of its elevation. This is Schüler's (2012) form of the Chapman function.
fn air_column(height: f32, rise: f32, scale_height: f32) -> f32 {
    let radius = PLANET_RADIUS / scale_height;
    let altitude = height / scale_height;
    let horizontal = (0.5 * PI * (radius + altitude)).sqrt();
    let upward = horizontal / ((horizontal - 1.0) * rise.abs() + 1.0) * (-altitude).exp();
    if rise >= 0.0 {
        return scale_height * upward;
    }
    // A ray that dips crosses both halves of the level ray at its lowest point, less what lies behind it.
    let lowest_radius = cosine_from_sine(rise) * (radius + altitude);
    scale_height * (2.0 * horizontal * (radius - lowest_radius).min(20.0).exp() - upward)
}

fn cosine_from_sine(sine: f32) -> f32 {
    (1.0 - sine * sine).max(0.0).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noon_is_blue_sunset_is_red_and_no_hour_is_black() {
        let at_elevation = |degrees: f32| {
            let to_sun = vec3(degrees.to_radians().cos(), degrees.to_radians().sin(), 0.0);
            lighting_and_sky_table(to_sun, &Sky::default(), Gloom::default())
        };
        let (noon, noon_table) = at_elevation(60.0);
        let zenith = noon_table.colours[TABLE_SIDE * TABLE_SIDE - 1];
        assert!(zenith.z > 2.0 * zenith.x && noon.direct.x < 1.4 * noon.direct.z);
        let (sunset, _) = at_elevation(2.0);
        assert!(sunset.direct.x > 4.0 * sunset.direct.z);
        for degrees in (-90..=90).step_by(3) {
            let (light, table) = at_elevation(degrees as f32);
            let mut colours = table.colours.iter().chain([&light.sky]);
            assert!(colours.all(|colour| colour.is_finite() && colour.min_element() > 0.0));
        }
    }
}
