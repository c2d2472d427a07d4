//! The settings of fields, and how each crop looks through the year.

use glam::Vec3;
use serde::{Deserialize, Serialize};

use super::{
    Colour,
    field::{choice, section},
};
use crate::noise::curve::{lerp, smoothstep};

/// What a field is used for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Crop {
    /// Short grass, where livestock graze.
    #[default]
    Pasture,
    /// Long grass, which is mown in summer.
    Hay,
    /// Rows of trees in grass.
    Orchard,
    /// Green in spring, and gold by midsummer.
    Wheat,
    /// Paler than wheat, and later.
    Barley,
    /// It flowers yellow.
    Rapeseed,
    /// It flowers blue.
    Flax,
    /// Rows of low, leafy plants.
    Roots,
    /// Rows of tall stems.
    Maize,
    /// Ploughed earth.
    Fallow,
}
choice!(Crop: Pasture, Hay, Orchard, Wheat, Barley, Rapeseed, Flax, Roots, Maize, Fallow);

/// The colour of ploughed earth.
const SOIL: u32 = 0x66523f;
const STUBBLE: u32 = 0x9d8f5f;

impl Crop {
    /// Whether its ground is ploughed.
    pub(crate) fn is_arable(self) -> bool {
        self as u8 >= Self::Wheat as u8
    }

    /// Its colour in linear light, and the share of its full height that it has, at a share of the
    /// year from the start of spring.
    pub(crate) fn look(self, year_share: f32) -> (Vec3, f32) {
        let stages = self.stages();
        let next = stages.partition_point(|stage| stage.0 <= year_share);
        let (from, from_colour, from_growth) = stages[(next + stages.len() - 1) % stages.len()];
        let (to, to_colour, to_growth) = stages[next % stages.len()];
        let since = |share: f32| (share - from).rem_euclid(1.0);
        let blend = smoothstep(0.0, since(to).max(1e-3), since(year_share));
        let colour = Colour::hex(from_colour).linear().lerp(Colour::hex(to_colour).linear(), blend);
        (colour, lerp(from_growth, to_growth, blend))
    }

    /// Its colour on maps, which is that of early summer.
    pub(crate) fn map_colour(self) -> Vec3 {
        self.look(0.33).0
    }

    /// The share of the year, the colour and the growth at each stage, in order.
    fn stages(self) -> &'static [(f32, u32, f32)] {
        match self {
            Self::Pasture => &[(0.12, 0x5b6e39, 1.0), (0.45, 0x626b3e, 1.0), (0.85, 0x6d7048, 0.8)],
            Self::Orchard => &[(0.12, 0x5f723a, 0.7), (0.45, 0x6d7441, 1.0), (0.85, 0x706e48, 0.6)],
            Self::Hay => &[
                (0.1, 0x687c3c, 0.5),
                (0.36, 0x868a4a, 1.0),
                (0.4, 0x999560, 0.3),
                (0.6, 0x707a44, 0.5),
                (0.9, 0x74714c, 0.35),
            ],
            Self::Wheat => &[
                (0.14, 0x587438, 0.6),
                (0.23, 0x7b8a46, 1.0),
                (0.3, 0xb79c55, 1.0),
                (0.48, 0xb59455, 1.0),
                (0.5, STUBBLE, 0.22),
                (0.66, STUBBLE, 0.2),
                (0.68, SOIL, 0.0),
                (0.85, 0x5c6e3c, 0.1),
            ],
            Self::Barley => &[
                (0.03, SOIL, 0.0),
                (0.12, 0x6a8442, 0.25),
                (0.28, 0x77854a, 1.0),
                (0.4, 0xab9a63, 1.0),
                (0.54, 0xa8925e, 1.0),
                (0.56, STUBBLE, 0.25),
                (0.9, 0x877b58, 0.2),
                (0.93, SOIL, 0.0),
            ],
            Self::Rapeseed => &[
                (0.05, 0x587440, 0.5),
                (0.12, 0xbdb03c, 1.0),
                (0.3, 0xb5a83e, 1.0),
                (0.38, 0x7f8447, 1.0),
                (0.46, 0x8d7c52, 1.0),
                (0.48, SOIL, 0.0),
                (0.7, 0x54703f, 0.25),
            ],
            Self::Flax => &[
                (0.08, SOIL, 0.0),
                (0.22, 0x62804a, 0.8),
                (0.3, 0x728678, 1.0),
                (0.4, 0x798673, 1.0),
                (0.52, 0x8f7c4e, 1.0),
                (0.55, SOIL, 0.0),
            ],
            Self::Roots => &[
                (0.08, SOIL, 0.0),
                (0.14, 0x5a7a3c, 0.3),
                (0.3, 0x4c6a38, 1.0),
                (0.64, 0x69703a, 1.0),
                (0.68, SOIL, 0.0),
            ],
            Self::Maize => &[
                (0.1, SOIL, 0.0),
                (0.16, 0x61803e, 0.2),
                (0.34, 0x557238, 1.0),
                (0.62, 0xa39460, 1.0),
                (0.7, 0xa08c5c, 1.0),
                (0.72, STUBBLE, 0.1),
            ],
            Self::Fallow => &[(0.0, SOIL, 0.0)],
        }
    }
}

section! {
    /// The fields around a biome's settlements, in a world whose `settlements` are enabled.
    Farming {
        /// About how far fields reach from a village. They reach further from a town, and less far
        /// from a farm. At 0 there are none.
        reach: f32 = 0.0, 0.0..=1000.0, "m";
        /// What the fields are used for. List one twice to make it twice as common. Steep fields are
        /// always pasture.
        crops: Vec<Crop> = vec![Crop::Pasture], 1.0..=16.0;
        /// What stands between fields: a species, a model or a file that some scatter rule places,
        /// such as "hedge" or "wall". If empty, they are open.
        boundary: String = String::new();
        /// The same for the tree that stands here and there in a boundary.
        boundary_tree: String = String::new();
        /// The same for the trees of an `Orchard`.
        orchard: String = String::new();
    }
}

impl Farming {
    pub(super) fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wheat_is_green_in_spring_gold_in_summer_and_gone_in_autumn() {
        let [spring, summer, autumn] = [0.125, 0.375, 0.625].map(|share| Crop::Wheat.look(share));
        assert!(spring.0.y > spring.0.x && summer.0.x > summer.0.y);
        assert!(summer.1 == 1.0 && autumn.1 < 0.3);
    }

    #[test]
    fn no_crop_changes_at_a_stroke() {
        for &crop in Crop::ALL {
            for step in 0..2000 {
                let [now, next] = [step, (step + 1) % 2000].map(|at| crop.look(at as f32 / 2000.0));
                assert!(now.0.distance(next.0) < 0.03 && (now.1 - next.1).abs() < 0.05, "{crop:?}");
            }
        }
    }
}
