//! Turns the plain arrays of `mesh` into Bevy's assets.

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
pub(crate) struct Triangles(pub usize);

/// A mesh that was built off the main thread, with a box that holds whatever its shader does to it.
pub(crate) struct BoundedMesh {
    pub mesh: Mesh,
    pub bounds: (Vec3, Vec3),
}

impl BoundedMesh {
    pub fn bytes(&self) -> usize {
        self.mesh.get_vertex_buffer_size()
            + self.mesh.get_index_buffer_bytes().map_or(0, <[u8]>::len)
    }

    pub fn add_to(self, world: &mut World) -> (Mesh3d, Aabb, NoAutoAabb, Triangles) {
        let triangles = Triangles(self.mesh.indices().map_or(0, Indices::len) / 3);
        (
            Mesh3d(world.add_asset(self.mesh)),
            Aabb::from_min_max(self.bounds.0, self.bounds.1),
            NoAutoAabb,
            triangles,
        )
    }
}

pub(crate) fn mesh(positions: Vec<Vec3>, indices: Indices) -> Mesh {
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_indices(indices)
}

pub(crate) fn set<A: Asset>(world: &mut World, handle: &Handle<A>, asset: A) {
    world.resource_mut::<Assets<A>>().insert(handle, asset).expect("the handle keeps its place");
}

/// A square picture without mipmaps.
pub(crate) fn plain_image(side: usize, bytes: Vec<u8>, format: TextureFormat) -> Image {
    let size = Extent3d { width: side as u32, height: side as u32, depth_or_array_layers: 1 };
    let image =
        Image::new(size, TextureDimension::D2, bytes, format, RenderAssetUsages::RENDER_WORLD);
    Image { sampler: ImageSampler::linear(), ..image }
}

/// A square picture of values that do not fit in a byte.
pub(crate) fn float_image(texels: impl ExactSizeIterator<Item = Vec3>) -> Image {
    let side = texels.len().isqrt();
    let halves: Vec<_> = texels
        .map(|texel| texel.extend(0.0).to_array().map(|value| half::f16::from_f32(value).to_bits()))
        .collect();
    plain_image(side, bytemuck::cast_slice(&halves).to_vec(), TextureFormat::Rgba16Float)
}

pub(crate) fn repeating_image(stack: TextureArray) -> Image {
    let size = Extent3d {
        width: stack.side as u32,
        height: stack.side as u32,
        depth_or_array_layers: stack.layers as u32,
    };
    let mut image = Image::new_uninit(
        size,
        TextureDimension::D2,
        TextureFormat::Rgba8Unorm,
        RenderAssetUsages::RENDER_WORLD,
    );
    image.texture_descriptor.mip_level_count = stack.mip_levels();
    if stack.layers > 1 {
        let dimension = Some(TextureViewDimension::D2Array);
        image.texture_view_descriptor = Some(TextureViewDescriptor { dimension, ..default() });
    }
    let mut sampler = ImageSamplerDescriptor::linear();
    sampler.set_address_mode(ImageAddressMode::Repeat);
    Image {
        data: Some(stack.texels.into_flattened()),
        sampler: ImageSampler::Descriptor(sampler),
        ..image
    }
}
