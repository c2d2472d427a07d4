//! Finds the homes of the herds in a square of land, by the recipe's rules.

use std::cell::OnceCell;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rayon::prelude::*;

use super::{
    Herd,
    habits::{Habits, Medium},
    obstacles::{Obstacles, Territory},
};
use crate::{
    io::text,
    noise::{Bounds, Seed},
    recipe::{Animal, AnimalRule, Crop, Habitat, LAPSE, Texture},
    world::{
        SampledArea, World,
        lattice::patch::CellRange,
        locations::{VILLAGE_STAGE, at_height},
        scatter::{Canopy, jittered_grid},
    },
};

/// The width of the squares that herds are placed in, in metres.
const SQUARE_WIDTH: f64 = 128.0;
/// How far a herd may stray out of the square that holds its home, in metres.
const MARGIN: f64 = 32.0;
/// The spacing of the samples that homes are judged by, in metres.
const SPACING: f64 = 8.0;
/// How high birds keep over a wood, in metres.
const TREE_HEIGHT: f32 = 26.0;
/// Wild animals keep this many metres from a settlement's centre. Without fields, livestock keep within it.
const VILLAGE_REACH: f64 = 230.0;

/// What the rules are held against in one square.
struct Site<'w> {
    world: &'w World,
    bounds: Bounds,
    area: SampledArea,
    canopies: Vec<Canopy>,
    /// At sea level.
    warmth: f32,
    wetness: f32,
    settlements: Vec<DVec2>,
    /// Made only if something lives here that needs it.
    obstacles: OnceCell<Obstacles>,
}

impl World {
    /// The herds whose homes lie in a square.
    pub(crate) fn herds_in(&self, bounds: Bounds) -> Vec<Herd> {
        self.herds_of(bounds, |_| true)
    }

    /// Where one of each herd of some kind first stands, or for birds what they circle over, in the squares
    /// that touch `bounds`.
    pub(in crate::world) fn haunts_of(&self, animal: Animal, bounds: Bounds) -> Vec<DVec3> {
        let cells: Vec<_> = CellRange::touching(bounds, SQUARE_WIDTH).iter().collect();
        let herds = cells.into_par_iter().flat_map_iter(|cell| {
            let min = cell.as_dvec2() * SQUARE_WIDTH;
            self.herds_of(Bounds { min, max: min + SQUARE_WIDTH }, |rule| rule.animal == animal)
        });
        herds.filter_map(|herd| Some(herd.actors.first()?.position)).collect()
    }

    fn herds_of(&self, bounds: Bounds, is_wanted: impl Fn(&AnimalRule) -> bool) -> Vec<Herd> {
        let seed = self.recipe.seed.named("wildlife");
        let rules = self.recipe.wildlife.iter().enumerate();
        let rules = rules.filter(|(_, rule)| rule.density > 0.0 && is_wanted(rule));
        let homes = rules.flat_map(|(index, rule)| {
            let homes = jittered_grid(seed.with(index as i64), rule.density / 100.0, bounds);
            homes.map(move |(home, seed)| (index, rule, home, seed))
        });
        let homes: Vec<_> = homes.collect();
        if homes.is_empty() {
            return Vec::new();
        }

        let area =
            self.sample_area(&SampledArea::aligned_grid(bounds.grown(2.0 * MARGIN), SPACING));
        let [warmth, wetness] = self.warmth_and_wetness(bounds.min.midpoint(bounds.max));
        let settlements = self
            .locations(bounds.grown(VILLAGE_REACH))
            .filter(|(stage, _)| *stage == VILLAGE_STAGE);
        let site = Site {
            world: self,
            bounds,
            canopies: self.canopy(&area),
            area,
            warmth,
            wetness,
            settlements: settlements.map(|(_, settlement)| settlement.position.xz()).collect(),
            obstacles: OnceCell::new(),
        };
        let herd_at = |(index, rule, home, seed)| site.herd_at(index, rule, home, seed);
        homes.into_iter().filter_map(herd_at).collect()
    }
}

impl Site<'_> {
    fn herd_at(&self, index: usize, rule: &AnimalRule, home: DVec2, seed: Seed) -> Option<Herd> {
        let sample = self.area.cell_index(home + 0.5 * SPACING);
        if !self.suits(rule, home, sample, seed) {
            return None;
        }
        let habits = Habits::of(rule);
        let water = self.area.land.water[sample];
        if let Medium::HighAir(_) = habits.medium {
            let mut ceiling = f32::MIN;
            self.area.grid.for_each_within(
                Bounds::around(home, 1.4 * f64::from(habits.range)),
                |at, _| {
                    let surface =
                        self.area.land.water[at].surface().unwrap_or(self.area.land.heights[at]);
                    ceiling = ceiling
                        .max(surface + TREE_HEIGHT * (4.0 * self.canopies[at].cover).min(1.0));
                },
            );
            let is_over_roofs = self.distance_to_settlement(home) < VILLAGE_REACH;
            let home = at_height(home, ceiling + 14.0 * f32::from(is_over_roofs));
            return Some(Herd::new(index, rule, home, None, seed));
        }

        let obstacles =
            self.obstacles.get_or_init(|| Obstacles::new(self.world, self.bounds.grown(MARGIN)));
        let field_at = |position| {
            let area = &obstacles.area;
            let is_inside = area.mark_at(position, |marks| marks.field.to_edge) < 0.0;
            is_inside.then(|| area.land.marks_at(area.cell_index(position)).field.crop)
        };
        let is_deep = |position, least: f32| {
            let level = || obstacles.area.land.water[obstacles.area.cell_index(position)].level;
            obstacles.is_clear(position)
                && obstacles.depth_at(position) > least
                && (level() - water.level).abs() < 0.08
        };
        let is_fenced = rule.habitat == Habitat::Pasture && self.world.network().is_some();
        let territory = Territory::new(home, habits.range, |position| match habits.medium {
            Medium::Ground => {
                obstacles.is_walkable(position, habits.steepest)
                    && (!is_fenced || field_at(position) == Some(Crop::Pasture))
            }
            Medium::Surface => is_deep(position, 0.2),
            Medium::Underwater => is_deep(position, 0.55),
            Medium::LowAir(_) | Medium::HighAir(_) => obstacles.is_walkable(position, 1.0),
        });
        let room = rule.group.1 * habits.spacing * habits.spacing;
        let height = water.surface().unwrap_or(obstacles.area.height_at(home));
        (territory.area() as f32 > room.max(16.0))
            .then(|| Herd::new(index, rule, at_height(home, height), Some(territory), seed))
    }

    /// Whether all of a rule's ranges are met at a home, whose nearest sample is `sample`.
    fn suits(&self, rule: &AnimalRule, home: DVec2, sample: usize, seed: Seed) -> bool {
        let Self { world, area, .. } = self;
        let cover = self.canopies[sample].cover;
        let biome = &world.recipe.biomes[area.land.weights.strongest(sample)];
        // Only grown land has a climate that cools with height.
        let cooling = if world.has_coarse_levels() {
            area.land.heights[sample].max(0.0) / LAPSE
        } else {
            0.0
        };
        let values = [
            (rule.warmth, (self.warmth - cooling).clamp(-1.0, 1.0)),
            (rule.wetness, self.wetness.clamp(-1.0, 1.0)),
            (rule.wooded, cover),
            (rule.slopes, area.slope_degrees(sample)),
        ];
        let is_on_its_ground = || {
            let texture = world.palette.paints
                [world.pick_paint(area, sample, cover, seed.with(1).unit())]
            .texture;
            // Ground that is one flat colour could be anything.
            rule.on.contains(&texture)
                || (texture == Texture::Plain && rule.on.contains(&Texture::Grass))
        };
        values.into_iter().all(|(range, value)| range.distance_outside(value) == 0.0)
            && (rule.biomes.is_empty()
                || rule.biomes.iter().any(|name| text::same_name(name, &biome.name)))
            && self.has_habitat(rule.habitat, home, sample)
            && (rule.on.is_empty() || is_on_its_ground())
    }

    fn has_habitat(&self, habitat: Habitat, home: DVec2, sample: usize) -> bool {
        let land = &self.area.land;
        let (water, field) = (land.water[sample], land.marks_at(sample).field);
        let is_dry = water.depth < 0.0;
        let to_settlement = self.distance_to_settlement(home);
        match habitat {
            Habitat::Land => is_dry,
            Habitat::Wild => is_dry && field.to_edge > 5.0 && to_settlement > VILLAGE_REACH,
            Habitat::Pasture if self.world.network().is_some() => {
                field.to_edge < -4.0 && field.crop == Crop::Pasture
            }
            Habitat::Pasture => {
                is_dry
                    && (60.0..VILLAGE_REACH).contains(&to_settlement)
                    && self.canopies[sample].cover < 0.2
            }
            Habitat::FreshWater => !is_dry && water.level > 0.0 && water.current.length() < 1.2,
            Habitat::Water => !is_dry,
            Habitat::Coast => {
                let has_sea =
                    land.water.iter().any(|water| water.depth > 0.0 && water.level == 0.0);
                has_sea && land.heights.iter().any(|&height| height > -12.0)
            }
        }
    }

    fn distance_to_settlement(&self, position: DVec2) -> f64 {
        self.settlements.iter().map(|centre| centre.distance(position)).fold(f64::MAX, f64::min)
    }
}
