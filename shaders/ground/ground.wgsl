// The ground: its layers, the forest on it from afar, and the water over it.

#import landloom::math::{UP, safe_normalize, safe_acos, sin_turns, ease, face_normal}
#import landloom::morph::{ChunkVertex, ChunkPoint, Mapped, chunk, morphed, position_of, mapped, painted_share}

@vertex
fn vertex(in: ChunkVertex) -> ChunkPoint {
    var out = morphed(in);
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    out.clip.z = min(out.clip.z, 1.0);
#endif
    return out;
}

#ifdef PREPASS_PIPELINE

@fragment
fn fragment() {}

#else

#import landloom::{
    clouds::far_light,
    debug_view::debug_albedo,
    ground_layers::{Biomes, Layers, Place, FAINT, strongest_layers},
    atmosphere::{aerial_perspective, water_absorption, tonemapped},
    lighting::{Surface, lit, beyond_shadow_maps},
    mottle::{mottle_at, mottle_layer, drift},
    bindings::{frame, phase_of, varying_zero},
    triplanar::{Projection, GroundTexel, projection, sample_paint, mean_paint, mixed, plus_share},
    water_surface::water_surface,
}

#ifdef PAVED
#import landloom::paving::paved
#endif

// How strongly a paint's high parts show through the others where they meet.
const HEIGHT_CONTRAST: f32 = 7.0;

// Sharpens a share, so that paints meet in an edge that follows their texture.
fn height_blended(share: f32, height: f32) -> f32 {
    return share * sqrt(share) * exp2(HEIGHT_CONTRAST * (saturate(height) - 0.5));
}

// Reads and blends the textures of the layers that show.
fn painted(layers: Layers, projected: Projection) -> GroundTexel {
    var sum = GroundTexel();
    var total = 0.0;
#ifdef LOW_QUALITY
    // Two reads with no loop, as a software driver runs a loop's body once more than it need.
    // The third layer is only its mean colour, and the second fades to that before they change places.
    let shares = max(layers.shares - layers.shares.w, vec4(1e-4, 0.0, 0.0, 0.0));
    let first = sample_paint(layers.ids.x, projected);
    let second = mixed(mean_paint(layers.ids.y), sample_paint(layers.ids.y, projected), ease(0.0, 0.08, shares.y - shares.z));
    let weights = vec3(height_blended(shares.x, first.height), height_blended(shares.y, second.height), height_blended(shares.z, 0.5));
    sum = plus_share(plus_share(sum, first, weights.x), second, weights.y);
    sum = plus_share(sum, mean_paint(layers.ids.z), weights.z);
    total = dot(weights, vec3(1.0));
#else
    // Each share starts from zero, so that no edge shows where a layer is left out.
    let shares = max(layers.shares - max(layers.cutoff, FAINT), vec4(1e-4, 0.0, 0.0, 0.0));
    for (var rank = 0u; rank < 4u && shares[rank % 4u] > 0.0; rank++) {
        let paint = sample_paint(layers.ids[rank], projected);
        let weight = height_blended(shares[rank], paint.height);
        sum = plus_share(sum, paint, weight);
        total += weight;
    }
#endif
    return plus_share(GroundTexel(), sum, 1.0 / total);
}

// Under flat shading, each face has a tone of its own, so that it shows in any light.
fn facet_tone(normal: vec3<f32>) -> f32 {
    return 1.0 + 0.13 * sin_turns(dot(normal.xz, vec2(3.66, 4.93))) * f32(frame.flat_shading);
}

// Trees shade the ground under them, and where they are no longer drawn, it takes their look.
fn under_canopy(ground: Surface, canopy: vec4<f32>, footprint: f32) -> Surface {
    var surface = ground;
    let distance = length(ground.position - frame.eye);
    let cover = saturate(canopy.a);
    // Near at hand it stays open, as the eye would adapt to the shade.
    surface.openness *= 1.0 + cover * mix(0.45, -0.35, beyond_shadow_maps(distance));
    surface.far_light *= 1.0 - 0.85 * cover * beyond_shadow_maps(distance);

    let crowns = mottle_layer(phase_of(ground.position), vec2(37.0, 21.0), vec2(0.0), 0.5 * footprint);
    // Seen from the side, crowns hide more than they do from above.
    let hidden = ease(0.03, 0.55, cover * (1.0 + 0.6 * crowns.w)) * ease(0.55, 0.95, distance / max(frame.reaches.z, 1.0));
    let leaves = max(canopy.rgb, vec3(0.0)) / max(cover, 0.02) * (0.62 + 0.45 * crowns.x);
    surface.albedo = mix(surface.albedo, leaves, hidden);
    surface.normal = safe_normalize(mix(surface.normal, ground.away + vec3(crowns.y, 0.3, crowns.z), hidden));
    surface.openness = mix(surface.openness, 0.9, hidden);
    surface.far_light = mix(surface.far_light, 0.8 * ground.far_light, hidden);
    return surface;
}

@fragment
fn fragment(in: ChunkPoint) -> @location(0) vec4<f32> {
    let position = position_of(in);
    let across = dpdx(in.from_eye);
    let down = dpdy(in.from_eye);
    let footprint = sqrt(length(across) * length(down));
    var land = mapped(in.place);
    // From afar, the mouth of a cave is only a dark spot.
    var daylight = 1.0 - 0.97 * ease(0.86, 0.95, land.wetness);
    var inside = 0.0;
#ifdef CAVE
    inside = saturate(in.shelter.x);
    daylight = saturate(in.shelter.y);
    land = Mapped(safe_normalize(mix(land.normal, in.normal, inside)), land.wetness * (1.0 - inside), min(land.depth, -1.0));
#endif
    land.normal = select(land.normal, face_normal(across, down), frame.flat_shading != 0u);
    let mottle = mottle_at(position, footprint);

    let traits = vec4(position.y, degrees(safe_acos(land.normal.y)), land.wetness, in.sediment);
    let warp = vec3(mottle.middle.z, 0.25 * mottle.middle.x, mottle.middle.w) * 0.45 + mottle.broad.xwz * vec3(5.0, 2.0, 5.0);
    let point = position + vec3(frame.ground_phase.x, 0.0, frame.ground_phase.y) + warp;
    let projected = projection(point, across, down, land.normal);
    let biome_count = chunk.biome_count + varying_zero(in.clip);
    let biomes = Biomes(chunk.biomes[0], chunk.biomes[1], saturate(in.first_weights), saturate(in.last_weights), biome_count);
    var paint = painted(strongest_layers(biomes, Place(traits, -land.depth, in.canopy.a, mottle.sum)), projected);
#ifdef PAVED
    paint = paved(paint, in.place, projected, mottle, footprint);
#endif
#ifdef CAVE
    let is_floor = ease(0.8, 0.93, land.normal.y + 0.25 * mottle.fine.x);
    let lining = mixed(sample_paint(in.wall_paint, projected), sample_paint(in.wall_paint + 1u, projected), is_floor);
    let ragged = 5.0 * (lining.height - 0.5 + mottle.fine.y) * inside * (1.0 - inside);
    paint = mixed(paint, lining, ease(0.0, 1.0, inside + ragged));
#endif

    let damp = 1.0 - 0.35 * ease(-0.3, -0.03, land.depth);
    let albedo = paint.colour * mix(vec3(1.0), drift(mottle), paint.drift) * damp * facet_tone(land.normal);
    let bump = paint.bump - land.normal * dot(paint.bump, land.normal);
    let sunlit = far_light(position) * daylight;
    let openness = 1.0 - 0.3 * ease(0.45, 1.0, land.wetness) * ease(0.97, 0.8, land.normal.y);
    var surface = Surface(position, safe_normalize(land.normal + bump), land.normal, albedo, paint.roughness, openness * daylight, sunlit, 0.0);
    surface = under_canopy(surface, in.canopy * f32(land.depth < 0.0) * (1.0 - inside), footprint);
    surface.albedo = debug_albedo(in, surface.albedo);
    var colour = lit(surface, in.clip.xy);

#ifdef WET
    // Light goes down through the water, and comes back on a slant.
    let slant = select(1.0 / (0.25 + 0.75 * abs(safe_normalize(frame.eye - position).y)), 0.0, frame.submerged > 0.0);
    let water = water_absorption(max(land.depth, 0.0) * (0.7 + slant));
    colour = colour * water.transmittance + water.inscatter * (0.6 + 0.4 * sunlit);
#ifdef PAINTED_WATER
    let level = position + UP * max(land.depth, 0.0) * (1.0 - mix(chunk.painted.x, 1.0, saturate(in.place.z)));
    let film = water_surface(level, land.depth, in.current, footprint, sunlit) * painted_share(in.place);
    colour = colour * (1.0 - film.a) + film.rgb;
#endif
#endif

    let haze = aerial_perspective(position);
    return tonemapped(vec4(colour * haze.transmittance + haze.inscatter * mix(1.0, daylight, inside), 1.0));
}

#endif
