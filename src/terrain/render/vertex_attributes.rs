//! The vertex attributes of the terrain's meshes, which are packed as tightly as their uses allow.

use bevy::{
    math::Vec3,
    mesh::MeshVertexAttribute,
    render::render_resource::VertexFormat::{self, *},
};

/// Declares a custom vertex attribute. `number` is added to an arbitrary base to give a unique id.
const fn attribute(name: &'static str, number: u64, format: VertexFormat) -> MeshVertexAttribute {
    MeshVertexAttribute::new(name, 0x1a4d_1003_0000 + number, format)
}

/// The column and row of a chunk's vertex, and those of the place on the parent that it morphs to.
pub(crate) const CELLS: MeshVertexAttribute = attribute("cells", 0, Uint8x4);
/// Its height, and that of the place that it morphs to.
pub(crate) const HEIGHTS: MeshVertexAttribute = attribute("heights", 1, Float32x2);
/// The water's current along X and Z, the sediment, and the share that tree crowns cover.
pub(crate) const CONDITIONS: MeshVertexAttribute = attribute("conditions", 2, Unorm8x4);
/// The weights of the first four of a chunk's eight biomes.
pub(crate) const FIRST_WEIGHTS: MeshVertexAttribute = attribute("first_weights", 3, Unorm8x4);
/// The weights of the other four.
pub(crate) const LAST_WEIGHTS: MeshVertexAttribute = attribute("last_weights", 4, Unorm8x4);
/// The two scatter rules that most tint the ground from afar, and the second's share.
pub(crate) const CANOPY: MeshVertexAttribute = attribute("canopy", 5, Uint32);

/// The place that a vertex of a cave or a crag morphs to.
pub(crate) const MORPH_TARGET: MeshVertexAttribute = attribute("morph_target", 6, Float32x3);
/// How far it is cave rather than ground, and its daylight, flowstone and glow.
pub(crate) const SHELTER: MeshVertexAttribute = attribute("shelter", 7, Unorm8x4);
/// The paint of its walls in 16 bits, and then a bit that is set for rock in the open.
pub(crate) const WALL_PAINT: MeshVertexAttribute = attribute("wall_paint", 13, Uint32);

/// The numbers of a veil's vertex, as `mesh/veils.rs` gives them.
pub(crate) const VEIL_PLACE: MeshVertexAttribute = attribute("veil_place", 14, Float32x4);
pub(crate) const VEIL_TRAITS: MeshVertexAttribute = attribute("veil_traits", 15, Float32x4);

/// A unit normal, from [`pack_normal`].
pub(crate) const NORMAL: MeshVertexAttribute = attribute("packed_normal", 8, Snorm8x4);
/// A model's colour, with its ambient occlusion in alpha.
pub(crate) const COLOUR: MeshVertexAttribute = attribute("colour", 9, Unorm8x4);
/// A model's texture layer, and whether it is tinted, is a leaf, and is lit: 1 at night, or 2 always.
pub(crate) const TEXTURE_AND_FLAGS: MeshVertexAttribute =
    attribute("texture_and_flags", 10, Uint8x4);

/// A creature's two bones, the weight of the second, and which of its colours it takes.
pub(crate) const JOINTS: MeshVertexAttribute = attribute("joints", 16, Uint8x4);

/// The height of a billboard's foot.
pub(crate) const FOOT_HEIGHT: MeshVertexAttribute = attribute("foot_height", 11, Float32);
/// The rest of a billboard, as `art/billboards.rs` packs it.
pub(crate) const BILLBOARD_DATA: MeshVertexAttribute = attribute("billboard_data", 12, Uint32x4);

/// A unit normal as signed bytes.
pub(crate) fn pack_normal(normal: Vec3) -> [i8; 4] {
    normal.extend(0.0).to_array().map(|part| (127.0 * part).round() as i8)
}
