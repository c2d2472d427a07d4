//! The materials. Each extends `SharedBindings` with its own bindings, vertices and shader.

use bevy::{
    mesh::{MeshVertexAttribute, MeshVertexBufferLayoutRef},
    pbr::{MaterialExtension, MaterialExtensionKey, MaterialExtensionPipeline, PbrPlugin},
    prelude::*,
    render::render_resource::{
        AsBindGroup, RenderPipelineDescriptor, ShaderType, SpecializedMeshPipelineError,
        VertexFormat,
    },
    shader::ShaderRef,
};

use crate::terrain::{TerrainMaterial, shader};

type Configured = Result<(), SpecializedMeshPipelineError>;

const fn attribute(name: &'static str, number: u64, format: VertexFormat) -> MeshVertexAttribute {
    MeshVertexAttribute::new(name, 0x1a4d_1003_0000 + number, format)
}

pub(crate) const ON_PARENT: MeshVertexAttribute =
    attribute("on_parent", 0, VertexFormat::Float32x3);
pub(crate) const TRAITS: MeshVertexAttribute = attribute("traits", 1, VertexFormat::Unorm8x4);
pub(crate) const FIRST_WEIGHTS: MeshVertexAttribute =
    attribute("first_weights", 2, VertexFormat::Unorm8x4);
pub(crate) const LAST_WEIGHTS: MeshVertexAttribute =
    attribute("last_weights", 3, VertexFormat::Unorm8x4);
pub(crate) const COLOUR: MeshVertexAttribute = attribute("colour", 4, VertexFormat::Unorm8x4);
pub(crate) const SKIN: MeshVertexAttribute = attribute("skin", 5, VertexFormat::Uint8x4);
pub(crate) const PACKED: MeshVertexAttribute = attribute("packed", 6, VertexFormat::Uint32x3);
pub(crate) const CANOPY: MeshVertexAttribute = attribute("canopy", 7, VertexFormat::Uint32);
pub(crate) const SHELTER: MeshVertexAttribute = attribute("shelter", 8, VertexFormat::Float32x3);
const POSITION: MeshVertexAttribute = Mesh::ATTRIBUTE_POSITION;

pub(crate) fn plugin(app: &mut App) {
    fn register<M: Material<Data: Clone + Eq + std::hash::Hash>>(app: &mut App) {
        if app.is_plugin_added::<PbrPlugin>() {
            app.add_plugins(MaterialPlugin::<M>::default());
        } else {
            app.init_asset::<M>();
        }
    }
    register::<TerrainMaterial<GroundMaterial>>(app);
    register::<TerrainMaterial<WaterMaterial>>(app);
    register::<TerrainMaterial<PropMaterial>>(app);
    register::<TerrainMaterial<ImpostorMaterial>>(app);
    register::<TerrainMaterial<TuftMaterial>>(app);
}

/// Sets a pipeline's vertex layout, and switches on the parts of its shader whose flags are true.
pub(crate) fn configure(
    descriptor: &mut RenderPipelineDescriptor,
    layout: &MeshVertexBufferLayoutRef,
    attributes: &[MeshVertexAttribute],
    flags: &[(&str, bool)],
) -> Configured {
    let located: Vec<_> =
        (0..).zip(attributes).map(|(at, attribute)| attribute.at_shader_location(at)).collect();
    descriptor.vertex.buffers = vec![layout.0.get_layout(&located)?];
    // Only the ground is never seen from behind.
    if !flags.contains(&("GROUND", true)) {
        descriptor.primitive.cull_mode = None;
    }
    let definitions = flags.iter().filter(|(_, is_on)| *is_on).map(|&(name, _)| name.into());
    descriptor.vertex.shader_defs.extend(definitions.clone());
    if let Some(fragment) = &mut descriptor.fragment {
        fragment.shader_defs.extend(definitions);
    }
    Ok(())
}

/// Makes a struct a material that one file of `shaders/` draws, in the main pass and in shadow maps.
macro_rules! material {
    ($type:ty, $name:literal, $alpha:expr, casts_shadows: $casts:literal, $attributes:expr, |$key:pat_param| $flags:expr) => {
        impl MaterialExtension for $type {
            fn vertex_shader() -> ShaderRef {
                shader($name)
            }

            fn fragment_shader() -> ShaderRef {
                shader($name)
            }

            fn prepass_vertex_shader() -> ShaderRef {
                shader($name)
            }

            fn prepass_fragment_shader() -> ShaderRef {
                shader($name)
            }

            fn alpha_mode() -> Option<AlphaMode> {
                Some($alpha)
            }

            fn enable_prepass() -> bool {
                false
            }

            fn enable_shadows() -> bool {
                $casts
            }

            fn specialize(
                _: &MaterialExtensionPipeline,
                descriptor: &mut RenderPipelineDescriptor,
                layout: &MeshVertexBufferLayoutRef,
                MaterialExtensionKey { bind_group_data: $key, .. }: MaterialExtensionKey<Self>,
            ) -> Configured {
                configure(descriptor, layout, &$attributes, &$flags)
            }
        }
    };
}

/// See `shaders/morph.wgsl`.
#[derive(ShaderType, Clone, Copy)]
pub(crate) struct ChunkUniform {
    pub biomes: [UVec4; 2],
    pub biome_count: u32,
    pub size: f32,
    pub painted: Vec2,
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(GroundKey)]
pub(crate) struct GroundMaterial {
    #[uniform(20)]
    pub chunk: ChunkUniform,
    #[texture(21)]
    pub map: Handle<Image>,
    #[texture(22)]
    pub parent_map: Handle<Image>,
    #[texture(23, dimension = "2d_array")]
    #[sampler(24)]
    pub colours: Handle<Image>,
    #[texture(25, dimension = "2d_array")]
    pub normals: Handle<Image>,
    #[texture(26)]
    pub paving: Option<Handle<Image>>,
    #[texture(27)]
    pub parent_paving: Option<Handle<Image>>,
    pub is_wet: bool,
    pub is_cave: bool,
    /// Whether it is drawn only beyond shadow maps and the finest textures.
    pub is_far: bool,
    /// Whether it is also of low quality, and so gets the least that will pass.
    pub is_sketch: bool,
}

/// Software drivers run both sides of a branch, so each chunk gets a shader with only what it needs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct GroundKey {
    is_wet: bool,
    paints_water: bool,
    is_paved: bool,
    is_cave: bool,
    is_far: bool,
    is_sketch: bool,
}

impl From<&GroundMaterial> for GroundKey {
    fn from(material: &GroundMaterial) -> Self {
        Self {
            is_wet: material.is_wet,
            is_cave: material.is_cave,
            is_far: material.is_far,
            is_sketch: material.is_sketch,
            is_paved: material.paving.is_some() && !material.is_cave,
            paints_water: material.is_wet && material.chunk.painted.y > 0.0,
        }
    }
}

material!(GroundMaterial, "ground/ground", AlphaMode::Opaque, casts_shadows: true,
    [POSITION, ON_PARENT, TRAITS, FIRST_WEIGHTS, LAST_WEIGHTS, CANOPY, Mesh::ATTRIBUTE_NORMAL, SHELTER]
        [..if key.is_cave { 8 } else { 6 }],
    |key| [("GROUND", true), ("WET", key.is_wet), ("PAINTED_WATER", key.paints_water),
        ("CAVE", key.is_cave), ("PAVED", key.is_paved), ("FAR", key.is_far),
        ("SKETCH", key.is_sketch)]);

#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(crate) struct WaterMaterial {
    #[uniform(20)]
    pub chunk: ChunkUniform,
    #[texture(21)]
    pub map: Handle<Image>,
    #[texture(22)]
    pub parent_map: Handle<Image>,
}

material!(WaterMaterial, "water/water", AlphaMode::Premultiplied, casts_shadows: false,
    [POSITION, ON_PARENT, TRAITS], |_| []);

#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(crate) struct PropMaterial {
    #[texture(20, dimension = "2d_array")]
    pub sheets: Handle<Image>,
}

material!(PropMaterial, "props/model", AlphaMode::AlphaToCoverage, casts_shadows: true,
    [POSITION, Mesh::ATTRIBUTE_NORMAL, Mesh::ATTRIBUTE_UV_0, COLOUR, SKIN], |_| []);

#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(crate) struct ImpostorMaterial {
    #[texture(20, dimension = "2d_array")]
    pub colours: Handle<Image>,
    #[texture(21, dimension = "2d_array")]
    pub forms: Handle<Image>,
}

material!(ImpostorMaterial, "props/impostor", AlphaMode::AlphaToCoverage, casts_shadows: true,
    [POSITION, PACKED], |_| [("ONLY_LEAVES", true)]);

#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(crate) struct TuftMaterial {
    #[texture(20, dimension = "2d_array")]
    pub sheets: Handle<Image>,
}

material!(TuftMaterial, "props/grass", AlphaMode::AlphaToCoverage, casts_shadows: false,
    [POSITION, PACKED], |_| [("ONLY_LEAVES", true)]);
