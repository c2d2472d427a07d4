//! Converts the plain arrays of `mesh/` and `art/` to Bevy's meshes and images.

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
    pub fn add_to(self, world: &mut World) -> MeshComponents {
        let triangles = TriangleCount(self.mesh.indices().map_or(0, Indices::len) / 3);
        let aabb = Aabb::from_min_max(self.bounds.0, self.bounds.1);
        (Mesh3d(world.add_asset(self.mesh)), aabb, NoAutoAabb, triangles)
    }
}

/// A triangle list with only positions, which is freed on the CPU once it is uploaded.
pub(crate) fn triangle_mesh(positions: Vec<Vec3>, indices: Indices) -> Mesh {
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_indices(indices)
}

/// Stores `asset` under an existing or reserved handle, in place of what that had.
pub(crate) fn set_asset<A: Asset>(world: &mut World, handle: &Handle<A>, asset: A) {
    world.resource_mut::<Assets<A>>().insert(handle, asset).expect("the handle keeps its place");
}

/// A texture of `side` × `side` texels, with linear filtering and no mipmaps.
pub(crate) fn square_image(side: usize, bytes: Vec<u8>, format: TextureFormat) -> Image {
    let size = Extent3d { width: side as u32, height: side as u32, depth_or_array_layers: 1 };
    let image =
        Image::new(size, TextureDimension::D2, bytes, format, RenderAssetUsages::RENDER_WORLD);
    Image { sampler: ImageSampler::linear(), ..image }
}

/// A square half-float texture, from its texels row by row.
pub(crate) fn float_image(texels: impl ExactSizeIterator<Item = Vec3>) -> Image {
    let side = texels.len().isqrt();
    let halves: Vec<_> = texels
        .map(|texel| texel.extend(0.0).to_array().map(|value| half::f16::from_f32(value).to_bits()))
        .collect();
    square_image(side, bytemuck::cast_slice(&halves).to_vec(), TextureFormat::Rgba16Float)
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
    let mut sampler = ImageSamplerDescriptor::linear();
    sampler.set_address_mode(ImageAddressMode::Repeat);
    Image {
        data: Some(array.texels.into_flattened()),
        sampler: ImageSampler::Descriptor(sampler),
        ..image
    }
}
