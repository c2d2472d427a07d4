//! Generated assets, as plain arrays: textures, sound, and models of plants, rocks, buildings, creatures, the
//! traveller and their gear.
//!
//! A scattered model is one unit tall, or long, with its foot at the origin.

#[cfg_attr(not(feature = "terrain"), allow(dead_code))]
pub(crate) mod billboards;
mod boat;
pub(crate) mod buildings;
#[cfg_attr(not(feature = "terrain"), allow(dead_code))]
pub(crate) mod collision_shapes;
#[cfg_attr(not(feature = "terrain"), allow(dead_code))]
pub(crate) mod creatures;
mod file_check;
#[cfg(feature = "game")]
pub(crate) mod gear;
pub(crate) mod imported_model;
pub(crate) mod impostor;
#[cfg_attr(not(feature = "terrain"), allow(dead_code))]
mod model_library;
mod model_mesh;
mod plants;
mod rng;
mod rocks_and_logs;
pub(crate) mod sound;
pub(crate) mod textures;
#[cfg_attr(not(feature = "game"), allow(dead_code))]
pub(crate) mod traveller;

pub(crate) use file_check::check_files;
pub(crate) use model_library::ModelLibrary;
#[cfg(feature = "terrain")]
pub(crate) use model_library::Source as ModelSource;
pub(crate) use model_mesh::{ModelMesh, Vertex};
use rng::Rng;

/// A model's level of detail. Both have the same outline.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ModelLod {
    Fine,
    Coarse,
}

impl ModelLod {
    /// Whichever of two values is for this level of detail.
    pub fn pick<T>(self, fine: T, coarse: T) -> T {
        if self == Self::Fine { fine } else { coarse }
    }
}

/// About the golden angle, in radians. Branches that turn by it from one to the next spread evenly.
const GOLDEN_ANGLE: f32 = 2.4;
