//! Generated assets, as plain arrays: textures, and models of plants, rocks, buildings and the traveller.
//!
//! A scattered model is one unit tall, or long, with its foot at the origin.

pub(crate) mod billboards;
pub(crate) mod buildings;
pub(crate) mod collision_shapes;
mod file_check;
pub(crate) mod imported_model;
pub(crate) mod impostor;
mod model_library;
mod model_mesh;
pub(crate) mod plants;
mod rocks_and_logs;
pub(crate) mod textures;
pub(crate) mod traveller;

pub(crate) use file_check::check_files;
pub(crate) use model_library::ModelLibrary;
pub(crate) use model_mesh::{ModelMesh, Vertex};

/// How finely a model is made. Both have the same outline.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ModelLod {
    Fine,
    Coarse,
}

impl ModelLod {
    pub fn pick<T>(self, fine: T, coarse: T) -> T {
        if self == Self::Fine { fine } else { coarse }
    }
}
