//! The materials of ground, water and props. Each adds its own bindings, vertex attributes and shader
//! to the shared bindings.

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

type SpecializeResult = Result<(), SpecializedMeshPipelineError>;

/// Declares a custom vertex attribute. `number` is added to an arbitrary base to give a unique id.
const fn attribute(name: &'static str, number: u64, format: VertexFormat) -> MeshVertexAttribute {
    MeshVertexAttribute::new(name, 0x1a4d_1003_0000 + number, format)
}

/// Where a vertex lies on the parent chunk's surface, which it morphs to with distance.
pub(crate) const ON_PARENT: MeshVertexAttribute =
    attribute("on_parent", 0, VertexFormat::Float32x3);
/// The water's current along X and Z, the sediment, and the share that tree crowns cover.
pub(crate) const TRAITS: MeshVertexAttribute = attribute("traits", 1, VertexFormat::Unorm8x4);
/// The weights of the first four of a chunk's eight biomes.
pub(crate) const FIRST_WEIGHTS: MeshVertexAttribute =
    attribute("first_weights", 2, VertexFormat::Unorm8x4);
/// The weights of the other four.
pub(crate) const LAST_WEIGHTS: MeshVertexAttribute =
    attribute("last_weights", 3, VertexFormat::Unorm8x4);
/// A model's colour, with its ambient occlusion in alpha.
pub(crate) const COLOUR: MeshVertexAttribute = attribute("colour", 4, VertexFormat::Unorm8x4);
/// A model's texture layer, and whether it is tinted, is a leaf, and is lit at night.
pub(crate) const TEXTURE_AND_FLAGS: MeshVertexAttribute =
    attribute("texture_and_flags", 5, VertexFormat::Uint8x4);
/// A billboard's corner, layer, size and tint, as `art/billboards.rs` packs them.
pub(crate) const BILLBOARD_DATA: MeshVertexAttribute =
    attribute("billboard_data", 6, VertexFormat::Uint32x3);
/// The two scatter rules that most tint the ground from afar, and the second's share.
pub(crate) const CANOPY: MeshVertexAttribute = attribute("canopy", 7, VertexFormat::Uint32);
/// In a cave: how far it is cave rather than ground, its daylight, and the paint of its walls.
pub(crate) const SHELTER: MeshVertexAttribute = attribute("shelter", 8, VertexFormat::Float32x3);
const POSITION: MeshVertexAttribute = Mesh::ATTRIBUTE_POSITION;

pub(super) fn plugin(app: &mut App) {
    /// Adds a material's plugin, or only its asset type in an app that does not render.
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

/// Binds `attributes` to a pipeline's vertex locations in order, and adds a shader def for each flag
/// that is true. It also turns off back-face culling, unless the flag `GROUND` is set.
pub(crate) fn configure_pipeline(
    descriptor: &mut RenderPipelineDescriptor,
    layout: &MeshVertexBufferLayoutRef,
    attributes: &[MeshVertexAttribute],
    flags: &[(&str, bool)],
) -> SpecializeResult {
    let located: Vec<_> = (0..)
        .zip(attributes)
        .map(|(index, attribute)| attribute.at_shader_location(index))
        .collect();
    descriptor.vertex.buffers = vec![layout.0.get_layout(&located)?];
    // Only the ground is never seen from behind.
    if !flags.contains(&("GROUND", true)) {
        descriptor.primitive.cull_mode = None;
    }
    let shader_defs = flags.iter().filter(|(_, is_on)| *is_on).map(|&(name, _)| name.into());
    descriptor.vertex.shader_defs.extend(shader_defs.clone());
    if let Some(fragment) = &mut descriptor.fragment {
        fragment.shader_defs.extend(shader_defs);
    }
    Ok(())
}

/// Implements `MaterialExtension` for a struct that one file of `shaders/` draws, in the main pass and
/// in shadow maps. The last two arguments are the attributes and the flags for [`configure_pipeline`].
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
            ) -> SpecializeResult {
                configure_pipeline(descriptor, layout, &$attributes, &$flags)
            }
        }
    };
}

/// Mirrors the uniform of one chunk in `shaders/ground/morph.wgsl`.
#[derive(ShaderType, Clone, Copy)]
pub(crate) struct ChunkUniform {
    /// For each biome: the start and the end of its paints in 10 bits each, and then its index.
    pub biomes: [UVec4; 2],
    pub biome_count: u32,
    /// The chunk's width in metres.
    pub size: f32,
    /// 1 if water is painted on the ground rather than meshed: in this chunk, and in its parent.
    pub painted_water: Vec2,
}

/// Draws one chunk's ground or cave, with triplanar layers.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(GroundPipelineKey)]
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
    /// Whether the chunk or its parent has any water.
    pub is_wet: bool,
    pub is_cave: bool,
    /// Whether it is drawn only beyond shadow maps and the finest textures.
    pub is_far: bool,
    /// Whether it is both far and of low quality, and so gets the cheapest shader.
    pub is_sketch: bool,
}

/// Chooses the variant of the ground's shader. Software drivers run both sides of a branch, so each
/// chunk gets a shader with only what it needs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct GroundPipelineKey {
    is_wet: bool,
    paints_water: bool,
    is_paved: bool,
    is_cave: bool,
    is_far: bool,
    is_sketch: bool,
}

impl From<&GroundMaterial> for GroundPipelineKey {
    fn from(material: &GroundMaterial) -> Self {
        Self {
            is_wet: material.is_wet,
            is_cave: material.is_cave,
            is_far: material.is_far,
            is_sketch: material.is_sketch,
            is_paved: material.paving.is_some() && !material.is_cave,
            paints_water: material.is_wet && material.chunk.painted_water.y > 0.0,
        }
    }
}

// Only a cave has the last two attributes.
material!(GroundMaterial, "ground/ground", AlphaMode::Opaque, casts_shadows: true,
    [POSITION, ON_PARENT, TRAITS, FIRST_WEIGHTS, LAST_WEIGHTS, CANOPY, Mesh::ATTRIBUTE_NORMAL, SHELTER]
        [..if key.is_cave { 8 } else { 6 }],
    |key| [("GROUND", true), ("WET", key.is_wet), ("PAINTED_WATER", key.paints_water),
        ("CAVE", key.is_cave), ("PAVED", key.is_paved), ("FAR", key.is_far),
        ("SKETCH", key.is_sketch)]);

/// Draws one chunk's mesh of water.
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

/// Draws models: plants, rocks, buildings and the traveller.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(crate) struct PropMaterial {
    #[texture(20, dimension = "2d_array")]
    pub textures: Handle<Image>,
}

material!(PropMaterial, "props/model", AlphaMode::AlphaToCoverage, casts_shadows: true,
    [POSITION, Mesh::ATTRIBUTE_NORMAL, Mesh::ATTRIBUTE_UV_0, COLOUR, TEXTURE_AND_FLAGS], |_| []);

/// Draws far plants and rocks as billboards.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(crate) struct ImpostorMaterial {
    #[texture(20, dimension = "2d_array")]
    pub colours: Handle<Image>,
    #[texture(21, dimension = "2d_array")]
    pub normals: Handle<Image>,
}

material!(ImpostorMaterial, "props/impostor", AlphaMode::AlphaToCoverage, casts_shadows: true,
    [POSITION, BILLBOARD_DATA], |_| [("ONLY_LEAVES", true)]);

/// Draws tufts of grass as billboards.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(crate) struct TuftMaterial {
    #[texture(20, dimension = "2d_array")]
    pub textures: Handle<Image>,
}

material!(TuftMaterial, "props/grass", AlphaMode::AlphaToCoverage, casts_shadows: false,
    [POSITION, BILLBOARD_DATA], |_| [("ONLY_LEAVES", true)]);
