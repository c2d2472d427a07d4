//! The kinds of geology, and the numbers by which each answers to running water.

use bytemuck::{Pod, Zeroable};

use crate::{
    noise::{
        Seed,
        curve::{lerp, smoothstep},
    },
    recipe::Provinces,
};

/// How the land of one place takes its shape. Every field blends linearly between places.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Rock {
    /// The logarithm of the steepness index `k`: a channel that drains `A` m² has a slope of `k / A^0.42`.
    pub log_steepness: f32,
    /// The greatest slope of a hillside, as rise over run.
    pub hillslope: f32,
    /// The logarithm of the height of the old upland surface above the regional rivers, in metres.
    /// Slopes level off as they near it.
    pub log_relief: f32,
    /// The share of that height over which they do: small for a sharp rim, and large for round hills.
    pub rounding: f32,
    /// How uneven that surface is, as a share of its height.
    pub unevenness: f32,
    /// The catchment, in m², at which a channel starts. The greater it is, the further apart valleys lie.
    pub channel_head: f32,
    /// The metres from a river that drains 100 km² to the edge of its flat floor.
    pub floor: f32,
    /// The metres above a valley's floor over which its sides steepen, which makes troughs and cirques.
    pub trough: f32,
    /// The logarithm of the height above a stream of 1 km² at which a hillside has eased to half its slope.
    pub log_wall: f32,
    /// From 0 to 1: beds of hard and soft rock, which make cliffs and benches.
    pub strata: f32,
    /// About how many metres those beds rise and fall over a district.
    pub dip: f32,
    /// From 0 to 1: how much of it is dry tableland.
    pub tableland: f32,
    /// From 0 to 1: folded beds, which make long parallel ridges.
    pub folds: f32,
    /// How much harder some tilted beds are than others, for beds that strike each of three ways. They
    /// give valleys a grain.
    pub grain: [f32; 3],
    /// From 0 to 1: old flood plains that stand as steps above the present one.
    pub terraces: f32,
    /// The height of drumlins and flutes that ice has left, in metres.
    pub drumlins: f32,
    /// How far knolls and hollows push a slope in and out, in metres.
    pub ruggedness: f32,
    /// From 0 to 1: how far creeping soil softens crests.
    pub creep: f32,
    /// How far the sea has risen into the valleys, in metres.
    pub drowning: f32,
    /// How far rivers swing from side to side, from 0 to 1.
    pub sinuosity: f32,
    /// The chance that a stretch of valley holds a lake.
    pub lakes: f32,
    /// From 0 to 1: how much of it is a sea of sand.
    pub sand: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Province {
    /// Cut by rivers, as Kyushu and Jirisan are.
    Mountains,
    /// The same, lower and more finely cut, as around Tongyeong.
    Foothills,
    /// Troughs and horns, as around Mont Blanc.
    Glacial,
    /// An old plain cut by gorges, as the Frankenwald is.
    Plateau,
    /// As around the Grand Canyon.
    Canyons,
    /// Ridges and valleys, as in the Appalachians.
    Folds,
    /// As the Cheviots.
    Hills,
    /// As the Liao's.
    FloodPlain,
    /// As along the Tweed.
    Drumlins,
    Dunes,
}

impl Province {
    /// Draws the kind of land that a range has, where `cold` runs from 0 to 1.
    pub fn draw_highland(seed: Seed, weights: &Provinces, cold: f32) -> Self {
        draw(
            seed,
            &[
                (Self::Mountains, weights.mountains * (1.05 - cold)),
                (Self::Glacial, weights.glacial * (0.3 + 1.6 * cold)),
            ],
        )
    }

    /// Draws the kind of land between the ranges. `cold`, `dry` and `rugged` run from 0 to 1.
    pub fn draw_lowland(seed: Seed, weights: &Provinces, cold: f32, dry: f32, rugged: f32) -> Self {
        let suits = |ideal: f32| smoothstep(0.33, 0.0, (rugged - ideal).abs()) + 1e-3;
        let (wet, arid) = (1.02 - dry, dry * (1.0 - cold));
        draw(
            seed,
            &[
                (Self::Hills, weights.hills * 1.3 * wet * suits(0.6)),
                (Self::Foothills, weights.mountains * suits(0.85)),
                (Self::Plateau, weights.plateau * wet * suits(0.35)),
                (Self::Folds, weights.folds * 0.4 * suits(0.65)),
                (Self::FloodPlain, weights.plains * (wet + 0.15) * suits(0.05)),
                (Self::Drumlins, weights.glacial * 2.5 * cold * suits(0.2)),
                (Self::Canyons, weights.canyons * 2.0 * arid * suits(0.5)),
                (Self::Dunes, weights.dunes * 2.5 * arid * suits(0.1)),
            ],
        )
    }

    /// Its rock, which `seed` varies so that no two provinces of a kind are alike.
    pub fn rock(self, seed: Seed) -> Rock {
        let any = |name: &str, low: f32, high: f32| seed.named(name).between(low, high);
        let steepness = |low, high| libm::logf(any("steepness", low, high));
        let relief = |low, high| libm::logf(any("relief", low, high));
        let wall = |low, high| libm::logf(any("wall", low, high));
        let grain = |least: f32, most: f32| {
            let strike = any("strike", 0.0, 2.999) as usize;
            let strength = any("grain", least, most).max(0.0);
            std::array::from_fn(|way| if way == strike { strength } else { 0.0 })
        };
        let plain = Rock {
            rounding: 1.0,
            ruggedness: any("ruggedness", 30.0, 80.0),
            drowning: 6.0,
            sinuosity: 0.6,
            dip: any("dip", 800.0, 3500.0),
            ..Rock::default()
        };
        match self {
            Self::Mountains => Rock {
                log_steepness: steepness(55.0, 105.0),
                hillslope: any("slope", 0.55, 0.8),
                log_relief: relief(5000.0, 7000.0),
                rounding: 0.3,
                grain: grain(-0.2, 0.45),
                ruggedness: any("ruggedness", 70.0, 160.0),
                floor: any("floor", -100.0, 180.0).max(40.0),
                creep: 0.1,
                drowning: 150.0,
                sinuosity: 0.55,
                lakes: 0.008,
                channel_head: any("head", 0.0, 60e3),
                log_wall: wall(300.0, 900.0),
                strata: any("strata", -0.2, 0.45).max(0.0),
                ..plain
            },
            Self::Foothills => Rock {
                log_steepness: steepness(26.0, 46.0),
                hillslope: any("slope", 0.45, 0.65),
                log_relief: relief(1500.0, 2500.0),
                log_wall: wall(120.0, 400.0),
                rounding: 0.3,
                grain: grain(-0.1, 0.6),
                strata: any("strata", 0.0, 0.5),
                floor: any("floor", 110.0, 240.0),
                creep: 0.1,
                drowning: 70.0,
                lakes: 0.008,
                channel_head: any("head", 0.0, 150e3),
                ruggedness: any("ruggedness", 60.0, 140.0),
                ..plain
            },
            Self::Glacial => Rock {
                log_steepness: steepness(70.0, 100.0),
                hillslope: any("slope", 0.7, 0.9),
                trough: 110.0,
                log_relief: relief(5000.0, 7000.0),
                rounding: 0.3,
                floor: any("floor", 300.0, 520.0),
                grain: grain(0.2, 0.55),
                creep: 0.15,
                drowning: 300.0,
                sinuosity: 0.1,
                lakes: 0.12,
                channel_head: any("head", 1e6, 2.5e6),
                ruggedness: 70.0,
                log_wall: wall(1500.0, 3000.0),
                strata: any("strata", 0.1, 0.4),
                dip: any("dip", 2500.0, 5000.0),
                ..plain
            },
            Self::Plateau => Rock {
                log_steepness: steepness(15.0, 24.0),
                hillslope: any("slope", 0.45, 0.65),
                log_relief: relief(100.0, 160.0),
                rounding: 0.3,
                unevenness: 0.6,
                grain: grain(0.4, 0.6),
                floor: any("floor", 50.0, 110.0),
                creep: 0.2,
                drowning: 50.0,
                sinuosity: 0.85,
                lakes: 0.008,
                channel_head: any("head", 0.4e6, 1.2e6),
                log_wall: wall(35.0, 55.0),
                strata: 0.15,
                dip: 300.0,
                ruggedness: 40.0,
                ..plain
            },
            Self::Canyons => Rock {
                log_steepness: steepness(28.0, 45.0),
                hillslope: 1.1,
                log_relief: relief(380.0, 620.0),
                rounding: 0.03,
                unevenness: 0.25,
                floor: 15.0,
                strata: 0.7,
                drowning: 80.0,
                sinuosity: 0.6,
                channel_head: any("head", 3e6, 6e6),
                log_wall: wall(200.0, 350.0),
                tableland: 1.0,
                dip: any("dip", 100.0, 400.0),
                grain: grain(0.1, 0.5),
                ruggedness: 25.0,
                ..plain
            },
            Self::Folds => Rock {
                log_steepness: steepness(20.0, 30.0),
                hillslope: any("slope", 0.4, 0.55),
                log_relief: relief(240.0, 420.0),
                rounding: 0.25,
                unevenness: 0.3,
                floor: 90.0,
                folds: 1.0,
                creep: 0.2,
                drowning: 60.0,
                channel_head: any("head", 0.15e6, 0.5e6),
                log_wall: wall(60.0, 100.0),
                strata: 0.4,
                dip: 4000.0,
                ..plain
            },
            Self::Hills => Rock {
                log_steepness: steepness(20.0, 36.0),
                hillslope: any("slope", 0.42, 0.62),
                log_relief: relief(180.0, 380.0),
                rounding: 0.3,
                unevenness: 1.1,
                grain: grain(0.25, 0.7),
                floor: any("floor", 70.0, 170.0),
                drumlins: any("drumlins", -10.0, 12.0).max(0.0),
                creep: any("creep", 0.1, 0.4),
                drowning: 70.0,
                lakes: 0.02,
                channel_head: any("head", 0.3e6, 1.0e6),
                log_wall: wall(35.0, 80.0),
                strata: any("strata", 0.0, 0.55),
                ..plain
            },
            Self::FloodPlain => Rock {
                log_steepness: steepness(4.0, 7.0),
                hillslope: any("slope", 0.1, 0.22),
                log_relief: relief(30.0, 60.0),
                rounding: 0.3,
                unevenness: 0.9,
                floor: any("floor", 150.0, 380.0),
                grain: grain(0.35, 0.55),
                terraces: 0.7,
                creep: 0.25,
                sinuosity: 0.8,
                lakes: 0.008,
                channel_head: any("head", 0.5e6, 2e6),
                log_wall: wall(5.0, 10.0),
                ..plain
            },
            Self::Drumlins => Rock {
                log_steepness: steepness(5.0, 9.0),
                hillslope: 0.25,
                log_relief: relief(50.0, 110.0),
                rounding: 0.22,
                unevenness: 0.7,
                floor: 70.0,
                drumlins: any("drumlins", 18.0, 30.0),
                creep: 0.4,
                drowning: 25.0,
                lakes: 0.12,
                channel_head: any("head", 0.8e6, 2e6),
                log_wall: wall(14.0, 24.0),
                ..plain
            },
            Self::Dunes => Rock {
                log_steepness: steepness(8.0, 14.0),
                hillslope: 0.05,
                log_relief: relief(40.0, 70.0),
                unevenness: 0.8,
                floor: 900.0,
                creep: 1.0,
                sand: 1.0,
                channel_head: 4e6,
                log_wall: wall(20.0, 40.0),
                ..plain
            },
        }
    }
}

/// Picks one of `options` by its weight. If none has any, it is the first.
fn draw(seed: Seed, options: &[(Province, f32)]) -> Province {
    let mut remaining = seed.unit() * options.iter().map(|(_, weight)| weight).sum::<f32>();
    let chosen = options.iter().find(|(_, weight)| {
        remaining -= weight;
        remaining < 0.0
    });
    chosen.unwrap_or(&options[0]).0
}

impl Rock {
    const FIELDS: usize = size_of::<Self>() / size_of::<f32>();

    /// The flat mud of a delta.
    pub fn silt() -> Self {
        Self {
            log_steepness: -0.5,
            hillslope: 0.03,
            log_relief: 1.2,
            rounding: 1.0,
            floor: 1500.0,
            drowning: 2.5,
            sinuosity: 0.7,
            channel_head: 1e6,
            ..Self::default()
        }
    }

    /// `share` of the way from this to `other`.
    #[inline(always)]
    pub fn lerp(self, other: Self, share: f32) -> Self {
        let mut fields: [f32; Self::FIELDS] = bytemuck::cast(self);
        let others: &[f32; Self::FIELDS] = bytemuck::cast_ref(&other);
        for (field, &other) in fields.iter_mut().zip(others) {
            *field = lerp(*field, other, share);
        }
        bytemuck::cast(fields)
    }
}
