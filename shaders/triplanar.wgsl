// Reads a ground texture along the three axes, so that cliffs do not stretch it.
//
// It is read at two unrelated scales, which are multiplied, and through a warp. That hides its
// repeats, and the larger scale gives far cliffs their crags.
#define_import_path landloom::triplanar

#import landloom::{constants::PERIOD, ground_layers::paints, outdoors::{decoded, ease}}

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

struct Textured {
    colour: vec3<f32>,
    // About 0.5.
    height: f32,
    // Added to the normal.
    bump: vec3<f32>,
    roughness: f32,
    // How much its colour drifts from place to place.
    drift: f32,
}

fn mixed(a: Textured, b: Textured, share: f32) -> Textured {
    let rest = mix(vec3(a.height, a.roughness, a.drift), vec3(b.height, b.roughness, b.drift), share);
    return Textured(mix(a.colour, b.colour, share), rest.x, mix(a.bump, b.bump, share), rest.y, rest.z);
}

fn projection(point: vec3<f32>, across: vec3<f32>, down: vec3<f32>, normal: vec3<f32>) -> Projection {
    let steepness = abs(normal) * vec3(1.0, 1.15, 1.0);
#ifdef LOW_QUALITY
    let blended = 0.93;
#else
    let blended = 0.78;
#endif
    let weights = max(steepness - blended * max(steepness.x, max(steepness.y, steepness.z)), vec3(0.0));
    // Without anisotropic filtering, the longer step would blur the ground at low angles.
    let lengths = vec2(length(across), length(down));
    let shorter = sqrt(min(lengths.x, lengths.y) / max(lengths, vec2(1e-6)));
    return Projection(point, across * shorter.x, down * shorter.y, weights / dot(weights, vec3(1.0)));
}

fn read(stack: texture_2d_array<f32>, uv: vec2<f32>, layer: u32, across: vec2<f32>, down: vec2<f32>) -> vec4<f32> {
#ifdef LOW_QUALITY
    // At a whole level, a software driver reads one mipmap rather than two.
    let texels = max(length(across), length(down)) * f32(textureDimensions(stack).x);
    return textureSampleLevel(stack, ground_sampler, uv, layer, round(log2(texels)));
#else
    return textureSampleGrad(stack, ground_sampler, uv, layer, across, down);
#endif
}

fn textured(id: u32, projection: Projection) -> Textured {
    let layer_and_drift = unpack2x16float(paints[id].layer_and_drift);
    let layer = u32(layer_and_drift.x);
    let enlarged = unpack2x16float(paints[id].broad_strength_and_blur);
    let strength = enlarged.x;
    let packed = paints[id].gains;
    let gains = transpose(mat3x2(unpack2x16float(packed.x), unpack2x16float(packed.y), unpack2x16float(packed.z)));
    let to_ratio = gains[1];
    let fine = paints[id].frequency;
    let broad = max(round(fine * PERIOD / ENLARGEMENT), 1.0) / PERIOD;

    // Rock is laid so large that it would blur underfoot, so there it gets a third scale.
    let finest = 5.0 * fine;
    let closeness = ease(0.07, 0.015, length(projection.across)) * f32(enlarged.y == 0.0 && strength > 0.0);

    var out = Textured(vec3(0.0), 0.0, vec3(0.0), 0.0, layer_and_drift.y);
    var left = projection.weights;
    // Most pixels need only one axis, so this takes the greatest first and stops when none is left.
    loop {
        let weight = max(left.x, max(left.y, left.z));
        let is_top = left.y == weight;
        let is_east = !is_top && left.x == weight;
        let u = select(vec3(1.0, 0.0, 0.0), vec3(0.0, 0.0, 1.0), is_east);
        let v = select(vec3(0.0, -1.0, 0.0), vec3(0.0, 0.0, 1.0), is_top);
        let flatten = mat2x3(u, v);
        let uv = projection.point * flatten;
        let across = projection.across * flatten;
        let down = projection.down * flatten;

        // Blades and pebbles must not show at the larger scale, so they are blurred away.
        let blur = broad * max(1.0, enlarged.y / (broad * length(across)));
        let far = read(ground_colours, uv * broad, layer, across * blur, down * blur);
#ifdef SKETCH
        let near = vec4(sqrt(1.0 / to_ratio), 0.5);
#else
        let near = read(ground_colours, uv * fine, layer, across * fine, down * fine);
#endif
        var colour = decoded(near.rgb) * mix(vec3(1.0), decoded(far.rgb) * to_ratio, strength * (1.0 - 0.45 * closeness));
        out.height += weight * (near.a + (far.a - 0.5) * strength);
#ifdef LOW_QUALITY
        out.roughness += weight * 0.9;
#else
        let near_form = read(ground_normals, uv * fine, layer, across * fine, down * fine);
        let far_form = read(ground_normals, uv * broad, layer, across * blur, down * blur);
        out.bump += weight * (flatten * (near_form.xy * 2.0 - 1.0 + (far_form.xy * 2.0 - 1.0) * strength * strength));
        out.roughness += weight * near_form.z;
#ifndef FAR
        let grain = read(ground_colours, uv * finest, layer, across * finest, down * finest);
        let grain_form = read(ground_normals, uv * finest, layer, across * finest, down * finest).xy * 2.0 - 1.0;
        // Its hollows and ledges show even in the shade.
        let relief = 1.0 + 0.9 * (grain.a - 0.5) - 0.55 * (grain_form.y + near_form.y * 2.0 - 1.0);
        colour *= mix(vec3(1.0), decoded(grain.rgb) * to_ratio * max(relief, 0.3), 0.9 * closeness);
        out.bump += weight * closeness * 0.7 * (flatten * grain_form);
#endif
#endif
        out.colour += weight * colour;
        left *= abs(u + v);
        continuing {
            break if all(left <= vec3(0.0));
        }
    }
    out.colour *= gains[0];
    return out;
}
