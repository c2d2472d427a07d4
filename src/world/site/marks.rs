//! What locations leave on the surface, for the ground and scatter stages to read.

use crate::recipe::Texture;

/// How far beyond a levelled strip its banks reach, in metres.
pub(super) const BANK: f32 = 15.0;

/// What locations have done to the surface at one sample. Distances are negative inside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Marks {
    /// To the edge of the nearest paving, which is drawn wider where samples are far apart.
    pub to_paving: f32,
    pub paving: Paving,
    /// Its true width, as a share of that which it is drawn at.
    pub boldness: f32,
    pub to_clearing: f32,
}

impl Marks {
    pub const NONE: Self =
        Self { to_paving: BANK, paving: Paving::ROAD, boldness: 1.0, to_clearing: BANK };
}

/// What a location covers the ground with: one of the first paints of a `Palette`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Paving(pub u8);

impl Paving {
    pub const ROAD: Self = Self(0);

    pub fn of(texture: Texture) -> Self {
        Self(1 + texture as u8)
    }
}
