//! Checks that every variant of every shader translates for Vulkan, Metal and DirectX.

use std::collections::{BTreeMap, BTreeSet};

use bevy::{
    anti_alias::taa::TemporalAntiAliasing,
    camera::Hdr,
    core_pipeline::prepass::DepthPrepass,
    math::DVec3,
    pbr::ScreenSpaceAmbientOcclusion,
    render::{
        RenderApp,
        render_resource::{PipelineCache, PipelineDescriptor},
    },
};
use naga::back::{hlsl, msl, spv};

use super::{studio::Studio, *};
use crate::{
    Quality, Weather,
    mesh::veils::Veils,
    terrain::{
        LocalWeather, add_material,
        render::{chunk_meshes, materials::VeilMaterial},
    },
    world::Waterfall,
};

/// The shaders that have entry points. The rest are only imported.
const ENTRY_POINTS: [&str; 9] = [
    "ground/ground",
    "water/water",
    "water/veils",
    "props/model",
    "props/impostor",
    "props/grass",
    "sky/air",
    "sky/precipitation",
    "sky/sky",
];
/// The shader defs that vary by chunk or by quality, and one that Bevy sets only on some GPUs.
const FLAGS: [&str; 9] = [
    "LOW_QUALITY",
    "LOCAL_LIGHTS",
    "FAR",
    "SKETCH",
    "CAVE",
    "PAVED",
    "WET",
    "PAINTED_WATER",
    "UNCLIPPED_DEPTH_ORTHO_EMULATION",
];
/// A shore with trees, grass and cattle, so that every material is drawn.
const SHORE: &str = "(erosion: (enabled: false), sky: (horizon: 500),
    wildlife: [(animal: Cattle, density: 1000)], biomes: [(
    relief: (multiplier: 6, height_offset: 1, layers: [(scale: 40)]), detail: (multiplier: 0),
    scatter: [(density: 60), (model: Grass, density: 2000, sizes: (0.4, 0.5))])])";

/// The sets of [`FLAGS`] that a shader is used with: in the main pass, or else in a prepass or shadow map.
fn flag_sets(shader: &str, is_prepass: bool) -> Vec<Vec<&'static str>> {
    let is_used = |flags: &Vec<&str>| {
        let [low, lights, far, sketch, cave, paved, wet, painted, emulated] =
            FLAGS.map(|flag| flags.contains(&flag));
        let is_plain = !(far || paved || wet || painted);
        let suits_shader = match shader {
            "ground/ground" if cave || is_prepass => is_plain,
            "ground/ground" if low => wet || !painted,
            "ground/ground" => wet && paved && !painted,
            "water/water" => !(far || paved || wet || cave),
            _ => is_plain && !cave,
        };
        // A prepass ignores all that is only about colour.
        let suits_pass = if is_prepass { !low && !lights } else { !emulated && (low || lights) };
        // Lights and the kind of ground have nothing to do with each other.
        let adds_nothing = low && lights && !is_plain;
        sketch == (low && far) && suits_shader && suits_pass && !adds_nothing
    };
    let subset = |bits: u32| {
        FLAGS
            .into_iter()
            .zip(0..)
            .filter(|(_, at)| bits >> at & 1 == 1)
            .map(|(flag, _)| flag)
            .collect()
    };
    (0..1 << FLAGS.len()).map(subset).filter(is_used).collect()
}

/// An app that has drawn [`SHORE`], so that its pipelines are cached. It has the game's cameras of medium
/// and high quality, and a plain one.
fn render_shore() -> App {
    let eye = Transform::from_xyz(0.0, 12.0, 0.0).looking_to(Vec3::new(0.0, -0.3, -1.0), Vec3::Y);
    let mut studio = Studio::new(SHORE, Quality::Medium, eye.translation);
    let temporal = (TemporalAntiAliasing::default(), ScreenSpaceAmbientOcclusion::default());
    studio.spawn_camera((eye, Hdr, DepthPrepass));
    studio.spawn_camera((eye, Hdr, Msaa::Off, temporal));
    studio.spawn_camera((eye, Msaa::Off));
    // The shore has no waterfall of its own.
    let mut veils = Veils::default();
    let fall = Waterfall {
        lip: DVec3::new(0.0, 12.0, -12.0),
        foot: DVec3::new(0.0, 6.0, -10.0),
        half_width: 2.0,
    };
    veils.add_waterfall(&fall, DVec3::ZERO);
    let world = studio.app.world_mut();
    let mesh = chunk_meshes::veil_mesh(veils).unwrap().add_to(world);
    let material = add_material(world, Quality::Medium, VeilMaterial {});
    world.spawn((mesh, material));
    world.resource_mut::<LocalWeather>().held = Some(Weather::Rain);
    studio.settle();
    studio.app
}

/// For each of our shaders, each set of shader defs that Bevy has given it, without [`FLAGS`].
fn shader_defs_in_use(app: &App) -> BTreeMap<&'static str, Vec<Vec<ShaderDefVal>>> {
    let mut found = BTreeMap::<_, Vec<_>>::new();
    for pipeline in app.sub_app(RenderApp).world().resource::<PipelineCache>().pipelines() {
        let PipelineDescriptor::RenderPipelineDescriptor(descriptor) = &pipeline.descriptor else {
            continue;
        };
        let Some(name) =
            ENTRY_POINTS.into_iter().find(|name| shader_handle(name) == descriptor.vertex.shader)
        else {
            continue;
        };
        let mut shader_defs = descriptor
            .fragment
            .as_ref()
            .map_or(&descriptor.vertex.shader_defs, |stage| &stage.shader_defs)
            .clone();
        shader_defs.retain(|shader_def| FLAGS.iter().all(|&flag| *shader_def != flag.into()));
        // The pipeline cache adds this to every shader.
        shader_defs.push(ShaderDefVal::UInt("AVAILABLE_STORAGE_BUFFER_BINDINGS".into(), 16));
        let known = found.entry(name).or_default();
        if !known.contains(&shader_defs) {
            known.push(shader_defs);
        }
    }
    found
}

/// Validates a module, and writes it as SPIR-V, MSL and HLSL. Only the errors are kept.
fn translate_for_all_backends(module: &naga::Module) -> Result<(), Box<dyn std::error::Error>> {
    use naga::valid::{Capabilities, ValidationFlags, Validator};
    let info = Validator::new(ValidationFlags::all(), Capabilities::all()).validate(module)?;
    spv::write_vec(module, &info, &spv::Options::default(), None)?;
    let metal = msl::Options { lang_version: (2, 4), ..default() };
    let (_, translated) = msl::write_string(module, &info, &metal, &default())?;
    translated.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?;
    let direct_x = hlsl::Options { shader_model: hlsl::ShaderModel::V5_1, ..default() };
    let translated =
        hlsl::Writer::new(&mut String::new(), &direct_x, &default()).write(module, &info, None)?;
    Ok(translated.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?)
}

#[test]
#[ignore = "needs a graphics driver"]
fn every_variant_translates_to_spirv_msl_and_hlsl() {
    let app = render_shore();
    let shaders = app.world().resource::<Assets<Shader>>();
    let mut composer = Composer::new(shaders.iter().map(|(id, shader)| (id, shader.clone())));
    let in_use = shader_defs_in_use(&app);
    assert_eq!(in_use.len(), ENTRY_POINTS.len(), "only {:?} were drawn", in_use.keys());
    let mut defined = BTreeSet::new();
    for (name, bases) in in_use {
        for base in bases {
            for flags in flag_sets(name, base.contains(&"PREPASS_PIPELINE".into())) {
                let shader_defs: Vec<_> =
                    base.iter().cloned().chain(flags.into_iter().map(Into::into)).collect();
                let module = composer.compose(shader_handle(name).id(), &shader_defs);
                translate_for_all_backends(&module)
                    .unwrap_or_else(|error| panic!("{name} with {shader_defs:?}: {error:?}"));
                defined.extend(shader_defs.into_iter().filter_map(|shader_def| match shader_def {
                    ShaderDefVal::Bool(flag, true) => Some(flag),
                    _ => None,
                }));
            }
        }
    }
    // Every shader def that a shader tests for must have been set in some variant.
    let lines = SOURCES.iter().flat_map(|(_, source)| source.lines());
    for flag in lines
        .filter(|line| line.starts_with('#') && line.contains("def "))
        .filter_map(|line| line.split(' ').next_back())
    {
        assert!(defined.contains(flag), "no variant has {flag}");
    }
}
