//! The buffers and pictures that every outdoor material shares. See `shaders/outdoors.wgsl`.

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

pub(crate) type TerrainMaterial<E> = ExtendedMaterial<SharedBindings, E>;

#[derive(Resource, Asset, TypePath, Clone, Deref)]
pub(crate) struct SharedBindings {
    #[deref]
    shared: Shared,
    quality: Quality,
}

#[derive(AsBindGroup, Clone)]
pub(crate) struct Shared {
    #[storage(0, read_only)]
    pub(crate) air: Handle<ShaderBuffer>,
    #[storage(1, read_only)]
    pub(crate) paints: Handle<ShaderBuffer>,
    #[texture(2)]
    #[sampler(3)]
    pub(crate) sky: Handle<Image>,
    #[texture(4)]
    pub(crate) horizon: Handle<Image>,
    #[texture(5)]
    #[sampler(6)]
    mottle: Handle<Image>,
    #[texture(7)]
    clouds_and_ripples: Handle<Image>,
    #[storage(8, read_only)]
    pub(crate) tints: Handle<ShaderBuffer>,
}

impl SharedBindings {
    /// Adds a material to the app.
    pub fn add_material<E: MaterialExtension>(
        &self,
        world: &mut World,
        quality: Quality,
        extension: E,
    ) -> MeshMaterial3d<TerrainMaterial<E>> {
        MeshMaterial3d(
            world.add_asset(TerrainMaterial { base: Self { quality, ..self.clone() }, extension }),
        )
    }
}

/// As derived, but the buffers are bound as uniforms, which the derive cannot do for buffers that
/// materials share. A software driver reads storage one pixel at a time, many times slower.
impl AsBindGroup for SharedBindings {
    type Data = Quality;
    type Param = <Shared as AsBindGroup>::Param;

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
        self.shared.unprepared_bind_group(layout, device, param, no_bindless)
    }

    fn bind_group_layout_entries(
        device: &RenderDevice,
        no_bindless: bool,
    ) -> Vec<BindGroupLayoutEntry> {
        let mut entries = Shared::bind_group_layout_entries(device, no_bindless);
        for entry in &mut entries {
            if let BindingType::Buffer { ty, .. } = &mut entry.ty {
                *ty = BufferBindingType::Uniform;
            }
        }
        entries
    }
}

impl Material for SharedBindings {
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

pub(crate) fn plugin(app: &mut App) {
    // An app that does not render still streams.
    fn ensure<A: Asset>(app: &mut App) {
        if !app.world().contains_resource::<Assets<A>>() {
            app.init_asset::<A>();
        }
    }
    ensure::<Image>(app);
    ensure::<Mesh>(app);
    ensure::<ShaderBuffer>(app);
    let world = app.world_mut();
    let mut buffer = |size| {
        let mut buffer = ShaderBuffer::new(&vec![0; size], RenderAssetUsages::default());
        buffer.buffer_description.usage = BufferUsages::UNIFORM | BufferUsages::COPY_DST;
        world.add_asset(buffer)
    };
    let [air, paints, tints] =
        [size_of::<FrameUniforms>(), packed_paints::BYTES, TINTS * size_of::<Vec4>()]
            .map(&mut buffer);
    let [sky, horizon, mottle, clouds_and_ripples] =
        [(); 4].map(|()| world.resource::<Assets<Image>>().reserve_handle());
    let shared = Shared { air, paints, sky, horizon, mottle, clouds_and_ripples, tints };
    world.insert_resource(SharedBindings { shared, quality: default() });
    app.add_systems(Startup, draw_patterns);
}

fn draw_patterns(bindings: Res<SharedBindings>, mut tasks: ResMut<BackgroundTasks>) {
    let handles = [bindings.mottle.clone(), bindings.clouds_and_ripples.clone()];
    tasks.spawn(move || {
        let mut mottled = TextureArray::new(mottle::SIDE);
        mottled.push_values(
            mottle::TEXELS.iter().map(|texel| Vec4::from(texel.map(f32::from)) / 255.0).collect(),
        );
        let images = [mottled, clouds_and_ripples()].map(assets::repeating_image);
        move |world: &mut World| {
            handles.iter().zip(images).for_each(|(handle, image)| assets::set(world, handle, image))
        }
    });
}
