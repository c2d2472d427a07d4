// What the ground shows in place of its colour, for each `DebugView`.
#define_import_path landloom::debug_view

#import landloom::math::{safe_binary_log, sin_turns_each}
#import landloom::{morph::{ChunkPoint, chunk}, bindings::{frame, varying_zero}, tints::map_colour}

const WIREFRAME: u32 = 1u;
const LEVELS: u32 = 2u;
const BORDERS: u32 = 3u;
const BIOMES: u32 = 4u;
const CELLS: f32 = 32.0;

// 1 where any of the three is whole, fading out over `width` pixels.
fn lines(coordinates: vec3<f32>, width: f32) -> f32 {
    let pixels = abs(coordinates - round(coordinates)) / max(fwidth(coordinates), vec3(1e-6));
    return saturate(1.0 - min(pixels.x, min(pixels.y, pixels.z)) / width);
}

fn level_colour(level: f32) -> vec3<f32> {
    return 0.28 + 0.24 * sin_turns_each(0.366 * level + vec3(0.25, 0.58, 0.92));
}

fn debug_albedo(in: ChunkPoint, albedo: vec3<f32>) -> vec3<f32> {
    let edges = lines(vec3(in.place.xy, in.place.x - in.place.y) * CELLS, 0.9);
    let border = lines(in.place.xyy, 2.0);
    let shown = frame.debug_view + varying_zero(in.clip);
    switch shown {
        case WIREFRAME: {
            return mix(vec3(0.3), vec3(0.01), edges);
        }
        case LEVELS: {
            return mix(level_colour(safe_binary_log(chunk.size)), level_colour(safe_binary_log(chunk.size) + 1.0), saturate(in.place.z));
        }
        case BORDERS: {
            return mix(albedo, vec3(1.0, 0.02, 0.02), border);
        }
        case BIOMES: {
            var colour = vec3(0.0);
            for (var slot = 0u; slot < min(chunk.biome_count + varying_zero(in.clip), 8u) && shown == BIOMES; slot++) {
                let weights = select(in.first_weights, in.last_weights, slot >= 4u);
                colour += map_colour(chunk.biomes[slot / 4u][slot % 4u] >> 20u) * saturate(weights[slot % 4u]);
            }
            return colour;
        }
        default: {
            return albedo;
        }
    }
}
