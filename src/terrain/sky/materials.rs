//! The materials of the sky, of the air before the land, and of what falls through it.

use bevy::{
    mesh::{MeshVertexAttribute, MeshVertexBufferLayoutRef},
    pbr::{MaterialExtension, MaterialExtensionKey, MaterialExtensionPipeline},
    prelude::*,
    render::render_resource::{AsBindGroup, RenderPipelineDescriptor},
    shader::ShaderRef,
};

use crate::terrain::{
    render::{
        pipeline::{SpecializeResult, bind_vertices},
        shared_bindings::register_material,
    },
    shader,
};

pub(super) fn plugin(app: &mut App) {
    register_material::<SkyMaterial>(app);
    register_material::<AirMaterial>(app);
    register_material::<PrecipitationMaterial>(app);
}

/// Implements `MaterialExtension` for a struct that one file of `shaders/` draws, in the main pass alone.
macro_rules! sky_material {
    ($type:ty, $name:literal, $alpha:expr, $attributes:expr) => {
        impl MaterialExtension for $type {
            fn vertex_shader() -> ShaderRef {
                shader($name)
            }

            fn fragment_shader() -> ShaderRef {
                shader($name)
            }

            fn alpha_mode() -> Option<AlphaMode> {
                Some($alpha)
            }

            fn enable_prepass() -> bool {
                false
            }

            fn enable_shadows() -> bool {
                false
            }

            fn specialize(
                _: &MaterialExtensionPipeline,
                descriptor: &mut RenderPipelineDescriptor,
                layout: &MeshVertexBufferLayoutRef,
                _: MaterialExtensionKey<Self>,
            ) -> SpecializeResult {
                bind_vertices(descriptor, layout, $attributes)
            }
        }
    };
}

const POSITION: MeshVertexAttribute = Mesh::ATTRIBUTE_POSITION;

/// Draws what is behind everything.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(super) struct SkyMaterial {
    #[texture(20, dimension = "3d")]
    pub billows: Handle<Image>,
}

// Masked meshes are drawn after opaque ones, so only the pixels that the land leaves are shaded.
sky_material!(SkyMaterial, "sky/sky", AlphaMode::Mask(0.0), &[POSITION]);

/// Draws the clouds that stand before the land, and shafts of light. It needs a depth prepass.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(super) struct AirMaterial {
    #[texture(20, dimension = "3d")]
    pub billows: Handle<Image>,
}

sky_material!(AirMaterial, "sky/air", AlphaMode::Premultiplied, &[POSITION]);

/// Draws rain, snow and lightning.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(super) struct PrecipitationMaterial {}

sky_material!(
    PrecipitationMaterial,
    "sky/precipitation",
    AlphaMode::Premultiplied,
    &[POSITION, Mesh::ATTRIBUTE_UV_0]
);
