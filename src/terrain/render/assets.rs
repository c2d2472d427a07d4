//! Converts the plain arrays of `mesh/` and `art/` to Bevy's meshes and images.
//!
//! The CPU keeps no copy of one once the GPU has it. An app that draws nothing keeps none at all.

use bevy::{
    asset::RenderAssetUsages,
    camera::{primitives::Aabb, visibility::NoAutoAabb},
    image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor},
    mesh::{Indices, PrimitiveTopology},
    prelude::*,
    render::render_resource::{
        Extent3d, TextureDimension, TextureFormat, TextureViewDescriptor, TextureViewDimension,
    },
};

use super::gpu_writes::has_renderer;
use crate::art::textures::TextureArray;

/// How many triangles an entity draws. Its mesh is gone from memory once the GPU has it.
#[derive(Component, Clone, Copy)]
#[cfg_attr(not(feature = "game"), allow(dead_code))]
pub(crate) struct TriangleCount(pub usize);

/// What an entity needs to draw a [`BoundedMesh`], but for its material.
pub(crate) type MeshComponents = (Mesh3d, Aabb, NoAutoAabb, TriangleCount);

/// A mesh that was built off the main thread, with a box that holds whatever its shader does to it.
pub(crate) struct BoundedMesh {
    pub mesh: Mesh,
    /// The least and the greatest corner.
    pub bounds: (Vec3, Vec3),
}

impl BoundedMesh {
    /// The size of its vertex and index buffers.
    pub fn upload_bytes(&self) -> usize {
        self.mesh.get_vertex_buffer_size()
            + self.mesh.get_index_buffer_bytes().map_or(0, <[u8]>::len)
    }

    /// Adds the mesh to the app's assets, and returns the components that draw it.
    pub fn add_to(mut self, world: &mut World) -> MeshComponents {
        let triangles = TriangleCount(self.mesh.indices().map_or(0, Indices::len) / 3);
        let aabb = Aabb::from_min_max(self.bounds.0, self.bounds.1);
        if !has_renderer(world) {
            _ = self.mesh.take_gpu_data();
        }
        (Mesh3d(world.add_asset(self.mesh)), aabb, NoAutoAabb, triangles)
    }
}

/// The least and the greatest corner of a box around some points.
pub(crate) fn bounds_of(points: impl Iterator<Item = Vec3>) -> (Vec3, Vec3) {
    points.fold((Vec3::MAX, Vec3::MIN), |(min, max), point| (min.min(point), max.max(point)))
}

/// A triangle list with no attributes yet.
pub(crate) fn triangle_mesh(indices: Indices) -> Mesh {
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
        .with_inserted_indices(indices)
}

/// The indices of some triangles, in 16 bits each if they fit.
pub(crate) fn narrow_indices(triangles: &[[u32; 3]]) -> Indices {
    let indices = triangles.as_flattened();
    // The greatest 16-bit index restarts a strip on some GPUs, even in a list.
    if indices.iter().all(|&index| index < u16::MAX.into()) {
        Indices::U16(indices.iter().map(|&index| index as u16).collect())
    } else {
        Indices::U32(indices.to_vec())
    }
}

/// Stores `image` under an existing or reserved handle, in place of what that had.
pub(crate) fn set_image(world: &mut World, handle: &Handle<Image>, mut image: Image) {
    if !has_renderer(world) {
        image.data = None;
    }
    world
        .resource_mut::<Assets<Image>>()
        .insert(handle, image)
        .expect("the handle keeps its place");
}

/// Stores `image` under a new handle.
pub(crate) fn add_image(world: &mut World, image: Image) -> Handle<Image> {
    let handle = world.resource::<Assets<Image>>().reserve_handle();
    set_image(world, &handle, image);
    handle
}

/// A half-float texture of square `layers` with linear filtering, from their texels row by row.
pub(crate) fn float_image(texels: impl ExactSizeIterator<Item = Vec3>, layers: usize) -> Image {
    let side = (texels.len() / layers).isqrt() as u32;
    let halves: Vec<_> = texels
        .map(|texel| texel.extend(0.0).to_array().map(|value| half::f16::from_f32(value).to_bits()))
        .collect();
    let image = Image::new(
        Extent3d { width: side, height: side, depth_or_array_layers: layers as u32 },
        TextureDimension::D2,
        bytemuck::cast_slice(&halves).to_vec(),
        TextureFormat::Rgba16Float,
        RenderAssetUsages::RENDER_WORLD,
    );
    Image { sampler: ImageSampler::linear(), ..image }
}

/// A tiling cube of one channel, `side` texels along each edge.
pub(crate) fn repeating_volume(texels: Vec<u8>, side: u32) -> Image {
    let size = Extent3d { width: side, height: side, depth_or_array_layers: side };
    let usage = RenderAssetUsages::RENDER_WORLD;
    let image = Image::new(size, TextureDimension::D3, texels, TextureFormat::R8Unorm, usage);
    Image { sampler: repeating_sampler(), ..image }
}

fn repeating_sampler() -> ImageSampler {
    let mut sampler = ImageSamplerDescriptor::linear();
    sampler.set_address_mode(ImageAddressMode::Repeat);
    ImageSampler::Descriptor(sampler)
}

/// A tiling texture with mipmaps. It is bound as an array if it has more than one layer.
pub(crate) fn repeating_image(array: TextureArray) -> Image {
    let size = Extent3d {
        width: array.side as u32,
        height: array.side as u32,
        depth_or_array_layers: array.layers as u32,
    };
    let mut image = Image::new_uninit(
        size,
        TextureDimension::D2,
        TextureFormat::Rgba8Unorm,
        RenderAssetUsages::RENDER_WORLD,
    );
    image.texture_descriptor.mip_level_count = array.mip_levels();
    if array.layers > 1 {
        let dimension = Some(TextureViewDimension::D2Array);
        image.texture_view_descriptor = Some(TextureViewDescriptor { dimension, ..default() });
    }
    Image { data: Some(array.texels.into_flattened()), sampler: repeating_sampler(), ..image }
}
