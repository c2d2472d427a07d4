//! Draws fields over the ground. A map of paving holds the signed distance to their edges (a), and their
//! crop and the direction of their furrows (b). `src/mesh/chunk/surface_map.rs` makes them.
#define_import_path landloom::fields

#import landloom::math::{safe_smoothstep, sin_turns, cos_turns}
#import landloom::{
    bindings::{frame, pattern_uv},
    chunk_data::{NO_TILE, Tile, own_maps, parent_maps, unpack_tile, sample_tile},
    constants::{CROPS, FIRST_ARABLE_CROP, PERIOD},
    ground_layers::paints,
    morph::{ChunkVertexOutput, fragment_position},
    mottle::Mottle,
    paving::{PAVING_RANGE, FIRST_FIELD_KIND},
    triplanar::{MEAN_HEIGHT, DEFAULT_ROUGHNESS, TriplanarCoords, GroundTexel, sample_paint, mix_texels},
}

// The directions that furrows can have, in half a turn.
const DIRECTIONS: u32 = 16u;
// The metres from one furrow to the next, and from one pass of the plough or the scythe to the next.
const FURROW_WIDTH: f32 = 0.9;
const SWATHE_WIDTH: f32 = 7.0;
// Two of the paints, as `src/world/ground/mod.rs` orders them.
const TURF_PAINT: u32 = 1u;
const SOIL_PAINT: u32 = 3u;
const SOIL_ALBEDO: vec3<f32> = vec3(0.13, 0.085, 0.05);
// What a boundary looks like from too far to draw its hedge.
const BOUNDARY_ALBEDO: vec3<f32> = vec3(0.035, 0.055, 0.022);
// The Y of the ground's normal between which crops fade out, at about 28°.
const STEEPEST: vec2<f32> = vec2(0.87, 0.895);

// The fields around a point.
struct FieldSample {
    // The crops' mean colour (rgb) and growth (a).
    crop: vec4<f32>,
    // The kind of the strongest.
    kind: u32,
    // How much of the point they cover.
    coverage: f32,
    // How far it lies between two of them, if the map is too coarse to show the gap.
    boundary: f32,
}

// The colour and growth of a kind of field. Two of one crop differ a little, by the way that they are ploughed.
fn crop_of(kind: u32) -> vec4<f32> {
    let crop = frame.crops[min(max(kind / DIRECTIONS, 1u) - 1u, CROPS - 1u)];
    return vec4(crop.rgb * (0.88 + 0.24 * fract(f32(kind) * 0.618)), crop.a);
}

// The kind of field at one texel of a map, or else a kind of paving.
fn kind_at(atlas: texture_2d_array<f32>, tile: Tile, texel: vec2<f32>) -> u32 {
    return u32(textureLoad(atlas, vec2<u32>(tile.corner + texel), tile.layer, 0).z * 255.0 + 0.5);
}

// Reads a map at a UV across the chunk. Kinds cannot be filtered, so it blends what four texels stand for.
fn sample_fields(atlas: texture_2d_array<f32>, tile: Tile, chunk_size: f32, chunk_uv: vec2<f32>, edge_jitter: f32) -> FieldSample {
    let metres_per_texel = max(chunk_size / tile.steps, 1.0);
    let edge_distance = (sample_tile(atlas, tile, chunk_uv).w - 0.5) * PAVING_RANGE * metres_per_texel + edge_jitter;
    let softness = 0.2 + 0.2 * metres_per_texel;

    let place = saturate(chunk_uv) * tile.steps;
    let first = min(floor(place), vec2(tile.steps - 1.0));
    let share = place - first;
    let kinds = vec4(
        kind_at(atlas, tile, first),
        kind_at(atlas, tile, first + vec2(1.0, 0.0)),
        kind_at(atlas, tile, first + vec2(0.0, 1.0)),
        kind_at(atlas, tile, first + 1.0),
    );
    let bilinear = vec4(1.0 - share.x, share.x, 1.0 - share.x, share.x) * vec4(vec2(1.0 - share.y), vec2(share.y));
    let weights = select(vec4(0.0), bilinear + 1e-4, kinds >= vec4(FIRST_FIELD_KIND));
    let total = max(dot(weights, vec4(1.0)), 1e-5);
    let upper = select(kinds.x, kinds.y, weights.y > weights.x);
    let lower = select(kinds.z, kinds.w, weights.w > weights.z);

    var field: FieldSample;
    field.kind = select(upper, lower, max(weights.z, weights.w) > max(weights.x, weights.y));
    field.crop = mat4x4(crop_of(kinds.x), crop_of(kinds.y), crop_of(kinds.z), crop_of(kinds.w)) * weights / total;
    field.coverage = safe_smoothstep(softness, -softness, edge_distance) * saturate(20.0 * total);
    let others = dot(select(weights, vec4(0.0), kinds == vec4(field.kind)), vec4(1.0)) / total;
    // A hedge is a few metres wide, so it fades as texels grow.
    field.boundary = safe_smoothstep(0.15, 0.5, others) * safe_smoothstep(1.0, 2.0, metres_per_texel) * saturate(0.3 + 3.0 / metres_per_texel);
    return field;
}

// A wave from −1 to 1 across a field's furrows, with crests about `width` metres apart. It fades out before
// it would alias, which depends on `pixel_step`: the metres across the furrows from one pixel to the next.
fn furrow_wave(in: ChunkVertexOutput, across: vec2<f32>, width: f32, pixel_step: f32) -> f32 {
    // Whole numbers of waves in the period leave no seam where positions wrap.
    let waves = round(across * PERIOD / width);
    return sin_turns(dot(pattern_uv(fragment_position(in)), waves)) * safe_smoothstep(0.35, 0.12, pixel_step / width);
}

// Blends whatever field lies at a pixel over the ground's own material. The columns of `pixel_steps` are the
// screen-space derivatives of its position's X and Z.
fn apply_fields(ground: GroundTexel, in: ChunkVertexOutput, coords: TriplanarCoords, mottle: Mottle, normal: vec3<f32>, pixel_steps: mat2x2<f32>) -> GroundTexel {
    if in.tiles.z == NO_TILE {
        return ground;
    }
    let edge_jitter = 0.9 * mottle.fine.w;
    var field = sample_fields(own_maps, unpack_tile(in.tiles.z), in.traits.x, in.uv_and_morph.xy, edge_jitter);
#ifndef LOW_QUALITY
    let parent = sample_fields(parent_maps, unpack_tile(in.tiles.w), in.traits.x, in.uv_and_morph.xy, edge_jitter);
    let morph = saturate(in.uv_and_morph.z);
    let coverage = mix(field.coverage, parent.coverage, morph);
    let of_parent = morph * parent.coverage / max(coverage, 1e-4);
    field = FieldSample(mix(field.crop, parent.crop, of_parent), field.kind, coverage, mix(field.boundary, parent.boundary, of_parent));
#endif
    if field.coverage <= 0.0 {
        return ground;
    }

    let is_ploughed = f32(field.kind / DIRECTIONS > FIRST_ARABLE_CROP);
    let turns = f32(field.kind % DIRECTIONS) / f32(2u * DIRECTIONS);
    let across = vec2(-sin_turns(turns), cos_turns(turns));
    let pixel_step = length(across * pixel_steps);
    let furrow = furrow_wave(in, across, FURROW_WIDTH, pixel_step) * is_ploughed;
    let swathe = furrow_wave(in, across, SWATHE_WIDTH, pixel_step);

    var texel = GroundTexel(vec3(1.0), MEAN_HEIGHT, vec3(0.0), DEFAULT_ROUGHNESS, 0.5);
#ifndef FAR
    let paint_id = select(TURF_PAINT, SOIL_PAINT, is_ploughed > 0.0);
    let detail = sample_paint(paint_id, coords);
    texel = GroundTexel(detail.albedo / max(paints[paint_id].colour, vec3(1e-3)), detail.height, detail.bump, detail.roughness, 0.5);
#endif
    // Soil shows between the rows of a young crop, and nearby between the stalks of any.
    let is_near = safe_smoothstep(26.0, 8.0, length(in.from_eye));
    let growth = saturate(4.0 * field.crop.a);
    let soil = is_ploughed * saturate((1.0 - growth) * (0.75 - 0.5 * furrow) + is_near * (0.4 - 0.35 * furrow));
    texel.albedo *= mix(field.crop.rgb, SOIL_ALBEDO, soil) * (1.0 + 0.1 * furrow + (0.015 + 0.03 * is_ploughed) * swathe);
    texel.bump += vec3(across.x, 0.0, across.y) * 0.4 * furrow * (1.0 - 0.6 * growth);
    texel.albedo = mix(texel.albedo, BOUNDARY_ALBEDO, field.boundary);
    return mix_texels(ground, texel, field.coverage * safe_smoothstep(STEEPEST.x, STEEPEST.y, normal.y));
}
