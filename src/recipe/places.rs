//! The settings of villages, landmarks and roads.

use serde::{Deserialize, Serialize};

use super::{
    Colour, Span, Texture,
    field::{choice, section},
};

/// The limits of `village_spacing`, in metres.
pub(super) const VILLAGE_SPACINGS: std::ops::RangeInclusive<f32> = 1000.0..=4000.0;

/// How a house is built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum HouseStyle {
    /// Plaster in a dark frame, under tiles or thatch.
    #[default]
    Timber,
    /// Rubble walls under slates.
    Stone,
    /// Boards under shingles.
    Boards,
    /// Mud walls and a flat roof.
    Adobe,
}
choice!(HouseStyle: Timber, Stone, Boards, Adobe);

section! {
    /// The spacing of villages and landmarks. Each biome sets its own chance of having them, and
    /// their look.
    Places {
        /// The world is cut into squares this wide, each with at most one village. Higher values
        /// give fewer villages and longer roads.
        village_spacing: f32 = 2400.0, VILLAGE_SPACINGS, "m";
        /// The world is cut into squares this wide, each with at most one landmark of each kind.
        /// Higher values give fewer landmarks.
        landmark_spacing: f32 = 3100.0, 500.0..=8000.0, "m";
    }
}

section! {
    /// A country of districts, each four `village_spacing` wide. A district has a town, with highways to
    /// its neighbours, lanes to its villages, and tracks to its farms.
    Settlements {
        /// Whether the land is settled this way. If not, there are only villages, with roads between
        /// neighbours.
        enabled: bool = false;
        /// The fewest and the most houses planned for a town. Fewer are built where the ground has no
        /// room.
        town_houses: Span = Span(60.0, 120.0), 10.0..=200.0;
        /// The chance of a farm or a hamlet in each quarter of a village's square that has no other
        /// settlement. It is multiplied by the biome's chance of a village.
        farms: f32 = 0.5, 0.0..=1.0;
        /// Whether footpaths lead from the roads to peaks, and to nearby waterfalls and caves.
        footpaths: bool = true;
    }
}

impl Settlements {
    pub(super) fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

section! {
    /// Roads join the villages of neighbouring squares, where there is a route.
    Roads {
        /// Whether roads are built between villages. Villages have their own lanes either way.
        enabled: bool = true;
        /// The width of roads, village lanes and bridges.
        width: f32 = 4.2, 2.0..=7.0, "m";
        /// The steepest grade of a road, in metres of rise per metre. Higher values let roads climb
        /// more directly, with fewer bends.
        steepest: f32 = 0.16, 0.04..=0.17;
        /// How much roads avoid climbing and descending. Higher values give longer, more level
        /// routes.
        slope_cost: f32 = 1.0, 0.0..=5.0;
        /// How much roads avoid high ground. Higher values keep them to the valleys.
        height_cost: f32 = 1.0, 0.0..=5.0;
        /// How much roads avoid crossing water. Higher values give longer detours and fewer
        /// bridges.
        water_cost: f32 = 1.0, 0.2..=5.0;
        /// The texture of roads and lanes.
        texture: Texture = Texture::Dirt;
        /// The average colour of roads and lanes.
        colour: Colour = Colour::hex(0x9a8666);
    }
}

section! {
    /// Houses along a few lanes, on gentle, dry ground.
    Villages {
        /// The chance of a village in each square of `village_spacing` whose best site is in this
        /// biome. At 0 there are none.
        chance: f32 = 0.0, 0.0..=1.0;
        /// The fewest and the most houses planned for a village. Fewer are built where the ground
        /// has no room.
        houses: Span = Span(10.0, 22.0), 3.0..=30.0;
        /// How the houses are built: `Timber` frames and plaster, `Stone`, wooden `Boards`, or
        /// flat-roofed `Adobe`.
        style: HouseStyle = HouseStyle::Timber;
        /// The average colour of the houses' walls.
        walls: Colour = Colour::hex(0xcfc3a8);
        /// The average colour of the houses' roofs.
        roofs: Colour = Colour::hex(0x8a563f);
    }
}

section! {
    /// Each chance is for one square of `landmark_spacing` whose best site for that landmark is in
    /// this biome.
    Landmarks {
        /// The chance of a tower, which stands on a summit.
        towers: f32 = 0.0, 0.0..=1.0;
        /// The chance of a ring of standing stones, which stands on level high ground.
        circles: f32 = 0.0, 0.0..=1.0;
        /// The chance of a ruined hall, which stands on a level rise.
        ruins: f32 = 0.0, 0.0..=1.0;
        /// The average colour of the stone in this biome's landmarks, bridges and wells.
        stone: Colour = Colour::hex(0x8d877b);
    }
}
