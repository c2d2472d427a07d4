//! What a chunk knows of its surface between its vertices, which keeps far ridges and shores sharp.

use crate::{mesh::texture::to_byte, world::Tract};

/// The depth, in metres, that is stored halfway to the greatest.
const HALF_DEPTH: f32 = 2.0;

/// A square picture whose outermost texels lie on the chunk's edges.
pub(crate) struct SurfaceMap {
    pub side: usize,
    /// The normal's X and Z, the wetness, and the depth of water, which is finest near the shore.
    pub texels: Vec<[u8; 4]>,
}

impl SurfaceMap {
    /// Whether any of it is under water.
    pub fn is_wet(&self) -> bool {
        self.texels.iter().any(|texel| texel[3] > 127)
    }

    pub(super) fn new(tract: &Tract) -> Self {
        let texel = |at: usize| {
            let (normal, depth) = (tract.normal(at), tract.land.water[at].depth);
            let signed = |value: f32| to_byte(0.5 + 0.5 * value);
            [
                signed(normal.x),
                signed(normal.z),
                to_byte(tract.land.wetness[at]),
                signed(depth / (depth.abs() + HALF_DEPTH)),
            ]
        };
        Self { side: tract.grid.width(), texels: (0..tract.grid.len()).map(texel).collect() }
    }
}
