//! What the shaders compute, held against what the rest of the code takes them to.

use bevy::math::DVec2;
use bytemuck::Zeroable;

use super::{
    compute::{Binding, evaluate},
    *,
};
use crate::{
    Recipe, World,
    art::ModelLibrary,
    recipe::Texture,
    terrain::render::{frame_uniforms::FrameUniforms, prop_assets},
    world::{SampledArea, SearchKind},
};

/// Each sample has eight inputs and two outputs: the ids of its strongest paints, and their shares.
const LAYERS: &str = "
    #import landloom::{ground_layers::{Biomes, Place, strongest_layers}, mottle::mottle_at}
    fn evaluate(index: u32) -> vec4<f32> {
        let at = index / 2u * 8u;
        let biomes = Biomes(vec4<u32>(inputs[at]), vec4<u32>(inputs[at + 1u]), inputs[at + 2u], inputs[at + 3u], 8u);
        let mottle = mottle_at(inputs[at + 4u].xyz, 0.01).sum;
        let layers = strongest_layers(biomes, Place(inputs[at + 5u], inputs[at + 6u].x, inputs[at + 7u].x, mottle));
        return select(vec4<f32>(layers.ids), layers.shares, index % 2u == 1u);
    }";

fn layer_inputs(world: &World, tract: &SampledArea, at: usize, wooded: f32) -> [Vec4; 8] {
    let (land, mut paints, mut weights) = (&tract.land, [0.0; 8], [0.0; 8]);
    for (slot, (biome, weight)) in world.palette.biomes_at(&land.weights, at).enumerate() {
        let range = &world.palette.of_biomes[biome];
        (paints[slot], weights[slot]) = ((range.start | range.end << 10) as f32, weight);
    }
    let position = tract.grid.position(at).rem_euclid(DVec2::splat(mottle::PERIOD)).as_vec2();
    [
        Vec4::from_slice(&paints),
        Vec4::from_slice(&paints[4..]),
        Vec4::from_slice(&weights),
        Vec4::from_slice(&weights[4..]),
        Vec4::new(position.x, 0.0, position.y, 0.0),
        Vec4::new(land.heights[at], tract.slope_degrees(at), land.wetness[at], land.sediment[at]),
        Vec4::splat(-land.water[at].depth),
        Vec4::splat(wooded),
    ]
}

#[test]
#[ignore = "needs a graphics driver"]
fn the_shader_lays_the_same_ground_layers_as_the_generator() {
    let world = World::new(Recipe::default()).unwrap();
    let means: Vec<_> = Texture::ALL.iter().map(|texture| texture.colour().linear()).collect();
    let (air, paints) = (FrameUniforms::zeroed(), packed_paints::packed(world.recipe(), &means));
    let bindings = [
        (0, Binding::Uniform(bytemuck::bytes_of(&air))),
        (1, Binding::Uniform(&paints)),
        (5, Binding::MottleMap),
        (6, Binding::RepeatingSampler),
    ];
    let mut seen = std::collections::BTreeSet::new();
    for biome in 0..world.recipe().biomes.len() {
        let centre = world.find(SearchKind::Biome(biome), DVec2::ZERO, 1)[0].ground_position();
        let tract = world.sample_square(centre - 1600.0, 100.0, 32, 0.0);
        let wooded = |at: usize| (at % 5) as f32 / 4.0;
        // Paving is laid by a shader of its own.
        let samples: Vec<_> =
            (0..tract.grid.len()).filter(|&at| tract.land.marks_at(at).to_paving > 0.0).collect();
        let inputs: Vec<_> =
            samples.iter().flat_map(|&at| layer_inputs(&world, &tract, at, wooded(at))).collect();
        let outputs = evaluate(LAYERS, &bindings, &inputs, 2 * samples.len());
        for (&at, [ids, shares]) in samples.iter().zip(outputs.as_chunks().0) {
            let mut expected = vec![0.0; world.palette.paints.len()];
            world.palette.shares(&tract, at, wooded(at), |id, _, share| expected[id] += share);
            for (id, share) in
                ids.to_array().into_iter().zip(shares.to_array()).filter(|layer| layer.1 > 0.0)
            {
                let expected = std::mem::take(&mut expected[id as usize]);
                assert!((share - expected).abs() < 0.05, "paint {id} has {share}, not {expected}");
                seen.insert(id as usize);
            }
            assert!(
                expected.iter().all(|&left_out| left_out < shares.w + 0.05),
                "{expected:?} is left out"
            );
        }
    }
    assert!(seen.len() > 40, "only {} paints were compared", seen.len());
}

#[test]
#[ignore = "needs a graphics driver"]
fn bounds_hold_every_model_wherever_the_shader_s_wind_takes_it() {
    const WIND: &str = "
        #import landloom::foliage::wind_shift
        fn evaluate(index: u32) -> vec4<f32> {
            let size = inputs[index].w;
            let foot = vec3(f32(index % 977u), 0.0, f32(index % 613u));
            return vec4(inputs[index].xyz + wind_shift(foot, size, inputs[index].xyz, 1.0) / size, 0.0);
        }";
    let (library, _) = ModelLibrary::new(&Recipe::default());
    let shapes = library.variants.iter().flat_map(|variant| [&variant.fine, &variant.coarse]);
    let cases = shapes.flat_map(|shape| {
        let bounds = prop_assets::bounded(shape).bounds;
        let sized = |at: Vec3| [0.1, 1.0, 30.0].map(|size| at.extend(size));
        shape
            .vertices
            .iter()
            .flat_map(move |vertex| sized(vertex.position))
            .map(move |input| (input, bounds))
    });
    let (inputs, bounds): (Vec<_>, Vec<_>) = cases.unzip();
    let air = FrameUniforms::zeroed();
    let moved =
        evaluate(WIND, &[(0, Binding::Uniform(bytemuck::bytes_of(&air)))], &inputs, inputs.len());
    for (at, (min, max)) in moved.iter().map(|at| at.truncate()).zip(bounds) {
        assert!(
            at.cmpge(min - 1e-4).all() && at.cmple(max + 1e-4).all(),
            "{at} is outside {min} to {max}"
        );
    }
    assert!(
        moved.iter().zip(&inputs).any(|(to, from)| to.truncate().distance(from.truncate()) > 0.1)
    );
}

#[test]
#[ignore = "needs a graphics driver"]
fn the_safe_functions_give_numbers_at_the_edges_of_their_domains() {
    const EDGES: &str = "
        #import landloom::math::{safe_normalize, safe_pow, safe_binary_log, safe_acos, face_normal}
        fn evaluate(index: u32) -> vec4<f32> {
            let x = inputs[index];
            let lengths = length(safe_normalize(x.xyz)) * length(face_normal(x.xyz, x.xyz));
            return vec4(lengths, safe_pow(x.x, 2.0), safe_binary_log(x.x), safe_acos(x.x));
        }";
    let inputs = [0.0, 1e-30, -0.3, 1.001, -4e4].map(Vec4::splat);
    for output in evaluate(EDGES, &[], &inputs, inputs.len()) {
        assert!(output.is_finite() && (output.x - 1.0).abs() < 1e-3, "{output}");
    }
}
