//! The cross-section of a valley: a lake, a flat floor, a side that steepens, and an upland that levels off.

use super::bedrock::Bedrock;
use crate::noise::curve::{lerp, square};

/// How far a place is along that cross-section. The first four are in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Levels {
    /// Of the ground, or of a lake's shore.
    pub height: f32,
    /// The height of the lake, floor or stream whose valley it lies in.
    pub foot: f32,
    /// How much further the lake reaches, and the floor beyond that.
    pub lake: f32,
    pub floor: f32,
    /// The slope of the floor, as rise over run.
    pub grade: f32,
    /// How large that valley is: 1 for that of a stream which drains a square kilometre.
    pub size: f32,
}

/// How the ground of one cell rises from its neighbours.
#[derive(Clone, Copy, Default)]
pub(super) struct Profile {
    /// Of a valley's side, before the upland has its say.
    slope: f32,
    upland: f32,
    /// The greatest slope of a hillside, and the reciprocal of the height at which that has halved.
    hillslope: f32,
    convexity: f32,
    /// How much hard beds steepen a slope, and how far they lie above where level ones would.
    strata: f32,
    structure: f32,
    /// Multiplies what is left of a slope on the upland.
    upland_factor: f32,
    /// Multiplies the grade of a floor.
    floor_factor: f32,
    /// The metres below the upland at which it starts to level off.
    rounding: f32,
    /// The reciprocal of the height over which a trough's sides steepen.
    steepening: f32,
    /// The metres of a floor or a lake that a metre of this rock uses up, and the most that it lets through.
    resistance: f32,
    widest_floor: f32,
    pub uplift: f32,
    pub lowest_bed: f32,
}

impl Levels {
    /// Ground with no lake and no floor.
    pub fn bare(height: f32) -> Self {
        Self { height, foot: height, size: 2.0, ..Self::default() }
    }

    pub fn is_lake(self) -> bool {
        self.lake > 0.0
    }
}

impl Profile {
    /// That of a cell which drains `area` m². `factor` multiplies its slope.
    pub fn new(bedrock: &Bedrock, upland: f32, area: f32, factor: f32) -> Self {
        let Bedrock { rock, steepness, relief, .. } = bedrock;
        // A catchment that is smaller than a channel's head hardly cuts at all.
        let is_channel = area / (area + rock.channel_head);
        let channel_run = is_channel * stream_power(area) / steepness;
        Self {
            slope: factor / (square(channel_run) + square(rock.hillslope.recip())).sqrt(),
            // Even on the upland, a stream has a shallow valley.
            upland: upland
                - relief.min(300.0) * 0.55 * area / (area + 4.0 * rock.channel_head + 1e5),
            hillslope: factor * rock.hillslope,
            convexity: bedrock.convexity,
            strata: rock.strata * (1.0 - is_channel),
            structure: bedrock.structure,
            upland_factor: (1.0 - 0.8 * is_channel) * (1.0 - 0.45 * rock.tableland) * factor,
            // Brooks gather on a floor too, and do not all run straight across it.
            floor_factor: factor * lerp(1.3, 0.5, area / (area + bedrock.brook_area)),
            rounding: rock.rounding * relief * (1.0 - 0.8 * is_channel),
            steepening: (rock.trough * (1.0 - is_channel) + 1.0).recip(),
            resistance: bedrock.resistance,
            widest_floor: 7.0 * rock.floor,
            ..Self::held(bedrock)
        }
    }

    /// That of a cell whose height is given, which is never stepped to.
    pub fn held(bedrock: &Bedrock) -> Self {
        Self { uplift: bedrock.uplift, lowest_bed: bedrock.lowest_bed, ..Self::default() }
    }

    /// The levels `distance` metres on from a place at `from`. They are always higher.
    #[inline(always)]
    pub fn step(&self, from: Levels, distance: f32) -> Levels {
        /// In metres, so that even a lake has a way down.
        const LEAST_RISE: f32 = 1e-3;
        let mut to = Levels { height: from.height + LEAST_RISE, ..from };
        let mut left = distance;
        if from.lake + from.floor > 0.0 {
            let cost = distance * self.resistance;
            let in_lake = cost.min(from.lake);
            let floor = from.floor.min(self.widest_floor);
            let on_floor = (cost - in_lake).min(floor);
            to.lake = from.lake - in_lake;
            to.floor = floor - on_floor;
            to.height += self.floor_factor * from.grade * on_floor / self.resistance;
            if on_floor > 0.0 {
                to.foot = to.height;
            }
            left = (cost - in_lake - on_floor) / self.resistance;
        }
        to.height += self.side_rise(to, left);
        to
    }

    /// How far a valley's side rises over `distance` metres, from a place at `from`.
    #[inline(always)]
    fn side_rise(&self, from: Levels, distance: f32) -> f32 {
        /// What is left of a slope on the upland, so that it still drains, and the most that this may be.
        const UPLAND_SHARE: f32 = 0.45;
        const UPLAND_SLOPE: f32 = 0.13;
        /// What is left of a slope at the foot of a trough's side.
        const FOOT_SHARE: f32 = 0.4;
        /// What is left of a hillside's slope far above its stream.
        const CREST_SHARE: f32 = 0.09;
        let above_foot = (from.height - from.foot).max(0.0);
        let in_trough = lerp(FOOT_SHARE, 1.0, ((above_foot + 1.0) * self.steepening).min(1.0));
        // It is steepest by the stream, and the larger that is, the higher up it stays so.
        let middle = above_foot + 0.25 * self.slope * distance;
        let steepness = square(from.size) / (square(from.size) + square(middle * self.convexity));
        let slope = self.slope.min(self.hillslope * lerp(CREST_SHARE, 1.0, steepness));
        let hardness = bed_hardness(from.height + 0.3 * slope * distance - self.structure);
        let rise = slope * distance * in_trough * lerp(1.0, hardness, self.strata);
        let least = (UPLAND_SHARE * rise).min(UPLAND_SLOPE * distance) * self.upland_factor;
        let headroom = (self.upland - from.height).max(1e-3);
        least
            + (rise - least) * headroom
                / (square(rise) + square(headroom.max(self.rounding))).sqrt()
    }
}

/// A catchment to the power θ = 7/16, by square roots, which are exact on every processor.
pub(super) fn stream_power(area: f32) -> f32 {
    let root = area.sqrt();
    root / root.sqrt().sqrt().sqrt()
}

/// The factor on a slope in the bed at some height: hard beds make cliffs, and soft ones benches.
#[inline(always)]
fn bed_hardness(height: f32) -> f32 {
    /// The thickness of each bed, in metres. They repeat above the last.
    const THICKNESS: f32 = 26.0;
    const BEDS: [f32; 16] =
        [0.3, 2.6, 3.0, 2.4, 0.9, 0.7, 0.4, 1.9, 0.8, 0.16, 2.8, 3.0, 2.6, 2.2, 1.0, 0.75];
    BEDS[(height * THICKNESS.recip() + 4096.0) as usize % BEDS.len()]
}
