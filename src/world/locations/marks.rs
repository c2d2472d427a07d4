//! The paving and clearings that locations and edits leave on the surface, which `ground` and `scatter` read.

use crate::recipe::{Crop, Texture};

/// How far beyond a levelled strip its banks reach, in metres. Distances to strips are capped at this.
pub(super) const BANK_WIDTH: f32 = 15.0;

/// What locations and edits have done to the surface at one sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Marks {
    /// The signed distance in metres to the edge of the nearest paving, negative on it. Paving is
    /// drawn wider than it is where samples are far apart.
    pub to_paving: f32,
    /// What the nearest paving is made of.
    pub paving: Paving,
    /// The paving's true width as a share of its drawn width, so that it fades as it is widened.
    pub paving_opacity: f32,
    /// The signed distance in metres to the edge of the nearest clearing, negative inside it.
    pub to_clearing: f32,
    /// Whether the nearest paving is only paint from a brush, on which things still grow.
    pub is_painted: bool,
    /// How far edits have raised the ground, in metres.
    pub rise: f32,
    pub field: FieldMark,
}

/// The field nearest to one sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FieldMark {
    /// The signed distance in metres to the edge of its crop, negative inside it.
    pub to_edge: f32,
    pub crop: Crop,
    /// The direction of its furrows, in [`Self::DIRECTIONS`] of half a turn from X toward Z.
    pub furrows: u8,
}

impl FieldMark {
    pub const DIRECTIONS: u8 = 16;
    /// Further than any map of fields can hold.
    pub const NONE: Self = Self { to_edge: 256.0, crop: Crop::Pasture, furrows: 0 };
}

impl Marks {
    /// The marks of a sample that no location is near.
    pub const NONE: Self = Self {
        to_paving: BANK_WIDTH,
        paving: Paving::ROAD,
        paving_opacity: 1.0,
        to_clearing: BANK_WIDTH,
        is_painted: false,
        rise: 0.0,
        field: FieldMark::NONE,
    };

    /// The signed distance in metres to the nearest clearing or field, where nothing wild stands.
    pub fn to_cleared_ground(self) -> f32 {
        /// Takes in the headlands and the boundary between two fields, in metres.
        const FIELD_MARGIN: f32 = 3.0;
        self.to_clearing.min(self.field.to_edge - FIELD_MARGIN)
    }

    /// Adds later paving and clearing. Where two pavings overlap, the later shows.
    pub fn overlay(&mut self, later: Self) {
        let Self { paving, paving_opacity, is_painted, .. } = later;
        if later.to_paving < self.to_paving.max(0.0) {
            *self = Self { paving, paving_opacity, is_painted, ..*self };
        }
        self.to_paving = self.to_paving.min(later.to_paving);
        self.to_clearing = self.to_clearing.min(later.to_clearing);
    }
}

/// What a location covers the ground with: an index into the first paints of the ground's `Palette`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Paving(pub u8);

impl Paving {
    /// The texture and colour of the recipe's roads.
    pub const ROAD: Self = Self(0);

    /// The paving that shows a texture in its own colour.
    pub(in crate::world) fn of(texture: Texture) -> Self {
        Self(1 + texture as u8)
    }
}
