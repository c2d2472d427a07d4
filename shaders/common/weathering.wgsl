//! What the weather leaves on surfaces: wetness, and settled snow.
#define_import_path landloom::weathering

#import landloom::math::{safe_normalize, safe_smoothstep}
#import landloom::{bindings::{frame, snow_depth}, lighting::Surface}

const SNOW_ALBEDO: vec3<f32> = vec3(0.6, 0.63, 0.68);

// Wets a surface, and lays snow on it where it faces up. `exposure` is 0 under cover and 1 in the open.
// `unevenness`, within about ±0.5, is high where snow is last to lie.
fn weathered(dry: Surface, exposure: f32, unevenness: f32) -> Surface {
    var surface = dry;
    // Boughs catch it at any angle.
    let up = dry.geometric_normal.y + 0.25 * dry.translucency;
    let wet = frame.wetness * exposure * saturate(0.75 + up);
    let lie = snow_depth(dry.position.y) * exposure * safe_smoothstep(0.35, 0.95, up);
    let snow = safe_smoothstep(0.42, 0.58, lie - 0.8 * unevenness) * saturate(5.0 * lie);
    surface.albedo = mix(dry.albedo * (1.0 - 0.38 * wet), SNOW_ALBEDO * (1.0 - 0.15 * unevenness), snow);
    // Turf and moss hold water without a film.
    let is_green = saturate(8.0 * (dry.albedo.g - dry.albedo.r) / max(dry.albedo.g, 0.01) + 0.8);
    surface.roughness = mix(dry.roughness, 0.45, wet * (1.0 - dry.translucency));
    surface.sheen = wet * (1.0 - snow) * (1.0 - dry.translucency) * (1.0 - 0.7 * is_green) * saturate(0.7 - 1.5 * unevenness);
#ifndef LOW_QUALITY
    surface.normal = safe_normalize(mix(dry.normal, dry.geometric_normal, 0.7 * snow));
#endif
    return surface;
}
