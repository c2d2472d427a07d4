//! The materials of ground, water and props. Each adds its own bindings, vertex attributes and shader
//! to the shared bindings.

use bevy::{
    ecs::system::SystemParam,
    mesh::MeshVertexBufferLayoutRef,
    pbr::{MaterialExtension, MaterialExtensionKey, MaterialExtensionPipeline, MeshPipelineKey},
    prelude::*,
    render::{
        render_resource::{
            AsBindGroup, BlendState, DepthBiasState, Face, RenderPipelineDescriptor,
        },
        storage::ShaderBuffer,
    },
    shader::ShaderRef,
};

use super::{
    pipeline::{SpecializeResult, bind_vertices, define},
    shared_bindings::register_material,
    vertex_attributes::*,
};
use crate::terrain::{TerrainMaterial, shader};

/// Counts the materials of the land and of what stands on it.
#[derive(SystemParam)]
#[cfg_attr(not(feature = "game"), allow(dead_code))]
pub(crate) struct MaterialCount<'w> {
    ground: Res<'w, Assets<TerrainMaterial<GroundMaterial>>>,
    water: Res<'w, Assets<TerrainMaterial<WaterMaterial>>>,
    props: Res<'w, Assets<TerrainMaterial<PropMaterial>>>,
    creatures: Res<'w, Assets<TerrainMaterial<CreatureMaterial>>>,
    impostors: Res<'w, Assets<TerrainMaterial<ImpostorMaterial>>>,
    tufts: Res<'w, Assets<TerrainMaterial<TuftMaterial>>>,
    veils: Res<'w, Assets<TerrainMaterial<VeilMaterial>>>,
}

impl MaterialCount<'_> {
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn get(&self) -> usize {
        let of_chunks = self.ground.len() + self.water.len() + self.veils.len();
        of_chunks
            + self.props.len()
            + self.creatures.len()
            + self.impostors.len()
            + self.tufts.len()
    }
}

pub(super) fn plugin(app: &mut App) {
    register_material::<GroundMaterial>(app);
    register_material::<WaterMaterial>(app);
    register_material::<VeilMaterial>(app);
    register_material::<PropMaterial>(app);
    register_material::<CreatureMaterial>(app);
    register_material::<ImpostorMaterial>(app);
    register_material::<TuftMaterial>(app);
}

/// Implements `MaterialExtension` for a struct that one file of `shaders/` draws in every pass. Its
/// pipelines are set up by its own function `configure`.
macro_rules! material {
    ($type:ty, $name:literal, $alpha:expr, casts_shadows: $casts:literal) => {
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
                $alpha
            }

            fn enable_shadows() -> bool {
                $casts
            }

            fn specialize(
                _: &MaterialExtensionPipeline,
                descriptor: &mut RenderPipelineDescriptor,
                layout: &MeshVertexBufferLayoutRef,
                key: MaterialExtensionKey<Self>,
            ) -> SpecializeResult {
                Self::configure(descriptor, layout, key)
            }
        }
    };
}

/// Draws the ground, or the caves and crags, of every chunk of one kind, with triplanar layers.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(GroundKind)]
pub(crate) struct GroundMaterial {
    #[storage(20, read_only, visibility(vertex))]
    pub records: Handle<ShaderBuffer>,
    #[texture(21, dimension = "2d_array")]
    pub own_maps: Handle<Image>,
    #[texture(22, dimension = "2d_array")]
    pub parent_maps: Handle<Image>,
    #[texture(23, dimension = "2d_array")]
    #[sampler(24)]
    pub colours: Handle<Image>,
    #[texture(25, dimension = "2d_array")]
    pub normals: Handle<Image>,
    pub kind: GroundKind,
}

/// Chooses the variant of the ground's shader. `shaders/ground/ground.wgsl` explains the flags.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct GroundKind {
    pub is_wet: bool,
    pub paints_water: bool,
    pub is_paved: bool,
    pub is_cave: bool,
    pub is_far: bool,
    pub is_sketch: bool,
}

impl From<&GroundMaterial> for GroundKind {
    fn from(material: &GroundMaterial) -> Self {
        material.kind
    }
}

material!(GroundMaterial, "ground/ground", Some(AlphaMode::Opaque), casts_shadows: true);

impl GroundMaterial {
    fn configure(
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        key: MaterialExtensionKey<Self>,
    ) -> SpecializeResult {
        let kind = key.bind_group_data;
        let attributes: &[_] = if kind.is_cave {
            &[
                Mesh::ATTRIBUTE_POSITION,
                MORPH_TARGET,
                CONDITIONS,
                FIRST_WEIGHTS,
                LAST_WEIGHTS,
                CANOPY,
                NORMAL,
                SHELTER,
                WALL_PAINT,
            ]
        } else {
            &[CELLS, HEIGHTS, CONDITIONS, FIRST_WEIGHTS, LAST_WEIGHTS, CANOPY]
        };
        bind_vertices(descriptor, layout, attributes)?;
        // Only the ground is never seen from behind. A mirror's camera turns triangles over.
        let is_mirrored = key.mesh_key.contains(MeshPipelineKey::INVERT_CULLING);
        descriptor.primitive.cull_mode = Some(if is_mirrored { Face::Front } else { Face::Back });
        let flags = [
            ("GROUND", true),
            ("WET", kind.is_wet),
            ("PAINTED_WATER", kind.paints_water),
            ("CAVE", kind.is_cave),
            ("PAVED", kind.is_paved),
            ("FAR", kind.is_far),
            ("SKETCH", kind.is_sketch),
        ];
        define(descriptor, &flags);
        Ok(())
    }
}

/// Draws the surface of the water in every chunk of one kind.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(WaterKind)]
pub(crate) struct WaterMaterial {
    #[storage(20, read_only, visibility(vertex))]
    pub records: Handle<ShaderBuffer>,
    #[texture(21, dimension = "2d_array")]
    pub own_maps: Handle<Image>,
    #[texture(22, dimension = "2d_array")]
    pub parent_maps: Handle<Image>,
    pub kind: WaterKind,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum WaterKind {
    /// Near water, which has a mesh of its own over its bed.
    Meshed,
    /// Far water, which lies on the ground's own triangles.
    Painted,
}

impl From<&WaterMaterial> for WaterKind {
    fn from(material: &WaterMaterial) -> Self {
        material.kind
    }
}

// Its alpha mode depends on the quality, so the shared bindings give it.
material!(WaterMaterial, "water/water", None, casts_shadows: false);

impl WaterMaterial {
    fn configure(
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        key: MaterialExtensionKey<Self>,
    ) -> SpecializeResult {
        bind_vertices(descriptor, layout, &[CELLS, HEIGHTS, CONDITIONS])?;
        let is_painted = key.bind_group_data == WaterKind::Painted;
        let sees_screen = key.mesh_key.contains(
            MeshPipelineKey::READS_VIEW_TRANSMISSION_TEXTURE | MeshPipelineKey::DEPTH_PREPASS,
        );
        define(descriptor, &[("PAINTED_WATER", is_painted), ("SCREEN_LIGHT", sees_screen)]);

        // Bevy takes what it draws in the transmissive pass to be opaque.
        let targets = descriptor.fragment.iter_mut().flat_map(|fragment| &mut fragment.targets);
        for target in targets.flatten() {
            target.blend = Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING);
        }
        if let Some(depth) = &mut descriptor.depth_stencil {
            depth.depth_write_enabled = Some(false);
            if is_painted {
                // Just before the ground, whose triangles it shares.
                depth.bias = DepthBiasState { constant: 8, slope_scale: 0.1, clamp: 0.0 };
            }
        }
        Ok(())
    }
}

/// Draws waterfalls and their spray, the water in caves, beams of daylight, and smoke.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(crate) struct VeilMaterial {}

material!(VeilMaterial, "water/veils", Some(AlphaMode::Premultiplied), casts_shadows: false);

impl VeilMaterial {
    fn configure(
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        _: MaterialExtensionKey<Self>,
    ) -> SpecializeResult {
        bind_vertices(descriptor, layout, &[Mesh::ATTRIBUTE_POSITION, VEIL_PLACE, VEIL_TRAITS])
    }
}

/// Draws models: plants, rocks, buildings and the traveller.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(crate) struct PropMaterial {
    #[texture(20, dimension = "2d_array")]
    pub textures: Handle<Image>,
}

material!(PropMaterial, "props/model", Some(AlphaMode::AlphaToCoverage), casts_shadows: true);

impl PropMaterial {
    fn configure(
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        _: MaterialExtensionKey<Self>,
    ) -> SpecializeResult {
        let attributes =
            [Mesh::ATTRIBUTE_POSITION, NORMAL, Mesh::ATTRIBUTE_UV_0, COLOUR, TEXTURE_AND_FLAGS];
        bind_vertices(descriptor, layout, &attributes)
    }
}

/// Draws animals, people and carts, which its shader poses.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(crate) struct CreatureMaterial {
    #[texture(20, dimension = "2d_array")]
    pub textures: Handle<Image>,
    #[storage(21, read_only, visibility(vertex))]
    pub poses: Handle<ShaderBuffer>,
}

material!(CreatureMaterial, "props/model", Some(AlphaMode::AlphaToCoverage), casts_shadows: true);

impl CreatureMaterial {
    fn configure(
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        _: MaterialExtensionKey<Self>,
    ) -> SpecializeResult {
        define(descriptor, &[("JOINTED", true)]);
        let attributes = [
            Mesh::ATTRIBUTE_POSITION,
            NORMAL,
            Mesh::ATTRIBUTE_UV_0,
            COLOUR,
            TEXTURE_AND_FLAGS,
            JOINTS,
        ];
        bind_vertices(descriptor, layout, &attributes)
    }
}

/// Draws far plants and rocks as billboards.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(crate) struct ImpostorMaterial {
    #[texture(20, dimension = "2d_array")]
    pub colours: Handle<Image>,
    #[texture(21, dimension = "2d_array")]
    pub normals: Handle<Image>,
}

material!(ImpostorMaterial, "props/impostor", Some(AlphaMode::AlphaToCoverage), casts_shadows: true);

impl ImpostorMaterial {
    fn configure(
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        _: MaterialExtensionKey<Self>,
    ) -> SpecializeResult {
        configure_billboards(descriptor, layout)
    }
}

/// Draws tufts of grass as billboards.
#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(crate) struct TuftMaterial {
    #[texture(20, dimension = "2d_array")]
    pub textures: Handle<Image>,
}

material!(TuftMaterial, "props/grass", Some(AlphaMode::AlphaToCoverage), casts_shadows: false);

impl TuftMaterial {
    fn configure(
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        _: MaterialExtensionKey<Self>,
    ) -> SpecializeResult {
        configure_billboards(descriptor, layout)
    }
}

fn configure_billboards(
    descriptor: &mut RenderPipelineDescriptor,
    layout: &MeshVertexBufferLayoutRef,
) -> SpecializeResult {
    define(descriptor, &[("ONLY_LEAVES", true)]);
    bind_vertices(descriptor, layout, &[FOOT_HEIGHT, BILLBOARD_DATA])
}
