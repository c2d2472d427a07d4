//! The rock of each cell of a lattice, ready for growing land on.

use glam::{DVec2, I64Vec2, Vec2};

use super::{
    delta::Delta,
    geology::{Geology, Ground, OPEN_SEA},
    grounds::{Grounds, cell_grid},
    province::Rock,
    volcano::Volcano,
};
use crate::{
    noise::{
        Fractal, Seed,
        curve::{cell_and_fraction, lerp, smoothstep, square},
        perlin,
    },
    world::lattice::patch::CellRange,
};

/// The three ways in which tilted beds strike.
const STRIKES: [DVec2; 3] =
    [DVec2::new(0.94, 0.34), DVec2::new(0.34, 0.94), DVec2::new(-0.85, 0.53)];

/// The rock of one cell.
#[derive(Clone, Copy, Default)]
pub(super) struct Bedrock {
    pub rock: Rock,
    /// The steepness index `k`, with its local noise.
    pub steepness: f32,
    /// The height of the old upland surface above the regional rivers, in metres.
    pub relief: f32,
    /// The reciprocal of [`Rock::log_wall`]'s height, with its local noise.
    pub convexity: f32,
    /// How far its beds have been raised or lowered, in metres.
    pub structure: f32,
    /// The catchment of a brook a few cells long, in m².
    pub brook_area: f32,
    /// How well it stands up to a valley's floor, where 1 is usual.
    pub resistance: f32,
    /// The height of a range's core or a volcano's cone, which adds to whatever grows under it.
    pub uplift: f32,
    /// What drumlins add to the upland, in metres.
    pub drumlins: f32,
    /// The way that valleys tend to run. It is shorter than 1, and zero where they have no such way.
    pub grain: Vec2,
    /// How far a slope is pushed out after growth, in metres.
    pub knolls: f32,
    /// Smooth noise that keeps beds and terraces from lying dead level.
    pub tilt: f32,
    /// Noise for how well the soil holds water.
    pub soil: f32,
    /// No valley is cut below this, so that the sea floods only those near the coast.
    pub lowest_bed: f32,
    /// The height of the sea bed, if it is outside the outline.
    pub sea_bed: Option<f32>,
    /// As in `Shore`.
    pub inland: f32,
    pub plate: I64Vec2,
    pub belt: f32,
}

/// The noise that makes rock differ within a province.
pub(super) struct RockNoise {
    seed: Seed,
    hardness: Fractal,
    upland: Fractal,
    basins: Fractal,
    coast: Fractal,
    /// Bends folds, and ends them.
    plunge: Fractal,
    knolls: Fractal,
}

/// What a continent changes in its outline, once it is known where its ocean and its rivers lie.
#[derive(Clone, Copy)]
pub(super) struct Infill<'a> {
    pub deltas: &'a [Delta],
    /// The metres from each cell to the open sea.
    pub to_ocean: &'a [f32],
}

impl Bedrock {
    /// A cell that is too far out at sea for its rock to matter.
    fn open_sea(inland: f32, plate: I64Vec2) -> Self {
        let rock = Rock::silt();
        Self {
            rock,
            sea_bed: Some(sea_bed(-inland, rock.drowning)),
            inland,
            plate,
            ..Self::default()
        }
    }
}

impl RockNoise {
    pub fn new(seed: Seed) -> Self {
        let field = |name, wavelength, octaves, persistence| {
            Fractal::with_spectrum(seed.named(name), wavelength, octaves, persistence, 2.0)
        };
        Self {
            seed,
            hardness: field("hardness", 7000.0, 6, 0.68),
            upland: field("upland", 11_000.0, 6, 0.45),
            basins: field("basins", 16_000.0, 2, 0.5),
            coast: field("coast", 5500.0, 6, 0.55),
            knolls: field("knolls", 1400.0, 5, 0.6),
            plunge: field("plunge", 14_000.0, 4, 0.42),
        }
    }

    /// The rock of each cell of a range, in its order.
    pub fn bedrock(
        &self,
        geology: &Geology,
        grounds: &Grounds,
        infill: Infill,
        range: CellRange,
        cell_size: f64,
    ) -> Vec<Bedrock> {
        let grid = cell_grid(range, cell_size).with_detail(0.5 * cell_size);
        let [hardness, upland, basins, coast, plunge, knolls, strike] = [
            &self.hardness,
            &self.upland,
            &self.basins,
            &self.coast,
            &self.plunge,
            &self.knolls,
            &geology.ranges.strike,
        ]
        .map(|field| field.sample(&grid));
        let volcanoes = geology.volcanoes(&grid);
        let bedrock = range.iter().enumerate().map(|(at, cell)| {
            let Ground { mut rock, shore, belt } = grounds.at(cell);
            let position = grid.position(at);
            let mut inland = shore.inland + 3000.0 * coast[at];
            // Away from the ocean, a hole in the outline is land.
            let to_ocean = infill.to_ocean[at];
            inland += smoothstep(1800.0, 4200.0, to_ocean) * (0.6 * to_ocean - inland).max(0.0);
            for delta in infill.deltas {
                delta.cover(position, coast[at], &mut rock, &mut inland);
            }
            if inland < -OPEN_SEA {
                return Bedrock::open_sea(inland, shore.plate);
            }
            let mut uplift = geology.crest_uplift() * belt * square(belt);
            for volcano in &volcanoes {
                let warp = 900.0 * DVec2::new(upland[at].into(), plunge[at].into());
                let profile = volcano.profile(position + warp);
                if profile > 0.0 {
                    uplift += volcano.height * profile;
                    rock = Volcano::cover(rock, profile);
                }
            }

            let hardness = hardness[at] + self.bedding(position, plunge[at], rock.grain);
            let worn = wear_by_sea(inland, rock.drowning, coast[at]);
            let steepness =
                worn * libm::expf(0.25 + rock.log_steepness + 0.8 * hardness + 0.8 * upland[at]);
            rock.hillslope *= lerp(worn, 1.0, 0.25) * (1.0 + 0.45 * hardness).max(0.4);
            rock.floor *= square((1.0 + 2.0 * basins[at]).max(0.45));
            let mut relief =
                libm::expf(rock.log_relief + rock.unevenness * (1.3 * upland[at] + 0.1 * hardness));
            if rock.folds > 0.0 {
                relief *= lerp(1.0, fold_ridges(position, strike[at], plunge[at]), rock.folds);
            }
            let drumlins = if rock.drumlins > 0.0 && cell_size < 300.0 {
                rock.drumlins * self.drumlins(position, plunge[at])
            } else {
                0.0
            };
            let sea_bed = (inland < 0.0).then(|| sea_bed(-inland, rock.drowning));
            Bedrock {
                rock,
                steepness,
                relief,
                resistance: (1.0 + 1.6 * hardness).max(0.4),
                convexity: libm::expf(-rock.log_wall - 0.4 * hardness - 1.6 * upland[at]),
                structure: rock.dip * plunge[at] + 60.0 * upland[at],
                brook_area: 8.0 * square(cell_size as f32),
                uplift,
                drumlins,
                grain: grain(rock.grain, plunge[at]),
                knolls: rock.ruggedness * knolls[at],
                tilt: upland[at],
                soil: knolls[at] + 0.5 * hardness,
                lowest_bed: lowest_bed(inland, rock.drowning),
                sea_bed,
                inland,
                plate: shore.plate,
                belt,
            }
        });
        bedrock.collect()
    }

    /// What tilted beds add to the hardness, in long bands. `grain` is as in [`Rock`].
    fn bedding(&self, position: DVec2, bend: f32, grain: [f32; 3]) -> f32 {
        const LENGTH: f64 = 7000.0;
        const WIDTH: f64 = 1100.0;
        let bands = STRIKES.into_iter().zip(grain).filter(|&(_, strength)| strength > 0.0);
        let band = |(strike, strength): (DVec2, f32)| {
            let across = position.dot(strike.perp()) + 4000.0 * f64::from(bend);
            let point = DVec2::new(position.dot(strike) / LENGTH, across / WIDTH);
            strength * perlin(self.seed.with(3), point)
        };
        bands.map(band).sum()
    }

    /// Low hills that are drawn out along the way the ice moved, within about ±1.
    fn drumlins(&self, position: DVec2, bend: f32) -> f32 {
        const LENGTH: f64 = 1300.0;
        const WIDTH: f64 = 380.0;
        let heading = self.seed.named("ice").jitter().normalize_or(Vec2::X).as_dvec2();
        let across = position.dot(heading.perp()) + 2500.0 * f64::from(bend);
        let point = DVec2::new(position.dot(heading) / LENGTH, across / WIDTH);
        let fine = perlin(self.seed.with(1), point);
        fine + 0.9 * perlin(self.seed.with(2), point * 0.37)
    }
}

/// The way that valleys tend to run, from the `strengths` of a [`Rock`]'s grain. `bend` turns it.
fn grain(strengths: [f32; 3], bend: f32) -> Vec2 {
    const STRONGEST: f32 = 0.74;
    let ways =
        STRIKES.into_iter().zip(strengths).map(|(strike, strength)| strike.as_vec2() * strength);
    let way: Vec2 = 1.3 * ways.sum::<Vec2>();
    (way + 1.5 * bend * way.perp()).clamp_length_max(STRONGEST)
}

/// Multiplies the upland's height: high on the hard beds of a fold, and low between them.
fn fold_ridges(position: DVec2, strike: f32, plunge: f32) -> f32 {
    // Where the ranges give the folds no direction, they take this one.
    let (_, regional) = cell_and_fraction(position.dot(DVec2::new(0.6, 0.8)) / 5200.0);
    let phase = regional + 22.0 * strike + 1.1 * plunge;
    let bed = |offset: f32, width: f32| {
        let from_bed = ((phase + offset).rem_euclid(1.0) - 0.5).abs();
        square((1.0 - from_bed / width).max(0.0))
    };
    0.35 + 1.2 * bed(0.0, 0.5) + 0.4 * bed(0.42, 0.2)
}

/// A factor on slopes near a sunken coast. Ridges fall toward the sea, and unevenly, so that they end as
/// capes and islands.
fn wear_by_sea(inland: f32, drowning: f32, noise: f32) -> f32 {
    let is_near = smoothstep(flooded_length(drowning), 0.0, inland);
    lerp(1.0, (0.35 + 1.6 * noise).max(0.08), is_near * smoothstep(4.0, 40.0, drowning))
}

/// The height of the bed at some metres out from the outline: a shelf, and then the deep.
fn sea_bed(offshore: f32, drowning: f32) -> f32 {
    let near_shore = lerp(drowning, 25.0, smoothstep(0.0, OPEN_SEA, offshore));
    -near_shore - 70.0 * offshore / (offshore + 9000.0) - 700.0 * smoothstep(4e3, 38e3, offshore)
}

/// The lowest that a valley's bed may be at some metres inside the outline.
fn lowest_bed(inland: f32, drowning: f32) -> f32 {
    (drowning * (inland / flooded_length(drowning) - 1.0)).min(2.2)
}

/// How far up its valleys the sea may reach, in metres.
pub(super) fn flooded_length(drowning: f32) -> f32 {
    2500.0 + 14_000.0 * drowning / (drowning + 130.0)
}
