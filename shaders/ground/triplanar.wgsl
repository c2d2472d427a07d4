//! Triplanar mapping: samples a ground texture along the three axes, so that cliffs do not stretch it.
//!
//! A texture is sampled at its base scale and at an unrelated, larger macro scale, and the two are
//! multiplied. That hides its tiling, and gives far cliffs their crags. Near the eye, rock also gets
//! a smaller detail scale.
#define_import_path landloom::triplanar

#import landloom::math::{safe_binary_log, safe_smoothstep}
#import landloom::{bindings::decode_colour, constants::{PERIOD, GRAVEL_LAYER, ROCK_LAYER, SANDSTONE_LAYER}, ground_layers::{paints, clamp_paint_id}}

// Albedo (rgb), and height for blending (a).
@group(#{MATERIAL_BIND_GROUP}) @binding(23) var ground_colours: texture_2d_array<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(24) var ground_sampler: sampler;
// The tangent-space normal (xy), and roughness (z).
@group(#{MATERIAL_BIND_GROUP}) @binding(25) var ground_normals: texture_2d_array<f32>;

// How many times larger than the base scale the macro scale is, and how many times smaller the detail.
const MACRO_ENLARGEMENT: f32 = 7.3;
const DETAIL_REDUCTION: f32 = 5.0;
// An axis is left out where the normal's part along it is below this share of the greatest part.
const AXIS_CUTOFF: f32 = 0.78;
// The depth of a texture's whole range of heights, as a share of its width, and the steps through that.
const GRAVEL_RELIEF: f32 = 0.027;
const ROCK_RELIEF: f32 = 0.025;
const PARALLAX_STEPS: u32 = 16u;
// A tile fades to its mean colour between these widths in pixels, where only its repeats would show.
const TILE_FADE: vec2<f32> = vec2(56.0, 20.0);
// The height and roughness of ground whose textures are not read.
const MEAN_HEIGHT: f32 = 0.5;
const DEFAULT_ROUGHNESS: f32 = 0.9;

// Where a pixel samples the ground's textures.
struct TriplanarCoords {
    // In metres.
    position: vec3<f32>,
    // Its screen-space derivatives.
    position_dx: vec3<f32>,
    position_dy: vec3<f32>,
    // The blend weights of the projections along X, Y and Z, which sum to one.
    axis_weights: vec3<f32>,
}

// The ground's material at a pixel.
struct GroundTexel {
    albedo: vec3<f32>,
    // For height blending. About 0.5.
    height: f32,
    // The offset that normal maps add to the normal, in render space.
    bump: vec3<f32>,
    roughness: f32,
    // How much of `colour_variation` applies to it, from 0 to 1.
    variation: f32,
}

// How a paint's texture is tiled.
struct Tiling {
    layer: u32,
    // Repeats in a metre.
    base_frequency: f32,
    macro_frequency: f32,
    macro_strength: f32,
    // The finest share of the texture's width that shows at the macro scale.
    macro_blur: f32,
    // The reciprocal of the texture's mean colour, which turns a texel into a multiplier near 1.
    inverse_mean: vec3<f32>,
    detail_strength: f32,
}

// `sum + texel * weight`, field by field.
fn add_weighted(sum: GroundTexel, texel: GroundTexel, weight: f32) -> GroundTexel {
    return GroundTexel(
        sum.albedo + texel.albedo * weight,
        sum.height + texel.height * weight,
        sum.bump + texel.bump * weight,
        sum.roughness + texel.roughness * weight,
        sum.variation + texel.variation * weight,
    );
}

// `mix`, field by field.
fn mix_texels(a: GroundTexel, b: GroundTexel, amount: f32) -> GroundTexel {
    return GroundTexel(
        mix(a.albedo, b.albedo, amount),
        mix(a.height, b.height, amount),
        mix(a.bump, b.bump, amount),
        mix(a.roughness, b.roughness, amount),
        mix(a.variation, b.variation, amount),
    );
}

// Sets up triplanar sampling from a position, its screen-space derivatives, and a unit normal.
fn triplanar_coords(position: vec3<f32>, position_dx: vec3<f32>, position_dy: vec3<f32>, normal: vec3<f32>) -> TriplanarCoords {
    // The projection from above is a little favoured.
    let alignment = abs(normal) * vec3(1.0, 1.15, 1.0);
    let greatest = max(alignment.x, max(alignment.y, alignment.z));
    let weights = max(alignment - AXIS_CUTOFF * greatest, vec3(0.0));
    // Without anisotropic filtering, the longer derivative would blur the ground at grazing angles,
    // so it is shortened to the geometric mean of the two.
    let lengths = vec2(length(position_dx), length(position_dy));
    let shrink = sqrt(min(lengths.x, lengths.y) / max(lengths, vec2(1e-6)));
    return TriplanarCoords(position, position_dx * shrink.x, position_dy * shrink.y, weights / dot(weights, vec3(1.0)));
}

// Samples one layer of a ground texture array, at the mip level that the derivatives of `uv` give.
fn sample_layer(textures: texture_2d_array<f32>, layer: u32, uv: vec2<f32>, uv_dx: vec2<f32>, uv_dy: vec2<f32>) -> vec4<f32> {
#ifdef LOW_QUALITY
    // At a whole level, a software driver reads one mipmap rather than two.
    let texels_per_pixel = max(length(uv_dx), length(uv_dy)) * f32(textureDimensions(textures).x);
    return textureSampleLevel(textures, ground_sampler, uv, layer, round(safe_binary_log(texels_per_pixel)));
#else
    return textureSampleGrad(textures, ground_sampler, uv, layer, uv_dx, uv_dy);
#endif
}

// The tangent and bitangent, along which U and V run, of the plane that faces an axis (0 to 2 for X to Z).
fn tangent_frame(axis: u32) -> mat2x3<f32> {
    let tangent = select(vec3(1.0, 0.0, 0.0), vec3(0.0, 0.0, 1.0), axis == 0u);
    let bitangent = select(vec3(0.0, -1.0, 0.0), vec3(0.0, 0.0, 1.0), axis == 1u);
    return mat2x3(tangent, bitangent);
}

// Samples a texture at all its scales, as it is projected along one axis. It is not yet tinted.
fn sample_projection(tiling: Tiling, coords: TriplanarCoords, axis: u32) -> GroundTexel {
    let tangents = tangent_frame(axis);
    // In metres, until a frequency scales them.
    let uv = coords.position * tangents;
    let uv_dx = coords.position_dx * tangents;
    let uv_dy = coords.position_dy * tangents;
    let layer = tiling.layer;
    let frequency = tiling.base_frequency;

    // Blades and pebbles must not show at the macro scale, so longer derivatives blur them away.
    let macro_uv = uv * tiling.macro_frequency;
    let blur = max(tiling.macro_frequency, tiling.macro_blur / max(length(uv_dx), 1e-6));
    let macro_colour = sample_layer(ground_colours, layer, macro_uv, uv_dx * blur, uv_dy * blur);
    // Encoded as a texel is.
    let mean_colour = vec4(inverseSqrt(tiling.inverse_mean), MEAN_HEIGHT);
    let tile_pixels = 1.0 / max(length(coords.position_dx) * frequency, 1e-6);
    let base_amount = 1.0 - safe_smoothstep(TILE_FADE.x, TILE_FADE.y, tile_pixels);
#ifdef SKETCH
    let base_colour = mean_colour;
#else
    let base_texel = sample_layer(ground_colours, layer, uv * frequency, uv_dx * frequency, uv_dy * frequency);
    let base_colour = mix(mean_colour, base_texel, base_amount);
#endif
    let macro_amount = tiling.macro_strength * (1.0 - 0.45 * tiling.detail_strength);
    let macro_tint = mix(vec3(1.0), decode_colour(macro_colour.rgb) * tiling.inverse_mean, macro_amount);
    let height = base_colour.a + (macro_colour.a - MEAN_HEIGHT) * tiling.macro_strength;
    var out = GroundTexel(decode_colour(base_colour.rgb) * macro_tint, height, vec3(0.0), DEFAULT_ROUGHNESS, 0.0);

#ifndef LOW_QUALITY
    let base_normal = sample_layer(ground_normals, layer, uv * frequency, uv_dx * frequency, uv_dy * frequency);
    let macro_normal = sample_layer(ground_normals, layer, macro_uv, uv_dx * blur, uv_dy * blur);
    let base_tilt = (base_normal.xy * 2.0 - 1.0) * base_amount;
    let macro_tilt = macro_normal.xy * 2.0 - 1.0;
    out.bump = tangents * (base_tilt + macro_tilt * tiling.macro_strength * tiling.macro_strength);
    out.roughness = base_normal.z;
#ifndef FAR
    if tiling.detail_strength > 0.0 {
        let detail = DETAIL_REDUCTION * frequency;
        let detail_colour = sample_layer(ground_colours, layer, uv * detail, uv_dx * detail, uv_dy * detail);
        let detail_normal = sample_layer(ground_normals, layer, uv * detail, uv_dx * detail, uv_dy * detail);
        let detail_tilt = detail_normal.xy * 2.0 - 1.0;
        // Hollows and the undersides of ledges darken the albedo, so that they show even in the shade.
        let downward_tilt = detail_tilt.y + base_normal.y * 2.0 - 1.0;
        let cavity = 1.0 + 0.9 * (detail_colour.a - MEAN_HEIGHT) - 0.55 * downward_tilt;
        let detail_tint = decode_colour(detail_colour.rgb) * tiling.inverse_mean * max(cavity, 0.3);
        out.albedo *= mix(vec3(1.0), detail_tint, 0.9 * tiling.detail_strength);
        out.bump += tiling.detail_strength * 0.7 * (tangents * detail_tilt);
    }
#endif
#endif
    return out;
}

// How far to shift a position in the textures so that the stones of a paint stand up from the ground:
// parallax occlusion mapping (Tatarchuk 2006). `strength` is from 0 to 1.
fn parallax_shift(paint_id: u32, coords: TriplanarCoords, normal: vec3<f32>, to_eye: vec3<f32>, strength: f32) -> vec3<f32> {
    let paint = &paints[clamp_paint_id(paint_id)];
    let layer = u32(unpack2x16float((*paint).layer_and_variation).x);
    let frequency = (*paint).frequency;
    let relief = select(ROCK_RELIEF * f32(layer == ROCK_LAYER || layer == SANDSTONE_LAYER), GRAVEL_RELIEF, layer == GRAVEL_LAYER);
    // It goes from a height of 1 to one of 0. The projection that counts the most stands for all.
    // At a grazing angle a long ray would smear the texture, and show its steps as layers.
    let ray = -to_eye * strength * relief / frequency / max(dot(normal, to_eye), 0.35);
    let weights = coords.axis_weights;
    let tangents = tangent_frame(select(select(2u, 0u, weights.x > weights.z), 1u, weights.y >= max(weights.x, weights.z)));
    let blur = 2.0 * frequency;
    let uv_dx = coords.position_dx * tangents * blur;
    let uv_dy = coords.position_dy * tangents * blur;

    var depth = 0.0;
    var gap = 1.0;
    var last_gap = 1.0;
    for (var index = 0u; index <= PARALLAX_STEPS && gap > 0.0 && strength * relief > 0.0; index++) {
        depth = f32(index) / f32(PARALLAX_STEPS);
        let uv = (coords.position + ray * (depth - MEAN_HEIGHT)) * tangents * frequency;
        last_gap = gap;
        gap = 1.0 - depth - sample_layer(ground_colours, layer, uv, uv_dx, uv_dy).a;
    }
    let overshoot = saturate(-gap / max(last_gap - gap, 1e-4)) / f32(PARALLAX_STEPS);
    return ray * (depth - overshoot - MEAN_HEIGHT);
}

// A paint as its mean colour alone, which needs no texture.
fn untextured_paint(paint_id: u32) -> GroundTexel {
    let paint = &paints[clamp_paint_id(paint_id)];
    let variation = unpack2x16float((*paint).layer_and_variation).y;
    return GroundTexel((*paint).colour, MEAN_HEIGHT, vec3(0.0), DEFAULT_ROUGHNESS, variation);
}

// Samples a paint's texture along each axis that counts, blends the samples, and tints them.
fn sample_paint(paint_id: u32, coords: TriplanarCoords) -> GroundTexel {
    let paint = &paints[clamp_paint_id(paint_id)];
    let layer_and_variation = unpack2x16float((*paint).layer_and_variation);
    let macro_strength_and_blur = unpack2x16float((*paint).macro_strength_and_blur);
    let gains = (*paint).gains;
    let tint_and_inverse_mean = transpose(mat3x2(unpack2x16float(gains.x), unpack2x16float(gains.y), unpack2x16float(gains.z)));

    var tiling: Tiling;
    tiling.layer = u32(layer_and_variation.x);
    tiling.base_frequency = (*paint).frequency;
    // A whole number of repeats in the period leaves no seam where positions wrap.
    tiling.macro_frequency = max(round(tiling.base_frequency * PERIOD / MACRO_ENLARGEMENT), 1.0) / PERIOD;
    tiling.macro_strength = macro_strength_and_blur.x;
    tiling.macro_blur = macro_strength_and_blur.y;
    tiling.inverse_mean = max(tint_and_inverse_mean[1], vec3(1e-3));
    // Rock is laid so large that it would blur underfoot, so there it gets the detail scale.
    let is_rock = tiling.macro_blur == 0.0 && tiling.macro_strength > 0.0;
    tiling.detail_strength = safe_smoothstep(0.07, 0.015, length(coords.position_dx)) * f32(is_rock);

    let weights = coords.axis_weights;
#ifdef LOW_QUALITY
    // Only the axis that the ground faces the most.
    let side_axis = select(2u, 0u, weights.x > weights.z);
    let axis = select(side_axis, 1u, weights.y >= max(weights.x, weights.z));
    var out = sample_projection(tiling, coords, axis);
#else
    var out = GroundTexel();
    for (var axis = 0u; axis < 3u; axis++) {
        if weights[axis] > 0.0 {
            out = add_weighted(out, sample_projection(tiling, coords, axis), weights[axis]);
        }
    }
#endif
    out.albedo *= tint_and_inverse_mean[0];
    out.variation = layer_and_variation.y;
    return out;
}
