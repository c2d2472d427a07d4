//! A texture array that holds many small square maps, and grows as it fills. It is only on the GPU.

use bevy::{
    asset::RenderAssetUsages,
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
};

use super::{
    assets,
    gpu_writes::{self, GpuWrite},
    slots::{Slot, Slots},
};
use crate::mesh::{chunk::SurfaceMap, sewing::CELLS_PER_SIDE};

/// The most texels along a side of a layer. The corner of every tile then fits in 10 bits.
const MAX_LAYER_SIDE: u32 = 1040;
/// OpenGL takes a texture of one layer not to be an array.
const FIRST_LAYER_COUNT: u32 = 2;

pub(super) struct TileAtlas {
    pub image: Handle<Image>,
    /// The texels along a side of a tile. A map may be smaller.
    tile_side: u32,
    pub layer_count: u32,
    slots: Slots,
}

/// A map's place in an atlas, which is kept until this is dropped.
pub(super) struct Tile {
    /// For `unpack_tile` in `shaders/ground/chunk_data.wgsl`: the X and Y of its first texel in 10 bits
    /// each, the binary logarithm of its texels to a cell in 2, and then its layer.
    pub bits: u32,
    _slot: Slot,
}

impl TileAtlas {
    pub fn new(world: &mut World, tile_side: usize) -> Self {
        let atlas = Self {
            image: world.resource::<Assets<Image>>().reserve_handle(),
            tile_side: tile_side as u32,
            layer_count: FIRST_LAYER_COUNT,
            slots: Slots::default(),
        };
        atlas.allocate(world);
        atlas
    }

    /// Uploads a map. If that takes more layers, materials that bind the image must be made again.
    pub fn insert(&mut self, world: &mut World, map: SurfaceMap) -> Tile {
        let slot = self.slots.take();
        let per_row = self.tiles_per_row();
        let corner = UVec3::new(
            slot.index % per_row * self.tile_side,
            slot.index / per_row % per_row * self.tile_side,
            slot.index / (per_row * per_row),
        );
        if corner.z >= self.layer_count {
            self.layer_count += self.layer_count.div_ceil(3);
            self.allocate(world);
        }
        let resolution = ((map.side - 1) / CELLS_PER_SIDE).ilog2();
        let write = GpuWrite::Texels { image: self.image.clone(), corner, texels: map.texels };
        gpu_writes::write(world, write);
        Tile { bits: corner.x | corner.y << 10 | resolution << 20 | corner.z << 22, _slot: slot }
    }

    fn tiles_per_row(&self) -> u32 {
        MAX_LAYER_SIDE / self.tile_side
    }

    /// Gives the image its present number of layers. Bevy copies the old ones over on the GPU.
    fn allocate(&self, world: &mut World) {
        let side = self.tiles_per_row() * self.tile_side;
        let mut image = Image::new_uninit(
            Extent3d { width: side, height: side, depth_or_array_layers: self.layer_count },
            TextureDimension::D2,
            TextureFormat::Rgba8Unorm,
            RenderAssetUsages::RENDER_WORLD,
        );
        image.copy_on_resize = self.layer_count > FIRST_LAYER_COUNT;
        assets::set_image(world, &self.image, image);
    }
}
