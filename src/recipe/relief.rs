//! The settings that shape a biome's land.

use serde::{Deserialize, Serialize};

use super::{
    Layer,
    field::{choice, section},
};

/// The most layers in one relief.
const MAX_LAYERS: usize = 12;

/// How the sum of some layers is brought within ±1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Normalise {
    /// It is divided by the greatest sum that is possible.
    #[default]
    Global,
    /// It is stretched so that its least and greatest values in one fixed square of the world are
    /// ±1.
    Local,
    /// It is left as it is.
    Off,
}
choice!(Normalise: Global, Local, Off);

section! {
    /// A height made from layers of noise. They are combined and normalised, reshaped by `curve`,
    /// multiplied by `multiplier`, and lifted by `height_offset`.
    Relief {
        /// The patterns that make up the height. Each is combined with the result of those before
        /// it.
        layers: Vec<Layer> = vec![Layer::default()], 0.0..=MAX_LAYERS as f32;
        /// How the layers' result is fitted to ±1. `Global` divides by the greatest possible sum,
        /// so noise mostly stays within ±0.5; `Local` stretches the values found in `window` to ±1.
        normalise: Normalise = Normalise::Global;
        /// For `Local`: the width of the square around 0,0 whose lowest and highest points become
        /// −1 and 1. A wider one tends to find greater extremes, which flattens the land.
        window: f32 = 8000.0, 10.0..=1e6, "m";
        /// Remaps the height through a smooth curve, to make plains, plateaus or steep peaks. List
        /// its points from left to right; it is level beyond the first and the last.
        curve: Vec<CurvePoint> = Vec::new(), 0.0..=32.0;
        /// How far the land can rise above and fall below `height_offset`. Higher values give
        /// taller hills and deeper hollows, and 0 gives level land. Erosion wears steep peaks down again,
        /// so for taller mountains use `mountains` under `adjust`.
        multiplier: f32 = 1.0, 0.0..=10_000.0, "m";
        /// Raises or lowers all of the land by this much. Sea level is 0, so negative values make
        /// sea bed.
        height_offset: f32 = 0.0, -10_000.0..=10_000.0, "m";
    }
}

impl Relief {
    /// A relief of one layer of Perlin noise, whose largest features are `scale` metres wide.
    pub(super) fn single_layer(scale: f32, multiplier: f32, height_offset: f32) -> Self {
        Self {
            layers: vec![Layer { scale, ..Layer::default() }],
            multiplier,
            height_offset,
            ..Self::default()
        }
    }
}

section! {
    /// A point of a height curve.
    CurvePoint {
        /// The height before the curve, from the lowest land (−1) to the highest (1).
        from: f32 = 1.0, -1.0..=1.0;
        /// The height that it becomes, before `multiplier`. Higher values lift that part of the
        /// land.
        to: f32 = 1.0, -1.0..=1.0;
    }
}

section! {
    /// Sinks all land beyond some distance from the origin, which leaves one island in an endless sea.
    Falloff {
        /// The distance from 0,0 beyond which there is only sea. Higher values give a larger
        /// island, and 0 turns the falloff off.
        radius: f32 = 0.0, 0.0..=1e6, "m";
        /// The outer share of the radius over which the land sinks. Higher values give a gentler
        /// coast and less high ground.
        slope: f32 = 0.5, 0.01..=1.0;
        /// The depth of the sea around the island.
        depth: f32 = 60.0, 1.0..=2000.0, "m";
    }
}

section! {
    /// Ridges of sand across the wind, gentle to windward and steep in the lee.
    Dunes {
        /// About how tall the dunes are, from trough to crest. At 0 there are none.
        height: f32 = 0.0, 0.0..=200.0, "m";
        /// The distance from one crest to the next. Higher values give broader, gentler dunes.
        spacing: f32 = 220.0, 10.0..=3000.0, "m";
        /// The direction that the wind blows toward, clockwise from north. The dunes' steep sides
        /// face that way.
        wind: f32 = 65.0, 0.0..=360.0, "°";
    }
}

section! {
    /// Level ledges and steep walls, as in layers of hard and soft rock.
    Terraces {
        /// The height from one ledge to the next. Higher values give fewer, taller steps.
        step: f32 = 40.0, 1.0..=500.0, "m";
        /// How marked the steps are, from none (0) to level ledges and sheer walls (1).
        strength: f32 = 0.0, 0.0..=1.0;
    }
}

section! {
    /// Stretches of shore lifted into cliffs, with beaches between them.
    Cliffs {
        /// About how tall the cliffs are. At 0 there are none.
        height: f32 = 0.0, 0.0..=300.0, "m";
        /// About how much of the shore is cliff. Higher values leave fewer beaches.
        share: f32 = 0.5, 0.0..=1.0;
    }
}
