//! The shaders, embedded in the binary.

#[cfg(all(test, feature = "game"))]
mod tests;

use bevy::{asset::uuid::Uuid, prelude::*, shader::ShaderRef};

use super::{constants, packed_paints};
use crate::{
    art::textures::models::ModelTexture,
    noise::Seed,
    world::{
        ground::{FADES, mottle},
        scatter,
    },
};

macro_rules! sources {
    ($($name:literal,)*) => {
        [$(($name, include_str!(concat!("../../../../shaders/", $name, ".wgsl")))),*]
    };
}

const SOURCES: &[(&str, &str)] = &sources![
    "common/bindings",
    "common/lighting",
    "common/math",
    "ground/debug_view",
    "ground/ground",
    "ground/ground_layers",
    "ground/morph",
    "ground/mottle",
    "ground/paving",
    "ground/triplanar",
    "props/billboards",
    "props/foliage",
    "props/grass",
    "props/impostor",
    "props/model",
    "props/tints",
    "sky/atmosphere",
    "sky/clouds",
    "sky/sky",
    "water/water",
    "water/water_surface",
];

pub(crate) fn plugin(app: &mut App) {
    let Some(mut shaders) = app.world_mut().get_resource_mut::<Assets<Shader>>() else { return };
    for (handle, shader) in all() {
        shaders.insert(&handle, shader).expect("a UUID always has a place");
    }
}

fn all() -> Vec<(Handle<Shader>, Shader)> {
    let constants = constants();
    let sources = SOURCES.iter().copied().chain([("constants", &*constants)]);
    let load = |(name, source): (&str, &str)| {
        (
            handle(name),
            Shader::from_wgsl(source.to_owned(), format!("landloom/shaders/{name}.wgsl")),
        )
    };
    sources.map(load).collect()
}

/// The module `landloom::constants`, of the numbers that Rust and the shaders must agree on.
fn constants() -> String {
    let floats = [
        ("SMALL", constants::SMALL),
        ("SMALL_REACH", constants::SMALL_REACH),
        ("SMALL_HORIZON", constants::SMALL_HORIZON),
        ("FADE", constants::FADE),
        ("SPARSE_SHARE", constants::SPARSE_SHARE),
        ("DENSE_REACH", constants::DENSE_REACH),
        ("SWAY", constants::SWAY),
        ("CLOUD_PERIOD", constants::CLOUD_PERIOD as f32),
        ("SLOPE_FADE", FADES.x),
        ("WETNESS_FADE", FADES.y),
        ("SEDIMENT_FADE", FADES.z),
        ("PERIOD", mottle::PERIOD as f32),
    ];
    let floats = floats.map(|(name, value)| format!("const {name}: f32 = {value:?};\n")).concat();
    let counts = [
        ("BLOOMS", ModelTexture::Blooms as usize),
        ("PAINTS", packed_paints::CAPACITY),
        ("TINTS", scatter::TINTS),
        ("TINTS_PER_BIOME", scatter::TINTS_PER_BIOME),
    ];
    let counts = counts.map(|(name, value)| format!("const {name}: u32 = {value}u;\n")).concat();
    format!("#define_import_path landloom::constants\n{floats}{counts}")
}

/// The file of that name in `shaders/`.
pub(crate) fn shader(name: &str) -> ShaderRef {
    handle(name).into()
}

fn handle(name: &str) -> Handle<Shader> {
    Uuid::from_u64_pair(Seed(0).named("landloom").0, Seed(0).named(name).0).into()
}
