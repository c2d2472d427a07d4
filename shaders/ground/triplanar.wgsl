// Reads a ground texture along the three axes, so that cliffs do not stretch it.
//
// It is read at two unrelated scales, which are multiplied, and through a warp. That hides its
// repeats, and the larger scale gives far cliffs their crags.
#define_import_path landloom::triplanar

#import landloom::math::{safe_binary_log, ease}
#import landloom::{constants::PERIOD, ground_layers::{paints, paint_index}, bindings::decoded}

@group(#{MATERIAL_BIND_GROUP}) @binding(23) var ground_colours: texture_2d_array<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(24) var ground_sampler: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(25) var ground_normals: texture_2d_array<f32>;

// How many times larger the second scale is.
const ENLARGEMENT: f32 = 7.3;

struct Projection {
    point: vec3<f32>,
    // How the point moves from one pixel to the next, across and down.
    across: vec3<f32>,
    down: vec3<f32>,
    weights: vec3<f32>,
}

struct GroundTexel {
    colour: vec3<f32>,
    // About 0.5.
    height: f32,
    // Added to the normal.
    bump: vec3<f32>,
    roughness: f32,
    // How much its colour drifts from place to place.
    drift: f32,
}

// Adds a share of `part` to a running sum.
fn plus_share(sum: GroundTexel, part: GroundTexel, share: f32) -> GroundTexel {
    return GroundTexel(
        sum.colour + part.colour * share,
        sum.height + part.height * share,
        sum.bump + part.bump * share,
        sum.roughness + part.roughness * share,
        sum.drift + part.drift * share,
    );
}

fn mixed(a: GroundTexel, b: GroundTexel, share: f32) -> GroundTexel {
    let rest = mix(vec3(a.height, a.roughness, a.drift), vec3(b.height, b.roughness, b.drift), share);
    return GroundTexel(mix(a.colour, b.colour, share), rest.x, mix(a.bump, b.bump, share), rest.y, rest.z);
}

// A paint's settings for its texture, unpacked.
struct Tiling {
    layer: u32,
    // Repeats in a metre at the two scales.
    fine: f32,
    broad: f32,
    broad_strength: f32,
    // The finest share of the texture's width that shows at the larger scale.
    broad_blur: f32,
    // The reciprocal of the texture's mean colour.
    to_ratio: vec3<f32>,
    // How much of a third, finest scale shows.
    closeness: f32,
}

// `normal` is of length one.
fn projection(point: vec3<f32>, across: vec3<f32>, down: vec3<f32>, normal: vec3<f32>) -> Projection {
    let steepness = abs(normal) * vec3(1.0, 1.15, 1.0);
    let weights = max(steepness - 0.78 * max(steepness.x, max(steepness.y, steepness.z)), vec3(0.0));
    // Without anisotropic filtering, the longer step would blur the ground at low angles.
    let lengths = vec2(length(across), length(down));
    let shorter = sqrt(min(lengths.x, lengths.y) / max(lengths, vec2(1e-6)));
    return Projection(point, across * shorter.x, down * shorter.y, weights / dot(weights, vec3(1.0)));
}

fn read(stack: texture_2d_array<f32>, uv: vec2<f32>, layer: u32, across: vec2<f32>, down: vec2<f32>) -> vec4<f32> {
#ifdef LOW_QUALITY
    // At a whole level, a software driver reads one mipmap rather than two.
    let texels = max(length(across), length(down)) * f32(textureDimensions(stack).x);
    return textureSampleLevel(stack, ground_sampler, uv, layer, round(safe_binary_log(texels)));
#else
    return textureSampleGrad(stack, ground_sampler, uv, layer, across, down);
#endif
}

// The two directions that a texture runs in, on the plane that faces along an axis.
fn plane_axes(axis: u32) -> mat2x3<f32> {
    let u = select(vec3(1.0, 0.0, 0.0), vec3(0.0, 0.0, 1.0), axis == 0u);
    let v = select(vec3(0.0, -1.0, 0.0), vec3(0.0, 0.0, 1.0), axis == 1u);
    return mat2x3(u, v);
}

// Reads a texture as it is projected along one axis.
fn read_plane(tiling: Tiling, projection: Projection, axis: u32) -> GroundTexel {
    let flatten = plane_axes(axis);
    let uv = projection.point * flatten;
    let across = projection.across * flatten;
    let down = projection.down * flatten;
    let layer = tiling.layer;
    let fine = tiling.fine;
    let strength = tiling.broad_strength;

    // Blades and pebbles must not show at the larger scale, so they are blurred away.
    let blur = max(tiling.broad, tiling.broad_blur / max(length(across), 1e-6));
    let far = read(ground_colours, uv * tiling.broad, layer, across * blur, down * blur);
#ifdef SKETCH
    let near = vec4(inverseSqrt(tiling.to_ratio), 0.5);
#else
    let near = read(ground_colours, uv * fine, layer, across * fine, down * fine);
#endif
    let mottling = mix(vec3(1.0), decoded(far.rgb) * tiling.to_ratio, strength * (1.0 - 0.45 * tiling.closeness));
    var out = GroundTexel(decoded(near.rgb) * mottling, near.a + (far.a - 0.5) * strength, vec3(0.0), 0.9, 0.0);
#ifndef LOW_QUALITY
    let near_form = read(ground_normals, uv * fine, layer, across * fine, down * fine);
    let far_form = read(ground_normals, uv * tiling.broad, layer, across * blur, down * blur);
    out.bump = flatten * (near_form.xy * 2.0 - 1.0 + (far_form.xy * 2.0 - 1.0) * strength * strength);
    out.roughness = near_form.z;
#ifndef FAR
    if tiling.closeness > 0.0 {
        let finest = 5.0 * fine;
        let grain = read(ground_colours, uv * finest, layer, across * finest, down * finest);
        let grain_form = read(ground_normals, uv * finest, layer, across * finest, down * finest).xy * 2.0 - 1.0;
        // Its hollows and ledges show even in the shade.
        let relief = 1.0 + 0.9 * (grain.a - 0.5) - 0.55 * (grain_form.y + near_form.y * 2.0 - 1.0);
        out.colour *= mix(vec3(1.0), decoded(grain.rgb) * tiling.to_ratio * max(relief, 0.3), 0.9 * tiling.closeness);
        out.bump += tiling.closeness * 0.7 * (flatten * grain_form);
    }
#endif
#endif
    return out;
}

// A paint as its mean colour alone.
fn mean_paint(id: u32) -> GroundTexel {
    let paint = &paints[paint_index(id)];
    return GroundTexel((*paint).colour, 0.5, vec3(0.0), 0.9, unpack2x16float((*paint).layer_and_drift).y);
}

fn sample_paint(id: u32, projection: Projection) -> GroundTexel {
    let paint = &paints[paint_index(id)];
    let layer_and_drift = unpack2x16float((*paint).layer_and_drift);
    let enlarged = unpack2x16float((*paint).broad_strength_and_blur);
    let packed = (*paint).gains;
    let gains = transpose(mat3x2(unpack2x16float(packed.x), unpack2x16float(packed.y), unpack2x16float(packed.z)));
    let fine = (*paint).frequency;
    let broad = max(round(fine * PERIOD / ENLARGEMENT), 1.0) / PERIOD;
    // Rock is laid so large that it would blur underfoot, so there it gets a third scale.
    let is_rock = enlarged.y == 0.0 && enlarged.x > 0.0;
    let closeness = ease(0.07, 0.015, length(projection.across)) * f32(is_rock);
    let tiling = Tiling(u32(layer_and_drift.x), fine, broad, enlarged.x, enlarged.y, max(gains[1], vec3(1e-3)), closeness);

    let weights = projection.weights;
#ifdef LOW_QUALITY
    // Only the axis that the ground faces the most.
    let axis = select(select(2u, 0u, weights.x > weights.z), 1u, weights.y >= max(weights.x, weights.z));
    var out = read_plane(tiling, projection, axis);
#else
    var out = GroundTexel();
    for (var axis = 0u; axis < 3u; axis++) {
        if weights[axis] > 0.0 {
            out = plus_share(out, read_plane(tiling, projection, axis), weights[axis]);
        }
    }
#endif
    out.colour *= gains[0];
    out.drift = layer_and_drift.y;
    return out;
}
