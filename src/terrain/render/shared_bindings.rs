//! The buffers and textures that every terrain material binds. See `shaders/common/bindings.wgsl`.

use bevy::{
    asset::RenderAssetUsages,
    ecs::system::SystemParamItem,
    mesh::MeshVertexBufferLayoutRef,
    pbr::{ExtendedMaterial, MaterialExtension, MaterialPipeline, MaterialPipelineKey},
    prelude::*,
    render::{
        render_resource::{
            AsBindGroup, AsBindGroupError, BindGroupLayout, BindGroupLayoutEntry, BindingType,
            BufferBindingType, BufferUsages, RenderPipelineDescriptor,
            SpecializedMeshPipelineError, UnpreparedBindGroup,
        },
        renderer::RenderDevice,
        storage::ShaderBuffer,
    },
};

use super::{assets, frame_uniforms::FrameUniforms, packed_paints};
use crate::{
    Quality,
    art::textures::{TextureArray, clouds::clouds_and_ripples},
    terrain::BackgroundTasks,
    world::{ground::mottle, scatter::TINTS},
};

/// A material made of the handles bindings and an extension `E`, which brings its own shader.
pub(crate) type TerrainMaterial<E> = ExtendedMaterial<SharedBindings, E>;

/// The base of every [`TerrainMaterial`]. The resource is the copy from which materials are made.
#[derive(Resource, Asset, TypePath, Clone, Deref)]
pub(crate) struct SharedBindings {
    #[deref]
    handles: SharedHandles,
    /// Part of the pipeline key, as low quality has shaders of its own.
    quality: Quality,
}

#[derive(AsBindGroup, Clone)]
pub(crate) struct SharedHandles {
    #[storage(0, read_only)]
    pub(crate) frame_uniforms: Handle<ShaderBuffer>,
    /// The ground's layers. See `packed_paints.rs`.
    #[storage(1, read_only)]
    pub(crate) paints: Handle<ShaderBuffer>,
    /// The table of the sky's colours.
    #[texture(2)]
    #[sampler(3)]
    pub(crate) sky: Handle<Image>,
    /// The shadows of far mountains.
    #[texture(4)]
    pub(crate) horizon: Handle<Image>,
    /// Tiling noise that breaks up the ground's layers.
    #[texture(5)]
    #[sampler(6)]
    mottle: Handle<Image>,
    #[texture(7)]
    clouds_and_ripples: Handle<Image>,
    /// The colours of scattered objects.
    #[storage(8, read_only)]
    pub(crate) tints: Handle<ShaderBuffer>,
}

impl SharedBindings {
    /// Adds a material of these bindings and `extension` to the app, and returns its component.
    pub fn add_material<E: MaterialExtension>(
        &self,
        world: &mut World,
        quality: Quality,
        extension: E,
    ) -> MeshMaterial3d<TerrainMaterial<E>> {
        let base = Self { quality, ..self.clone() };
        MeshMaterial3d(world.add_asset(TerrainMaterial { base, extension }))
    }
}

/// As derived, but the buffers are bound as uniforms, which the derive cannot do for buffers that
/// materials share. A software driver reads storage one pixel at a time, many times slower.
impl AsBindGroup for SharedBindings {
    type Data = Quality;
    type Param = <SharedHandles as AsBindGroup>::Param;

    fn label() -> &'static str {
        "bindings"
    }

    fn bind_group_data(&self) -> Quality {
        self.quality
    }

    fn unprepared_bind_group(
        &self,
        layout: &BindGroupLayout,
        device: &RenderDevice,
        param: &mut SystemParamItem<Self::Param>,
        no_bindless: bool,
    ) -> Result<UnpreparedBindGroup, AsBindGroupError> {
        self.handles.unprepared_bind_group(layout, device, param, no_bindless)
    }

    fn bind_group_layout_entries(
        device: &RenderDevice,
        no_bindless: bool,
    ) -> Vec<BindGroupLayoutEntry> {
        let mut entries = SharedHandles::bind_group_layout_entries(device, no_bindless);
        for entry in &mut entries {
            if let BindingType::Buffer { ty, .. } = &mut entry.ty {
                *ty = BufferBindingType::Uniform;
            }
        }
        entries
    }
}

impl Material for SharedBindings {
    /// Defines `LOW_QUALITY` for the fragment shader of a material of low quality.
    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        if let Some(fragment) = &mut descriptor.fragment
            && key.bind_group_data == Quality::Low
        {
            fragment.shader_defs.push("LOW_QUALITY".into());
        }
        Ok(())
    }
}

pub(super) fn plugin(app: &mut App) {
    // An app that does not render lacks these assets, but still streams.
    fn init_asset_if_missing<A: Asset>(app: &mut App) {
        if !app.world().contains_resource::<Assets<A>>() {
            app.init_asset::<A>();
        }
    }
    init_asset_if_missing::<Image>(app);
    init_asset_if_missing::<Mesh>(app);
    init_asset_if_missing::<ShaderBuffer>(app);
    let world = app.world_mut();
    let frame_uniforms = add_uniform_buffer(world, size_of::<FrameUniforms>());
    let paints = add_uniform_buffer(world, packed_paints::BYTES);
    let tints = add_uniform_buffer(world, TINTS * size_of::<Vec4>());
    let images = world.resource::<Assets<Image>>();
    let handles = SharedHandles {
        frame_uniforms,
        paints,
        sky: images.reserve_handle(),
        horizon: images.reserve_handle(),
        mottle: images.reserve_handle(),
        clouds_and_ripples: images.reserve_handle(),
        tints,
    };
    world.insert_resource(SharedBindings { handles, quality: default() });
    app.add_systems(Startup, generate_noise_textures);
}

/// Adds a buffer of `bytes` zeros that can be bound as a uniform and rewritten.
fn add_uniform_buffer(world: &mut World, bytes: usize) -> Handle<ShaderBuffer> {
    let mut buffer = ShaderBuffer::new(&vec![0; bytes], RenderAssetUsages::default());
    buffer.buffer_description.usage = BufferUsages::UNIFORM | BufferUsages::COPY_DST;
    world.add_asset(buffer)
}

/// Starts a task that generates the tiling noise for the ground's mottle, and for clouds and ripples.
fn generate_noise_textures(bindings: Res<SharedBindings>, mut tasks: ResMut<BackgroundTasks>) {
    let handles = [bindings.mottle.clone(), bindings.clouds_and_ripples.clone()];
    tasks.spawn(move || {
        let texels = mottle::TEXELS.iter().map(|texel| Vec4::from(texel.map(f32::from)) / 255.0);
        let mut mottle_texture = TextureArray::new(mottle::SIDE);
        mottle_texture.push_values(texels.collect());
        let images = [mottle_texture, clouds_and_ripples()].map(assets::repeating_image);
        move |world: &mut World| {
            for (handle, image) in handles.iter().zip(images) {
                assets::set_asset(world, handle, image);
            }
        }
    });
}
