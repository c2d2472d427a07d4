//! The ground's material: its splatted layers, the forest on it from afar, and the water over it.
//!
//! `src/terrain/render/materials.rs` sets these shader defs for each kind of chunk:
//! - `CAVE`: the mesh is a cave's or a crag's.
//! - `PAVED`: it may have maps of paving and fields.
//! - `WET`: some of it may be under water.
//! - `PAINTED_WATER`: this shader draws the surface of far water too, which it does at low quality.
//! - `FAR`: it lies beyond shadow maps and the finest textures.
//! - `SKETCH`: it is both `FAR` and `LOW_QUALITY`, and gets the fewest texture reads.

#import bevy_pbr::mesh_view_bindings::view
#import landloom::math::{safe_normalize, safe_acos, safe_smoothstep, sin_turns, face_normal}
#import landloom::{
    bindings::{frame, pattern_uv, snow_depth},
    camera::{eye, direction_to_eye, submerged_depth},
    chunk_data::{SurfaceMapSample, sample_surface_map},
    morph::{ChunkVertex, ChunkVertexOutput, morph_vertex, fragment_position, biome_count},
}

// Morphs a vertex, in every pass.
@vertex
fn vertex(in: ChunkVertex) -> ChunkVertexOutput {
    var out = morph_vertex(in);
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    // Keeps shadow casters that lie before the near plane from being clipped.
    out.clip_position.z = min(out.clip_position.z, 1.0);
#endif
    return out;
}

// The surface map at a fragment, as a cave and flat shading change it. `face` is its triangle's normal.
fn land_at(in: ChunkVertexOutput, face: vec3<f32>) -> SurfaceMapSample {
#ifndef CAVE
    var land = sample_surface_map(in.tiles, in.uv_and_morph);
#else
    var land = sample_surface_map(in.tiles, saturate(in.uv_and_morph));
    let in_cave = saturate(in.cave.x);
    land.normal = safe_normalize(mix(land.normal, in.normal, in_cave));
    land.wetness *= 1.0 - in_cave;
    land.water_depth = min(land.water_depth, -1.0);
#endif
    land.normal = select(land.normal, face, frame.flat_shading != 0u);
    return land;
}

#ifdef PREPASS_TARGETS

#import landloom::prepass::{PrepassOutput, prepass_output}

@fragment
fn fragment(in: ChunkVertexOutput) -> PrepassOutput {
    let land = land_at(in, face_normal(dpdx(in.from_eye), dpdy(in.from_eye)));
    return prepass_output(land.normal, eye() + in.from_eye, in.previous_position);
}

#else ifdef PREPASS_PIPELINE

// Only depth is wanted.
@fragment
fn fragment() {}

#else

#import landloom::{
    atmosphere::{aerial_perspective, water_absorption, tonemapped},
    clouds::far_shadow_visibility,
    debug_view::debug_albedo,
    ground_layers::{BiomeBlend, GroundConditions, Splat, MIN_SPLAT_WEIGHT, splat_weights},
    lighting::{CRYSTAL_LIGHT, Surface, shade_surface, shadow_map_fade},
    mottle::{Mottle, mottle_at, mottle_octave, colour_variation},
    occlusion::contact_visibility,
    weathering::weathered,
    triplanar::{MEAN_HEIGHT, TriplanarCoords, GroundTexel, triplanar_coords, parallax_shift, sample_paint, untextured_paint, mix_texels, add_weighted},
}

#ifdef PAINTED_WATER
#import landloom::{painted_water::painted_water_point, water_surface::{water_look, shade_water_surface}}
#endif
#ifdef PAVED
#import landloom::{fields::apply_fields, paving::apply_paving}
#endif

// How strongly a paint's high parts show through the others where they meet.
const HEIGHT_CONTRAST: f32 = 10.0;
// The least splat weights. The strongest paint always keeps some, so that their sum is never zero.
const WEIGHT_FLOOR: vec4<f32> = vec4(1e-4, 0.0, 0.0, 0.0);

// Where a position lies in the ground's textures, in metres. Mottle warps it to hide their tiling.
fn warped_texture_position(position: vec3<f32>, mottle: Mottle) -> vec3<f32> {
    let middle_warp = vec3(mottle.middle.z, 0.25 * mottle.middle.x, mottle.middle.w) * 0.45;
    let broad_warp = mottle.broad.xwz * vec3(5.0, 2.0, 5.0);
    return position + vec3(frame.ground_phase.x, 0.0, frame.ground_phase.y) + (middle_warp + broad_warp);
}

// The normal by which textures are projected. Where the nearby mesh turns more sharply than its
// `smooth_normal`, that would stretch them, so the triangle's own `face` is taken.
fn texture_facing(in: ChunkVertexOutput, smooth_normal: vec3<f32>, face: vec3<f32>, footprint: f32) -> vec3<f32> {
#ifdef CAVE
    let normal = safe_normalize(in.normal);
#else
    let normal = smooth_normal;
#endif
    return mix(normal, face, safe_smoothstep(0.9, 0.7, dot(normal, face)) * safe_smoothstep(0.2, 0.1, footprint));
}

// The strongest paints at a fragment, from the chunk's biomes and the lie of the land there.
fn fragment_splat(in: ChunkVertexOutput, height: f32, land: SurfaceMapSample, mottle: Mottle) -> Splat {
    let biomes = BiomeBlend(in.first_biomes, in.last_biomes, saturate(in.first_weights), saturate(in.last_weights), biome_count(in));
    var slope = degrees(safe_acos(land.normal.y));
#ifdef CAVE
    // Soil lies only in patches on the most level faces of a crag. Whole faces would otherwise take it.
    slope = min(slope + saturate(in.cave.x) * (0.7 * slope + max(14.0 + 50.0 * mottle.fine.x, 0.0)), 89.0);
#endif
    let terrain = vec4(height, slope, land.wetness, in.current_and_sediment.z);
    return splat_weights(biomes, GroundConditions(terrain, -land.water_depth, in.canopy.a, mottle.sum));
}

// Sharpens a splat weight by the height of its texture, so that paints meet in an edge that follows
// their relief. The result is not normalised.
fn height_blend_weight(weight: f32, height: f32) -> f32 {
    return weight * weight * exp2(HEIGHT_CONTRAST * (saturate(height) - MEAN_HEIGHT));
}

// Samples the textures of a splat's paints, and blends them by weight and height.
fn blend_paints(splat: Splat, coords: TriplanarCoords) -> GroundTexel {
    var sum = GroundTexel();
    var total = 0.0;
#ifdef LOW_QUALITY
    // Two samples with no loop, as a software driver runs a loop's body once more than it need.
    // The third paint is only its mean colour, and the second fades to that before they change places.
    let weights = max(splat.weights - splat.weights.w, WEIGHT_FLOOR);
    let second_is_textured = safe_smoothstep(0.0, 0.08, weights.y - weights.z);
    let first = sample_paint(splat.paint_ids.x, coords);
    let second = mix_texels(untextured_paint(splat.paint_ids.y), sample_paint(splat.paint_ids.y, coords), second_is_textured);
    let third = untextured_paint(splat.paint_ids.z);
    let blend = vec3(
        height_blend_weight(weights.x, first.height),
        height_blend_weight(weights.y, second.height),
        height_blend_weight(weights.z, MEAN_HEIGHT),
    );
    sum = add_weighted(sum, first, blend.x);
    sum = add_weighted(sum, second, blend.y);
    sum = add_weighted(sum, third, blend.z);
    total = dot(blend, vec3(1.0));
#else
    // Each weight starts from zero, so that no edge shows where a paint is left out.
    let weights = max(splat.weights - max(splat.cutoff, MIN_SPLAT_WEIGHT), WEIGHT_FLOOR);
    for (var rank = 0u; rank < 4u && weights[rank % 4u] > 0.0; rank++) {
        let texel = sample_paint(splat.paint_ids[rank], coords);
        let blend = height_blend_weight(weights[rank], texel.height);
        sum = add_weighted(sum, texel, blend);
        total += blend;
    }
#endif
    return add_weighted(GroundTexel(), sum, 1.0 / total);
}

#ifdef CAVE
// The albedos of flowstone and of crystals.
const FLOWSTONE_ALBEDO: vec3<f32> = vec3(0.33, 0.29, 0.22);
const CRYSTAL_ALBEDO: vec3<f32> = vec3(0.05, 0.16, 0.22);

// Blends a cave's walls and floor over the ground's own material, along a ragged border. On top of a
// crag, the ground's own material lies in patches.
fn apply_cave_paints(ground: GroundTexel, in: ChunkVertexOutput, normal: vec3<f32>, coords: TriplanarCoords, mottle: Mottle) -> GroundTexel {
    let in_cave = saturate(in.cave.x);
    let is_crag = in.wall_paint > 0xffffu;
    let wall_paint_id = in.wall_paint & 0xffffu;
    let wall = sample_paint(wall_paint_id, coords);
    if is_crag {
        let soil = normal.y - in.cave.z + 0.5 * mottle.fine.x + 0.4 * mottle.middle.w - 0.5 * (wall.height - MEAN_HEIGHT);
        return mix_texels(wall, ground, safe_smoothstep(0.86, 1.0, soil) * safe_smoothstep(0.6, 0.8, normal.y));
    }
    // The paint of a cave's floor follows that of its walls.
    let floor_share = safe_smoothstep(0.8, 0.93, normal.y + 0.25 * mottle.fine.x);
    var cave = mix_texels(wall, sample_paint(wall_paint_id + 1u, coords), floor_share);

    // Flowstone is smooth and wet, and mottle, which does not vary with height, runs down it in ribs.
    let ribs = mottle_octave(pattern_uv(coords.position), vec2(1500.0, 900.0), vec2(0.0), 0.02);
    let flowstone = safe_smoothstep(0.3, 0.7, in.cave.z + 0.5 * ribs.w * (1.0 - in.cave.z)) * (1.0 - 0.7 * floor_share);
    let rib_bump = vec3(ribs.y, 0.0, ribs.z) * 1.0 + 0.7 * cave.bump;
    let ribbed = GroundTexel(FLOWSTONE_ALBEDO * (0.45 + wall.height + ribs.x * vec3(0.5, 0.65, 0.8)), cave.height, rib_bump, 0.5, 0.3);
    cave = mix_texels(cave, ribbed, 0.7 * flowstone);
    cave = mix_texels(cave, GroundTexel(CRYSTAL_ALBEDO * (0.2 + 1.6 * wall.height), MEAN_HEIGHT, 0.5 * wall.bump, 0.25, 0.0), step(0.75, in.cave.w));
    let border_jitter = 5.0 * (cave.height - MEAN_HEIGHT + mottle.fine.y) * in_cave * (1.0 - in_cave);
    return mix_texels(ground, cave, safe_smoothstep(0.0, 1.0, in_cave + border_jitter));
}

// The light that a crystal gives off, or that it casts on the rock near it.
fn crystal_light(surface: Surface, glow: f32) -> vec3<f32> {
    let facing = abs(dot(surface.normal, direction_to_eye(surface.position)));
    let own = (0.02 + 0.2 * facing * facing * facing + 0.35 * saturate(surface.normal.y)) * surface.albedo.b / CRYSTAL_ALBEDO.b;
    let lit = surface.albedo * 1.3 * saturate(glow) * (0.8 + 0.15 * surface.normal.y);
    return CRYSTAL_LIGHT * select(lit, vec3(own), glow > 0.75);
}
#endif

// A multiplier for the albedo that, under flat shading, gives each face a tone of its own, so that
// it shows in any light. Otherwise it is 1.
fn facet_tone(normal: vec3<f32>) -> f32 {
    return 1.0 + 0.13 * sin_turns(dot(normal.xz, vec2(3.66, 4.93))) * f32(frame.flat_shading);
}

// The surface to light, from the ground's blended material and its surface map. Nothing shades it
// yet but the occlusion of gullies.
fn ground_surface(position: vec3<f32>, texel: GroundTexel, land: SurfaceMapSample, mottle: Mottle) -> Surface {
    let variation = mix(vec3(1.0), colour_variation(mottle), texel.variation);
    let shore_darkening = 1.0 - 0.35 * safe_smoothstep(-0.3, -0.03, land.water_depth);
    let tangential_bump = texel.bump - land.normal * dot(texel.bump, land.normal);
    // Ground that is both wet and steep is the side of a gully, which sees less of the sky.
    let gully_occlusion = 0.3 * safe_smoothstep(0.45, 1.0, land.wetness) * safe_smoothstep(0.97, 0.8, land.normal.y);

    var surface: Surface;
    surface.position = position;
    surface.normal = safe_normalize(land.normal + tangential_bump);
    surface.geometric_normal = land.normal;
    surface.albedo = texel.albedo * variation * shore_darkening * facet_tone(land.normal);
    surface.roughness = texel.roughness;
    surface.ambient_occlusion = 1.0 - gully_occlusion;
    surface.light_visibility = 1.0;
    surface.translucency = 0.0;
    return surface;
}

// Shades the ground under trees, and makes it look like their crowns where impostors end.
// `canopy` is the crowns' colour (rgb), premultiplied by the tree cover (a).
fn apply_canopy(ground: Surface, canopy: vec4<f32>, footprint: f32) -> Surface {
    var surface = ground;
    let tree_cover = saturate(canopy.a);
    // This shade takes over from shadow maps. Nearby the ambient light is raised instead, as the eye
    // would adapt.
    let past_shadow_maps = shadow_map_fade(length(ground.position - eye()));
    surface.ambient_occlusion *= 1.0 + tree_cover * mix(1.15, -0.35, past_shadow_maps);
    surface.light_visibility *= 1.0 - 0.85 * tree_cover * past_shadow_maps;

    // Its channels vary the crowns' lightness (x), normal (yz) and cover (w).
    let crown_noise = mottle_octave(pattern_uv(ground.position), vec2(37.0, 21.0), vec2(0.0), 0.5 * footprint);
    let leaves = max(canopy.rgb, vec3(0.0)) / max(tree_cover, 0.02) * (0.62 + 0.45 * crown_noise.x);
    let crown_albedo = leaves + 0.12 * snow_depth(ground.position.y);
    let crown_normal = ground.geometric_normal + vec3(crown_noise.y, 0.3, crown_noise.z);
    // Seen from the side, crowns hide more than they do from above.
    let apparent_cover = safe_smoothstep(0.03, 0.55, tree_cover * (1.0 + 0.6 * crown_noise.w));
    let past_impostors = safe_smoothstep(0.55, 0.95, length(ground.position - frame.viewer) / max(frame.lod_distances.z, 1.0));
    let crown_share = apparent_cover * past_impostors;
    surface.albedo = mix(surface.albedo, crown_albedo, crown_share);
    surface.normal = safe_normalize(mix(surface.normal, crown_normal, crown_share));
    surface.ambient_occlusion = mix(surface.ambient_occlusion, 0.9, crown_share);
    surface.light_visibility = mix(surface.light_visibility, 0.8 * ground.light_visibility, crown_share);
    return surface;
}

#ifdef WET
// The colour of a lit bed as it is seen through `water_depth` metres of water. With `PAINTED_WATER`,
// the water's surface is laid over it too.
fn apply_water(bed: vec3<f32>, in: ChunkVertexOutput, water_depth: f32, footprint: f32, light_visibility: f32) -> vec3<f32> {
    let position = fragment_position(in);
    let depth = max(water_depth, 0.0);
    // Light goes down through the water, and comes back on a slant. For a submerged eye, aerial
    // perspective covers the way back.
    let to_eye = direction_to_eye(position);
    let slant = select(1.0 / (0.25 + 0.75 * abs(to_eye.y)), 0.0, submerged_depth() > 0.0);
    let water = water_absorption(depth * (0.7 + slant));
    var colour = bed * water.transmittance + water.inscatter * (0.6 + 0.4 * light_visibility);
#ifdef PAINTED_WATER
    let point = painted_water_point(in, water_depth);
    let look = water_look(point.position, water_depth, in.current_and_sediment.xy, footprint);
    let overlay = shade_water_surface(look, light_visibility, 0.0) * point.share;
    colour = colour * (1.0 - overlay.a) + overlay.rgb;
#endif
    return colour;
}
#endif

// Blends the ground's material, lights it, and lays water and haze over it.
@fragment
fn fragment(in: ChunkVertexOutput) -> @location(0) vec4<f32> {
    let position = fragment_position(in);
    let position_dx = dpdx(in.from_eye);
    let position_dy = dpdy(in.from_eye);
    let footprint = sqrt(length(position_dx) * length(position_dy));

    let face = face_normal(position_dx, position_dy);
    let land = land_at(in, face);
#ifdef CAVE
    let in_cave = saturate(in.cave.x);
    let daylight = saturate(in.cave.y);
#else
    let in_cave = 0.0;
    // From afar, the mouth of a cave is only a dark spot, which the map marks as extreme wetness.
    let daylight = 1.0 - 0.97 * safe_smoothstep(0.86, 0.95, land.wetness);
#endif

    let mottle = mottle_at(position, footprint);
    // Temporal anti-aliasing asks for finer mipmaps, which it then blends.
    let mip_scale = exp2(0.7 * view.mip_bias);
    let texture_position = warped_texture_position(position, mottle);
    let facing = texture_facing(in, land.normal, face, footprint);
    var coords = triplanar_coords(texture_position, position_dx * mip_scale, position_dy * mip_scale, facing);
    let splat = fragment_splat(in, position.y, land, mottle);
#ifndef LOW_QUALITY
#ifndef FAR
#ifndef CAVE
    // It fades out before another paint or another projection takes over.
    let is_alone = safe_smoothstep(0.0, 0.45, splat.weights.x - splat.weights.y);
    let faces_one_axis = safe_smoothstep(0.5, 0.8, max(coords.axis_weights.x, max(coords.axis_weights.y, coords.axis_weights.z)));
    let strength = is_alone * faces_one_axis * safe_smoothstep(60.0, 30.0, length(in.from_eye));
    coords.position += parallax_shift(splat.paint_ids.x, coords, land.normal, direction_to_eye(position), strength);
#endif
#endif
#endif
    var texel = blend_paints(splat, coords);
#ifdef PAVED
    texel = apply_fields(texel, in, coords, mottle, land.normal, mat2x2(position_dx.xz, position_dy.xz));
    texel = apply_paving(texel, in, coords, mottle, footprint);
#endif
#ifdef CAVE
    texel = apply_cave_paints(texel, in, land.normal, coords, mottle);
#endif

    let light_visibility = far_shadow_visibility(position) * daylight;
    var surface = ground_surface(position, texel, land, mottle);
    surface.contact_visibility = contact_visibility(position, land.normal, in.clip_position.xy);
    surface.ambient_occlusion *= daylight;
    surface.light_visibility *= light_visibility;
    let is_dry = f32(land.water_depth < 0.0);
    let unevenness = 0.9 * (texel.height - MEAN_HEIGHT) + 0.5 * mottle.sum.x + 0.25 * in.canopy.a;
    surface = weathered(surface, safe_smoothstep(0.6, 0.95, daylight) * safe_smoothstep(0.0, -0.2, land.water_depth), unevenness);
    surface = apply_canopy(surface, in.canopy * is_dry * (1.0 - in_cave), footprint);
    surface.albedo = debug_albedo(in, surface.albedo);
    var colour = shade_surface(surface, in.clip_position.xy);
#ifdef CAVE
    colour += crystal_light(surface, in.cave.w);
#endif
#ifdef WET
    colour = apply_water(colour, in, land.water_depth, footprint, light_visibility);
#endif

    let haze = aerial_perspective(position);
    // The air in a cave is as dark as the cave.
    let inscatter = haze.inscatter * mix(1.0, daylight, in_cave);
    return tonemapped(vec4(colour * haze.transmittance + inscatter, 1.0));
}

#endif
