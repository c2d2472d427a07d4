//! The paving and clearings that locations and edits leave on the surface, which `ground` and `scatter` read.

use crate::recipe::Texture;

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
    };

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
