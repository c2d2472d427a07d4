//! Checks what shader functions compute against their Rust twins, and against what Rust assumes.

use bevy::math::DVec2;
use bytemuck::Zeroable;

use super::{
    compute::{Binding, evaluate_on_gpu},
    *,
};
use crate::{
    Recipe, World,
    art::ModelLibrary,
    recipe::Texture,
    terrain::render::{frame_uniforms::FrameUniforms, prop_assets},
    world::{SampledArea, SearchKind},
};

/// Each sample has the eight inputs of [`splat_inputs`], and two outputs: the ids of its strongest
/// paints, and their splat weights.
const SPLAT_SHADER: &str = "
    #import landloom::{ground_layers::{BiomeBlend, GroundConditions, splat_weights}, mottle::mottle_at}
    fn evaluate(index: u32) -> vec4<f32> {
        let at = index / 2u * 8u;
        let biomes = BiomeBlend(vec4<u32>(inputs[at]), vec4<u32>(inputs[at + 1u]), inputs[at + 2u], inputs[at + 3u], 8u);
        let mottle = mottle_at(inputs[at + 4u].xyz, 0.01).sum;
        let conditions = GroundConditions(inputs[at + 5u], inputs[at + 6u].x, inputs[at + 7u].x, mottle);
        let splat = splat_weights(biomes, conditions);
        return select(vec4<f32>(splat.paint_ids), splat.weights, index % 2u == 1u);
    }";

/// What [`SPLAT_SHADER`] reads for the sample at index `at`: its biomes' ranges of paints and their
/// weights (two vectors each), its position, its terrain, its height above water, and its tree cover.
fn splat_inputs(world: &World, area: &SampledArea, at: usize, tree_cover: f32) -> [Vec4; 8] {
    let land = &area.land;
    let mut paints = [0.0; 8];
    let mut weights = [0.0; 8];
    for (slot, (biome, weight)) in world.palette.biomes_at(&land.weights, at).enumerate() {
        let range = &world.palette.biome_layers[biome];
        paints[slot] = (range.start | range.end << 10) as f32;
        weights[slot] = weight;
    }
    let position = area.grid.position(at).rem_euclid(DVec2::splat(mottle::PERIOD)).as_vec2();
    [
        Vec4::from_slice(&paints),
        Vec4::from_slice(&paints[4..]),
        Vec4::from_slice(&weights),
        Vec4::from_slice(&weights[4..]),
        Vec4::new(position.x, 0.0, position.y, 0.0),
        Vec4::new(land.heights[at], area.slope_degrees(at), land.wetness[at], land.sediment[at]),
        Vec4::splat(-land.water[at].depth),
        Vec4::splat(tree_cover),
    ]
}

#[test]
#[ignore = "needs a graphics driver"]
fn the_shader_lays_the_same_ground_layers_as_the_generator() {
    let world = World::new(Recipe::default()).unwrap();
    let means: Vec<_> = Texture::ALL.iter().map(|texture| texture.colour().linear()).collect();
    let frame = FrameUniforms::zeroed();
    let paints = packed_paints::pack_paints(world.recipe(), &means);
    let bindings = [
        (0, Binding::Uniform(bytemuck::bytes_of(&frame))),
        (1, Binding::Uniform(&paints)),
        (5, Binding::MottleMap),
        (6, Binding::RepeatingSampler),
    ];
    let mut compared = std::collections::BTreeSet::new();
    for biome in 0..world.recipe().biomes.len() {
        let centre = world.find(SearchKind::Biome(biome), DVec2::ZERO, 1)[0].ground_position();
        let area = world.sample_square(centre - 1600.0, 100.0, 32, 0.0);
        let tree_cover = |at: usize| (at % 5) as f32 / 4.0;
        // Paving is laid by a shader of its own.
        let samples: Vec<_> =
            (0..area.grid.len()).filter(|&at| area.land.marks_at(at).to_paving > 0.0).collect();
        let inputs: Vec<_> = samples
            .iter()
            .flat_map(|&at| splat_inputs(&world, &area, at, tree_cover(at)))
            .collect();
        let outputs = evaluate_on_gpu(SPLAT_SHADER, &bindings, &inputs, 2 * samples.len());
        for (&at, [ids, shares]) in samples.iter().zip(outputs.as_chunks().0) {
            let mut expected = vec![0.0; world.palette.paints.len()];
            world
                .palette
                .for_each_paint_at(&area, at, tree_cover(at), |id, _, share| expected[id] += share);
            for (id, share) in
                ids.to_array().into_iter().zip(shares.to_array()).filter(|layer| layer.1 > 0.0)
            {
                let expected = std::mem::take(&mut expected[id as usize]);
                assert!((share - expected).abs() < 0.05, "paint {id} has {share}, not {expected}");
                compared.insert(id as usize);
            }
            assert!(
                expected.iter().all(|&left_out| left_out < shares.w + 0.05),
                "{expected:?} is left out"
            );
        }
    }
    assert!(compared.len() > 40, "only {} paints were compared", compared.len());
}

#[test]
#[ignore = "needs a graphics driver"]
fn wind_keeps_every_model_within_its_culling_bounds() {
    const WIND_SHADER: &str = "
        #import landloom::wind::wind_displacement
        fn evaluate(index: u32) -> vec4<f32> {
            let size = inputs[index].w;
            let foot = vec3(f32(index % 977u), 0.0, f32(index % 613u));
            return vec4(inputs[index].xyz + wind_displacement(foot, size, inputs[index].xyz, 1.0, 0.0) / size, 0.0);
        }";
    let (library, _) = ModelLibrary::new(&Recipe::default());
    let shapes = library.variants.iter().flat_map(|variant| [&variant.fine, &variant.coarse]);
    let cases = shapes.flat_map(|shape| {
        let bounds = prop_assets::bounded_prop_mesh(shape).bounds;
        let sized = |at: Vec3| [0.1, 1.0, 30.0].map(|size| at.extend(size));
        shape
            .vertices
            .iter()
            .flat_map(move |vertex| sized(vertex.position))
            .map(move |input| (input, bounds))
    });
    let (inputs, bounds): (Vec<_>, Vec<_>) = cases.unzip();
    let frame = FrameUniforms { wind_direction: Vec3::X, wind_speed: 20.0, ..Zeroable::zeroed() };
    let moved = evaluate_on_gpu(
        WIND_SHADER,
        &[(0, Binding::Uniform(bytemuck::bytes_of(&frame)))],
        &inputs,
        inputs.len(),
    );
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
fn the_safe_functions_give_finite_numbers_at_the_edges_of_their_domains() {
    const EDGES_SHADER: &str = "
        #import landloom::math::{safe_normalize, safe_pow, safe_binary_log, safe_acos, face_normal}
        fn evaluate(index: u32) -> vec4<f32> {
            let x = inputs[index];
            let lengths = length(safe_normalize(x.xyz)) * length(face_normal(x.xyz, x.xyz));
            return vec4(lengths, safe_pow(x.x, 2.0), safe_binary_log(x.x), safe_acos(x.x));
        }";
    let inputs = [0.0, 1e-30, -0.3, 1.001, -4e4].map(Vec4::splat);
    for output in evaluate_on_gpu(EDGES_SHADER, &[], &inputs, inputs.len()) {
        assert!(output.is_finite() && (output.x - 1.0).abs() < 1e-3, "{output}");
    }
}
