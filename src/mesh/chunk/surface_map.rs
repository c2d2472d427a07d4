//! What a chunk knows of its surface between its vertices, which keeps far ridges and shores sharp.

use crate::{
    mesh::to_byte,
    world::{SampledArea, cave::Site},
};

/// The depth, in metres, that is stored halfway to the greatest.
const HALF_DEPTH: f32 = 2.0;

/// The distances that a map of paving spans, in metres, or in texels where those are larger.
const PAVING_RANGE: f32 = 8.0;

/// Wetness above this means the darkness of a mouth.
const WETTEST: f32 = 0.85;

/// A square picture whose outermost texels lie on the chunk's edges.
pub(crate) struct SurfaceMap {
    pub side: usize,
    pub texels: Vec<[u8; 4]>,
}

impl SurfaceMap {
    /// Whether any of it is under water.
    pub fn is_wet(&self) -> bool {
        self.texels.iter().any(|texel| texel[3] > 127)
    }

    /// The distance to the edge of a paving, its boldness, and its paint. See `shaders/paving.wgsl`.
    pub(super) fn of_paving(tract: &SampledArea) -> Self {
        let range = PAVING_RANGE * (tract.grid.xs[1] - tract.grid.xs[0]).max(1.0) as f32;
        let texels = (0..tract.grid.len()).map(|at| {
            let marks = tract.land.marks_at(at);
            [to_byte(0.5 + marks.to_paving / range), to_byte(marks.boldness), marks.paving.0, 0]
        });
        Self { side: tract.grid.width(), texels: texels.collect() }
    }

    /// The normal's X and Z, the wetness, and the depth of water, which is finest near the shore.
    pub(super) fn new(tract: &SampledArea, mouths: &[Site]) -> Self {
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
