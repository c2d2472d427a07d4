//! What a chunk knows of its surface between its vertices, which keeps far ridges and shores sharp.

use crate::{
    mesh::texture::to_byte,
    world::{Tract, cave::Site},
};

/// The depth, in metres, that is stored halfway to the greatest.
const HALF_DEPTH: f32 = 2.0;

/// Wetness above this means the darkness of a mouth.
const WETTEST: f32 = 0.85;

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

    pub(super) fn new(tract: &Tract, mouths: &[Site]) -> Self {
        let texel = |at: usize| {
            let (normal, depth) = (tract.normal(at), tract.land.water[at].depth);
            let signed = |value: f32| to_byte(0.5 + 0.5 * value);
            [
                signed(normal.x),
                signed(normal.z),
                if mouths.iter().any(|mouth| mouth.looks_dark(tract.grid.position(at))) {
                    u8::MAX
                } else {
                    to_byte(tract.land.wetness[at].min(WETTEST))
                },
                signed(depth / (depth.abs() + HALF_DEPTH)),
            ]
        };
        Self { side: tract.grid.width(), texels: (0..tract.grid.len()).map(texel).collect() }
    }
}
