//! A few broad controls that work on top of any recipe.

use super::{Biome, Method, Recipe, Texture, field::section, places::VILLAGE_SPACINGS};

/// How far a `warmth` or a `rain` of 1 moves those fields of a climate, which are mostly within ±0.6.
const CLIMATE_SHIFT: f32 = 0.7;
/// The metres of height that lower a climate's warmth by 1.
pub(crate) const LAPSE: f32 = 3600.0;

section! {
    /// Changes the whole world at once, and keeps each place recognisable. The defaults change nothing.
    Adjust {
        /// Floods the land up to this height, or drains the sea below 0. Heights are then measured
        /// from the new sea.
        sea_level: f32 = 0.0, -100.0..=1000.0, "m";
        /// Multiplies the height of high ground. Lowlands change little, and coasts not at all.
        mountains: f32 = 1.0, 0.25..=2.5, "×";
        /// From smooth slopes (0) to deep gullies, crags and broken ground (2).
        ruggedness: f32 = 1.0, 0.0..=2.0, "×";
        /// From an ice age (−1) to a hothouse (1). It moves biomes, and changes the weather.
        warmth: f32 = 0.0, -1.0..=1.0;
        /// From desert (−1) to rain forest (1). It moves biomes, and changes the weather.
        rain: f32 = 0.0, -1.0..=1.0;
        /// From no trees (0) to woods almost everywhere that each kind of tree can grow (2).
        forest: f32 = 1.0, 0.0..=2.0, "×";
        /// Moves the snow line up, or down to cover lower land.
        snow_line: f32 = 0.0, -6000.0..=3000.0, "m";
        /// From no villages (0) to as many as there is room for (3).
        villages: f32 = 1.0, 0.0..=3.0, "×";
    }
}

impl Adjust {
    /// Whether it changes nothing.
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// What it adds to a climate's warmth and wetness.
    pub(crate) fn climate_shift(&self) -> [f32; 2] {
        [CLIMATE_SHIFT * self.warmth, CLIMATE_SHIFT * self.rain]
    }

    fn roughen(&self, biome: &mut Biome) {
        let ruggedness = self.ruggedness;
        biome.detail.multiplier *= ruggedness * ruggedness;
        biome.weathering.gullies *= ruggedness * ruggedness;
        biome.bedrock.crags = (biome.bedrock.crags * ruggedness).min(1.0);
        biome.bedrock.bands = (biome.bedrock.bands * ruggedness).min(1.0);
        biome.bedrock.outcrops *= ruggedness;
        for layer in &mut biome.relief.layers {
            layer.persistence = (layer.persistence * (0.75 + 0.25 * ruggedness)).min(1.0);
        }
    }

    fn reforest(&self, biome: &mut Biome) {
        let trees = biome.scatter.iter_mut().filter(|rule| rule.model.crown_area_ratio() > 0.0);
        for rule in trees.filter(|rule| !rule.is_undergrowth()) {
            if self.forest < 1.0 {
                rule.cover *= self.forest;
                rule.strays *= self.forest;
                rule.density *= (4.0 * self.forest).min(1.0);
            } else {
                rule.cover += 0.9 * (self.forest - 1.0) * (1.0 - rule.cover);
                rule.density *= 0.75 + 0.25 * self.forest;
            }
        }
    }

    /// Moves the snow that a biome paints above some height. A biome that is all snow retreats to
    /// colder places as the line rises; as it falls, the weather's own snow does the work.
    fn move_snow(&self, biome: &mut Biome) {
        let snows = biome.ground.iter_mut().filter(|layer| layer.texture == Texture::Snow);
        for layer in snows.filter(|layer| layer.heights.0 > 0.0 && !layer.from_water) {
            layer.heights.0 = (layer.heights.0 + self.snow_line).max(1.0);
        }
        let warmth = &mut biome.climate.warmth;
        if biome.ground.first().is_some_and(|layer| layer.texture == Texture::Snow) {
            // Its neighbours stay as they are, so their border moves half as far as its range.
            let shift = 2.0 * self.snow_line.max(0.0) / LAPSE;
            *warmth = super::Span(warmth.0 - shift, warmth.1 - shift);
        }
    }
}

impl Recipe {
    /// Applies the parts of `adjust` that are changes to other fields. The world applies the rest.
    pub(super) fn apply_adjustments(&mut self) {
        let Self { adjust, biomes, places, .. } = self;
        let usual = Adjust::default();
        for biome in biomes {
            if adjust.ruggedness != usual.ruggedness {
                adjust.roughen(biome);
            }
            if adjust.forest != usual.forest {
                adjust.reforest(biome);
            }
            if adjust.snow_line != usual.snow_line {
                adjust.move_snow(biome);
            }
            biome.villages.chance = (biome.villages.chance * adjust.villages).min(1.0);
        }
        // Up to twice as many, the villages that there are stay where they are.
        let crowding = (adjust.villages - 1.0).max(1.0);
        places.village_spacing = (places.village_spacing / crowding).max(*VILLAGE_SPACINGS.start());
    }

    /// Whether the field of `adjust` with this name does anything to this world.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub(crate) fn responds_to(&self, adjustment: &str) -> bool {
        let any = |has: fn(&Biome) -> bool| self.biomes.iter().any(has);
        match adjustment {
            "forest" => {
                any(|biome| biome.scatter.iter().any(|rule| rule.model.crown_area_ratio() > 0.0))
            }
            "villages" => any(|biome| biome.villages.chance > 0.0),
            "warmth" | "rain" => match self.layout.method {
                _ if self.geography.enabled => true,
                Method::Climate => true,
                Method::Bands | Method::Single => false,
                Method::Collapse | Method::Finite => any(|biome| {
                    let anywhere = super::Climate::default();
                    (biome.climate.warmth, biome.climate.wetness)
                        != (anywhere.warmth, anywhere.wetness)
                }),
            },
            _ => true,
        }
    }
}
