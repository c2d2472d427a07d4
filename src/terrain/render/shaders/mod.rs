//! Embeds the WGSL files of `shaders/` in the binary, and generates their module of constants.

#[cfg(all(test, feature = "game"))]
mod tests;

use bevy::{asset::uuid::Uuid, prelude::*, shader::ShaderRef};

use super::{constants, packed_paints};
use crate::{
    art::{billboards, impostor, textures::models::ModelTexture},
    noise::Seed,
    recipe::{Crop, Texture},
    world::{
        fields::FIRST_CROP_PAINT,
        ground::{mottle, paint::FADES},
        scatter,
    },
};

macro_rules! sources {
    ($($name:literal,)*) => {
        [$(($name, include_str!(concat!("../../../../shaders/", $name, ".wgsl")))),*]
    };
}

/// The name and the text of each file.
const SOURCES: &[(&str, &str)] = &sources![
    "common/bindings",
    "common/camera",
    "common/lighting",
    "common/local_lights",
    "common/math",
    "common/occlusion",
    "common/prepass",
    "common/weathering",
    "ground/chunk_data",
    "ground/debug_view",
    "ground/fields",
    "ground/ground",
    "ground/ground_layers",
    "ground/morph",
    "ground/mottle",
    "ground/paving",
    "ground/triplanar",
    "props/billboards",
    "props/cutout",
    "props/grass",
    "props/impostor",
    "props/joints",
    "props/model",
    "props/tints",
    "props/wind",
    "sky/air",
    "sky/atmosphere",
    "sky/cloud_volume",
    "sky/clouds",
    "sky/precipitation",
    "sky/sky",
    "water/painted_water",
    "water/screen_light",
    "water/veils",
    "water/water",
    "water/water_surface",
];

pub(super) fn plugin(app: &mut App) {
    let Some(mut shaders) = app.world_mut().get_resource_mut::<Assets<Shader>>() else { return };
    for (handle, shader) in all_shaders() {
        shaders.insert(&handle, shader).expect("a UUID always has a place");
    }
}

/// Every shader, the generated constants among them, with its handle.
fn all_shaders() -> Vec<(Handle<Shader>, Shader)> {
    let constants = constants_wgsl();
    let sources = SOURCES.iter().copied().chain([("constants", &*constants)]);
    let load = |(name, source): (&str, &str)| {
        let path = format!("landloom/shaders/{name}.wgsl");
        let source = edited_source(name).unwrap_or_else(|| source.to_owned());
        (shader_handle(name), Shader::from_wgsl(source, path))
    };
    sources.map(load).collect()
}

/// A shader's text from the folder that `LANDLOOM_SHADERS` names, for trying a change without a build.
fn edited_source(name: &str) -> Option<String> {
    let folder = std::path::PathBuf::from(std::env::var_os("LANDLOOM_SHADERS")?);
    std::fs::read_to_string(folder.join(name).with_extension("wgsl")).ok()
}

/// The source of the module `landloom::constants`, which has the numbers that Rust and the shaders must agree on.
fn constants_wgsl() -> String {
    let floats = [
        ("SMALL_OBJECT_SIZE", constants::SMALL_OBJECT_SIZE),
        ("SMALL_LOD_SCALE", constants::SMALL_LOD_SCALE),
        ("SMALL_IMPOSTOR_SCALE", constants::SMALL_IMPOSTOR_SCALE),
        ("LOD_FADE_START", constants::LOD_FADE_START),
        ("SPARSE_SHARE", constants::SPARSE_SHARE),
        ("DENSE_REACH", constants::DENSE_REACH),
        ("MAX_SWAY", constants::MAX_SWAY),
        ("CLOUD_PERIOD", constants::CLOUD_PERIOD as f32),
        ("BILLBOARD_STEPS_PER_METRE", billboards::STEPS_PER_METRE),
        ("TYPICAL_TINT", impostor::TYPICAL_TINT),
        ("SLOPE_FADE", FADES.x),
        ("WETNESS_FADE", FADES.y),
        ("SEDIMENT_FADE", FADES.z),
        ("PERIOD", mottle::PERIOD as f32),
    ];
    let floats = floats.map(|(name, value)| format!("const {name}: f32 = {value:?};\n")).concat();
    let counts = [
        ("FIRST_FLOWER_LAYER", ModelTexture::Blooms as usize),
        ("DYES", constants::DYES),
        ("POSE_CAPACITY", constants::POSE_CAPACITY),
        ("CROPS", constants::CROPS),
        ("FIRST_ARABLE_CROP", Crop::Wheat as usize),
        ("FIRST_CROP_PAINT", FIRST_CROP_PAINT),
        ("GRAVEL_LAYER", Texture::Gravel as usize),
        ("ROCK_LAYER", Texture::Rock as usize),
        ("SANDSTONE_LAYER", Texture::Sandstone as usize),
        ("TWIG_LAYER", ModelTexture::Twigs as usize),
        ("SHELTER_SIDE", constants::SHELTER_SIDE),
        ("BOLT_SEGMENTS", constants::BOLT_SEGMENTS),
        ("PAINT_CAPACITY", packed_paints::CAPACITY),
        ("CHUNK_CAPACITY", constants::CHUNK_CAPACITY),
        ("RECORD_INDEX_SHIFT", constants::RECORD_INDEX_SHIFT as usize),
        ("TINTS", scatter::TINTS),
        ("TINTS_PER_BIOME", scatter::TINTS_PER_BIOME),
    ];
    let counts = counts.map(|(name, value)| format!("const {name}: u32 = {value}u;\n")).concat();
    format!("#define_import_path landloom::constants\n{floats}{counts}")
}

/// Refers to a file of `shaders/` by its path without the extension, such as `"sky/sky"`.
pub(crate) fn shader(name: &str) -> ShaderRef {
    shader_handle(name).into()
}

/// The fixed handle of a shader, from a hash of its name.
fn shader_handle(name: &str) -> Handle<Shader> {
    Uuid::from_u64_pair(Seed(0).named("landloom").0, Seed(0).named(name).0).into()
}
