//! The buffers and textures that every terrain material binds. See `shaders/common/bindings.wgsl`.

use std::hash::Hash;

use bevy::{
    asset::RenderAssetUsages,
    ecs::system::SystemParamItem,
    mesh::MeshVertexBufferLayoutRef,
    pbr::{ExtendedMaterial, MaterialExtension, MaterialPipeline, MaterialPipelineKey, PbrPlugin},
    prelude::*,
    render::{
        render_resource::{
            AsBindGroup, AsBindGroupError, BindGroupLayout, BindGroupLayoutEntry, BindingType,
            BufferBindingType, BufferUsages, RenderPipelineDescriptor, UnpreparedBindGroup,
        },
        renderer::RenderDevice,
        storage::ShaderBuffer,
    },
};

use super::{
    assets,
    frame_uniforms::FrameUniforms,
    gpu_writes, packed_paints,
    pipeline::{self, SpecializeResult},
};
use crate::{
    Quality,
    art::textures::{TextureArray, clouds::clouds_and_ripples},
    terrain::{BackgroundTasks, TerrainSystems},
    world::{ground::mottle, scatter::TINTS},
};

/// A material made of the shared bindings and an extension `E`, which brings its own shader.
pub(crate) type TerrainMaterial<E> = ExtendedMaterial<SharedBindings, E>;

/// The base of every [`TerrainMaterial`]. The resource is the copy from which materials are made.
#[derive(Resource, Asset, TypePath, Clone, Deref)]
pub(crate) struct SharedBindings {
    #[deref]
    handles: SharedHandles,
    variant: ShaderVariant,
    /// Whether it is drawn after all that is opaque, and can read the picture of that.
    is_transmissive: bool,
    order: DrawOrder,
}

/// When a translucent material is drawn, among all that are.
#[derive(Clone, Copy)]
pub(crate) enum DrawOrder {
    First = -1,
    ByDistance = 0,
    Last = 1,
}

/// What every material's shaders vary by.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct ShaderVariant {
    is_low_quality: bool,
    /// Whether point and spot lights are looked for. A software driver pays for that even with no
    /// lights, so low quality leaves it out until the app has spawned one.
    has_local_lights: bool,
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
    #[texture(4, dimension = "2d_array")]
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

/// Adds a material of the shared bindings and `extension` to the app, and returns its component.
pub(crate) fn add_material<E: MaterialExtension>(
    world: &mut World,
    quality: Quality,
    extension: E,
) -> MeshMaterial3d<TerrainMaterial<E>> {
    add_ordered_material(world, quality, DrawOrder::ByDistance, extension)
}

/// The same for a material whose meshes have no one place to be sorted by.
pub(crate) fn add_ordered_material<E: MaterialExtension>(
    world: &mut World,
    quality: Quality,
    order: DrawOrder,
    extension: E,
) -> MeshMaterial3d<TerrainMaterial<E>> {
    let mut base = SharedBindings { order, ..world.resource::<SharedBindings>().clone() };
    base.variant.is_low_quality = quality == Quality::Low;
    base.variant.has_local_lights |= quality > Quality::Low;
    // Only water has no alpha mode of its own.
    base.is_transmissive = E::alpha_mode().is_none() && quality > Quality::Low;
    MeshMaterial3d(world.add_asset(TerrainMaterial { base, extension }))
}

/// Adds a material's plugin, or only its asset type in an app that does not render.
pub(crate) fn register_material<E: MaterialExtension>(app: &mut App)
where
    <TerrainMaterial<E> as AsBindGroup>::Data: Clone + Eq + Hash,
{
    if !app.is_plugin_added::<PbrPlugin>() {
        app.init_asset::<TerrainMaterial<E>>();
        return;
    }
    app.add_plugins(MaterialPlugin::<TerrainMaterial<E>>::default()).add_systems(
        PostUpdate,
        enable_local_lights::<E>
            .run_if(resource_changed::<SharedBindings>)
            .in_set(TerrainSystems::Place),
    );
    gpu_writes::prepare_after_images::<TerrainMaterial<E>>(app);
}

/// Has the materials of one type look for point and spot lights, once the app has one.
fn enable_local_lights<E: MaterialExtension>(
    bindings: Res<SharedBindings>,
    mut materials: ResMut<Assets<TerrainMaterial<E>>>,
) {
    let lacks_lights = |material: &TerrainMaterial<E>| !material.base.variant.has_local_lights;
    if bindings.variant.has_local_lights && materials.iter().any(|(_, one)| lacks_lights(one)) {
        for (_, material) in materials.iter_mut() {
            material.base.variant.has_local_lights = true;
        }
    }
}

/// Notes that the app has a point or a spot light.
fn note_local_light(_: On<Add, (PointLight, SpotLight)>, bindings: ResMut<SharedBindings>) {
    bindings.map_unchanged(|bindings| &mut bindings.variant.has_local_lights).set_if_neq(true);
}

/// As derived, but the buffers are bound as uniforms, which the derive cannot do for buffers that
/// materials share. A software driver reads storage one pixel at a time, many times slower.
impl AsBindGroup for SharedBindings {
    type Data = ShaderVariant;
    type Param = <SharedHandles as AsBindGroup>::Param;

    fn label() -> &'static str {
        "bindings"
    }

    fn bind_group_data(&self) -> ShaderVariant {
        self.variant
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
    fn alpha_mode(&self) -> AlphaMode {
        if self.is_transmissive { AlphaMode::Opaque } else { AlphaMode::Premultiplied }
    }

    /// Bevy adds this to the distance that it sorts by.
    fn depth_bias(&self) -> f32 {
        1e6 * f32::from(self.order as i8)
    }

    fn reads_view_transmission_texture(&self) -> bool {
        self.is_transmissive
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> SpecializeResult {
        if pipeline::is_prepass(descriptor) {
            pipeline::configure_prepass(descriptor, key.mesh_key);
        } else if let Some(fragment) = &mut descriptor.fragment {
            // Not for the vertex stage, which must place a vertex just as that of the prepass does.
            let ShaderVariant { is_low_quality, has_local_lights } = key.bind_group_data;
            fragment.shader_defs.extend(is_low_quality.then(|| "LOW_QUALITY".into()));
            fragment.shader_defs.extend(has_local_lights.then(|| "LOCAL_LIGHTS".into()));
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
    world.insert_resource(SharedBindings {
        handles,
        variant: default(),
        is_transmissive: false,
        order: DrawOrder::ByDistance,
    });
    app.add_systems(Startup, generate_noise_textures).add_observer(note_local_light);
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
                assets::set_image(world, handle, image);
            }
        }
    });
}
