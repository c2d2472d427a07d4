//! The debug views, which replace the ground's albedo.
#define_import_path landloom::debug_view

#import landloom::math::{safe_binary_log, sin_turns_each}
#import landloom::{
    bindings::{frame, varying_zero},
    ground_layers::MAX_BIOMES,
    morph::{CHUNK_CELLS, ChunkVertexOutput, biome_count},
    tints::biome_map_colour,
}

// The values of `DebugView` in `src/terrain/render/debug_view.rs`.
const WIREFRAME: u32 = 1u;
const LEVELS: u32 = 2u;
const BORDERS: u32 = 3u;
const BIOMES: u32 = 4u;

// Anti-aliased lines: 1 where any of three coordinates is whole, fading out over `width` pixels.
fn grid_lines(coordinates: vec3<f32>, width: f32) -> f32 {
    let pixels_away = abs(coordinates - round(coordinates)) / max(fwidth(coordinates), vec3(1e-6));
    return saturate(1.0 - min(pixels_away.x, min(pixels_away.y, pixels_away.z)) / width);
}

// A colour for a level of detail, whose hue is far from those of the levels beside it.
fn lod_colour(level: f32) -> vec3<f32> {
    return 0.28 + 0.24 * sin_turns_each(0.366 * level + vec3(0.25, 0.58, 0.92));
}

// The albedo that the chosen debug view shows at a fragment, or `albedo` itself if none is chosen.
fn debug_albedo(in: ChunkVertexOutput, albedo: vec3<f32>) -> vec3<f32> {
    let uv = in.uv_and_morph.xy;
    let triangle_edges = grid_lines(vec3(uv, uv.x - uv.y) * CHUNK_CELLS, 0.9);
    let chunk_border = grid_lines(uv.xyy, 2.0);
    let mode = frame.debug_view + varying_zero(in.clip_position);
    switch mode {
        case WIREFRAME: {
            return mix(vec3(0.3), vec3(0.01), triangle_edges);
        }
        case LEVELS: {
            let level = safe_binary_log(in.traits.x);
            return mix(lod_colour(level), lod_colour(level + 1.0), saturate(in.uv_and_morph.z));
        }
        case BORDERS: {
            return mix(albedo, vec3(1.0, 0.02, 0.02), chunk_border);
        }
        case BIOMES: {
            let count = min(biome_count(in), MAX_BIOMES);
            var colour = vec3(0.0);
            // A software driver runs every case, so the mode is tested again to end this one early.
            for (var slot = 0u; slot < count && mode == BIOMES; slot++) {
                let weights = select(in.first_weights, in.last_weights, slot >= 4u);
                let biome = select(in.first_biomes, in.last_biomes, slot >= 4u)[slot % 4u] >> 20u;
                colour += biome_map_colour(biome) * saturate(weights[slot % 4u]);
            }
            return colour;
        }
        default: {
            return albedo;
        }
    }
}
