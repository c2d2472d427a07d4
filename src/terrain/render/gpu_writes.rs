//! Writes to parts of buffers and textures that are already on the GPU. Bevy's assets can only be
//! replaced whole.

use std::hash::Hash;

use bevy::{
    prelude::*,
    render::{
        MainWorld, Render, RenderApp, RenderSystems,
        erased_render_asset::prepare_erased_assets,
        render_asset::{RenderAssets, prepare_assets},
        render_resource::{Extent3d, Origin3d, TexelCopyBufferLayout, TexelCopyTextureInfo},
        renderer::RenderQueue,
        storage::{GpuShaderBuffer, ShaderBuffer},
        texture::GpuImage,
    },
};

pub(crate) enum GpuWrite {
    /// Bytes at an offset in a buffer.
    Buffer { buffer: Handle<ShaderBuffer>, offset: usize, bytes: Vec<u8> },
    /// A square of RGBA texels, whose first is at the X, Y and layer of `corner`.
    Texels { image: Handle<Image>, corner: UVec3, texels: Vec<[u8; 4]> },
}

/// The writes that have yet to be made. Only an app that renders has it, in both of its worlds.
#[derive(Resource, Default)]
pub(crate) struct GpuWrites(pub Vec<GpuWrite>);

/// Whether an app draws, so that what is meant for the GPU has somewhere to go.
pub(super) fn has_renderer(world: &World) -> bool {
    world.contains_resource::<GpuWrites>()
}

/// Makes a write before this frame is drawn. Without a renderer it is dropped.
pub(super) fn write(world: &mut World, write: GpuWrite) {
    if let Some(mut writes) = world.get_resource_mut::<GpuWrites>() {
        writes.0.push(write);
    }
}

pub(super) fn plugin(app: &mut App) {
    let Some(renderer) = app.get_sub_app_mut(RenderApp) else { return };
    renderer.init_resource::<GpuWrites>().add_systems(ExtractSchedule, extract_writes).add_systems(
        Render,
        apply_writes
            .in_set(RenderSystems::PrepareAssets)
            .after(prepare_assets::<GpuImage>)
            .after(prepare_assets::<GpuShaderBuffer>),
    );
    app.init_resource::<GpuWrites>();
}

/// Has a material's bind groups made after images are, so that none binds an atlas that has just
/// been replaced by a larger one.
pub(super) fn prepare_after_images<M: Material<Data: Clone + Eq + Hash>>(app: &mut App) {
    let Some(renderer) = app.get_sub_app_mut(RenderApp) else { return };
    // Two systems that are already in the schedule can only be ordered by one between them.
    let between = (|| ()).after(apply_writes).before(prepare_erased_assets::<MeshMaterial3d<M>>);
    renderer.add_systems(Render, between);
}

fn extract_writes(mut main_world: ResMut<MainWorld>, mut writes: ResMut<GpuWrites>) {
    writes.0.append(&mut main_world.resource_mut::<GpuWrites>().0);
}

/// Makes each write, or keeps it for the next frame if its target is not on the GPU yet.
fn apply_writes(
    mut writes: ResMut<GpuWrites>,
    images: Res<RenderAssets<GpuImage>>,
    buffers: Res<RenderAssets<GpuShaderBuffer>>,
    queue: Res<RenderQueue>,
) {
    writes.0.retain(|write| match write {
        GpuWrite::Buffer { buffer, offset, bytes } => {
            let Some(target) = buffers.get(buffer) else { return true };
            queue.write_buffer(&target.buffer, *offset as u64, bytes);
            false
        }
        GpuWrite::Texels { image, corner, texels } => {
            let has_layer = |image: &&GpuImage| corner.z < image.texture.depth_or_array_layers();
            let Some(target) = images.get(image).filter(has_layer) else { return true };
            write_texels(&queue, target, *corner, texels);
            false
        }
    });
}

fn write_texels(queue: &RenderQueue, image: &GpuImage, corner: UVec3, texels: &[[u8; 4]]) {
    let side = texels.len().isqrt() as u32;
    let origin = Origin3d { x: corner.x, y: corner.y, z: corner.z };
    queue.write_texture(
        TexelCopyTextureInfo { origin, ..image.texture.as_image_copy() },
        texels.as_flattened(),
        TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * side), rows_per_image: None },
        Extent3d { width: side, height: side, depth_or_array_layers: 1 },
    );
}
