//! A chunk's own textures, which are finer than its mesh and keep far ridges and shores sharp.

use std::ops::Range;

use crate::{
    mesh::{sewing::CELLS_PER_SIDE, to_byte},
    world::{
        SampledArea,
        cave::CavePlacement,
        locations::{COARSEST_DETAIL, FieldMark, Marks, Paving},
    },
};

/// A depth `d` in metres is stored as `d / (|d| + HALF_DEPTH)`, which is most precise at the shore.
/// `shaders/ground/morph.wgsl` undoes this.
const HALF_DEPTH: f32 = 2.0;

/// The range of distances that a map of paving stores, in metres, or in texels where those are larger.
const PAVING_RANGE: f32 = 8.0;

/// The most wetness that is stored. Greater values mark the darkness of a cave's mouth.
const MAX_WETNESS: f32 = 0.85;

/// A square RGBA texture whose outermost texels lie on the chunk's edges.
pub(crate) struct SurfaceMap {
    pub side: usize,
    pub texels: Vec<[u8; 4]>,
}

impl SurfaceMap {
    /// A map of the normal's X and Z, the wetness, and the depth of water, with `mouths` as dark spots.
    pub(super) fn new(area: &SampledArea, mouths: &[CavePlacement]) -> Self {
        let signed_byte = |value: f32| to_byte(0.5 + 0.5 * value);
        let texel = |index: usize| {
            let normal = area.normal(index);
            let is_mouth =
                mouths.iter().any(|mouth| mouth.is_in_dark_spot(area.grid.position(index)));
            let wetness =
                if is_mouth { u8::MAX } else { to_byte(area.land.wetness[index].min(MAX_WETNESS)) };
            let depth = area.land.water[index].depth;
            let stored_depth = depth / (depth.abs() + HALF_DEPTH);
            [signed_byte(normal.x), signed_byte(normal.z), wetness, signed_byte(stored_depth)]
        };
        Self { side: area.grid.width(), texels: (0..area.grid.len()).map(texel).collect() }
    }

    /// A map of the signed distance to the edge of the nearest paving, its true width as a share of
    /// its drawn width, a kind, and the signed distance to the nearest field. `shaders/ground/paving.wgsl`
    /// and `fields.wgsl` read it.
    ///
    /// The kind is the paving's, below 16, or else the field's crop and furrows. Then any paving is a road's.
    pub(super) fn of_paving(area: &SampledArea) -> Self {
        let spacing = area.grid.xs[1] - area.grid.xs[0];
        let range = PAVING_RANGE * spacing.max(1.0) as f32;
        let texels = (0..area.grid.len()).map(|index| {
            let marks = area.land.marks_at(index);
            // Only paint shows on samples this coarse, whose unmarked ones must read as far from it.
            let is_far = spacing > COARSEST_DETAIL && marks.to_paving >= Marks::NONE.to_paving;
            let field = marks.field;
            let is_field = field != FieldMark::NONE
                && (marks.paving == Paving::ROAD || field.to_edge < marks.to_paving);
            [
                if is_far { u8::MAX } else { to_byte(0.5 + marks.to_paving / range) },
                to_byte(marks.paving_opacity),
                if is_field {
                    (field.crop as u8 + 1) * FieldMark::DIRECTIONS + field.furrows
                } else {
                    marks.paving.0
                },
                if field == FieldMark::NONE {
                    u8::MAX
                } else {
                    to_byte(0.5 + field.to_edge / range)
                },
            ]
        });
        Self { side: area.grid.width(), texels: texels.collect() }
    }

    /// Whether any texel of a map from [`Self::new`] is under water.
    pub fn is_wet(&self) -> bool {
        self.is_wet_within(&(0..CELLS_PER_SIDE), &(0..CELLS_PER_SIDE))
    }

    /// The same for the texels on and around some cells of the chunk's mesh.
    pub fn is_wet_within(&self, columns: &Range<usize>, rows: &Range<usize>) -> bool {
        let texels_per_cell = (self.side - 1) / CELLS_PER_SIDE;
        let texels_of =
            |cells: &Range<usize>| cells.start * texels_per_cell..=cells.end * texels_per_cell;
        texels_of(rows).any(|row| {
            self.texels[row * self.side..][texels_of(columns)]
                .iter()
                .any(|&[.., depth]| depth > 127)
        })
    }
}
