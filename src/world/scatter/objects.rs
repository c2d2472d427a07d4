//! Places single objects (trees, bushes, rocks) and tufts (grass, flowers) in a square of land.

use glam::{DVec2, DVec3, Quat, Vec2, Vec3};

use super::{
    TINTS_PER_BIOME,
    odds::{Odds, odds_under_canopy},
    rule_id,
};
use crate::{
    noise::{Bounds, Seed, curve::lerp, portable},
    recipe::{Model, ScatterRule, Span, Texture},
    world::{
        SampledArea, World,
        cave::CavePlacement,
        lattice::patch::CellRange,
        locations::{Paving, at_height},
    },
};

/// The spacing in metres of the samples that decide where objects stand, and where tufts do. It is
/// the same however far away they are seen from, so that they are the same objects.
pub(crate) const OBJECT_SPACING: f64 = 4.0;
const TUFT_SPACING: f64 = 1.0;
/// How far above the nearest water they stand, at least, in metres.
const OBJECT_FREEBOARD: f32 = 0.25;
const TUFT_FREEBOARD: f32 = 0.05;
/// How far they keep from the entrance of a cave, in metres.
const OBJECT_CAVE_CLEARANCE: f32 = 9.0;
const TUFT_CAVE_CLEARANCE: f32 = 5.2;
/// How far a candidate strays from the middle of its cell, in cells.
const JITTER: f64 = 0.46;

/// The index of each random draw from a candidate's seed.
mod draw {
    pub const SAMPLE: i64 = 1;
    pub const KEEP: i64 = 2;
    pub const PAINT: i64 = 3;
    pub const SIZE: i64 = 4;
    pub const ROTATION: i64 = 5;
    pub const APPEARANCE: i64 = 6;
    pub const PAVING_MARGIN: i64 = 7;
}

/// One placed instance of a scatter rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ScatterObject<'w> {
    pub rule: &'w ScatterRule,
    /// The index of its rule's colour in [`tints`](super::tints).
    pub rule_id: u16,
    /// Its foot, in world space.
    pub position: DVec3,
    pub rotation: Quat,
    /// Its height, or a log's length, in metres.
    pub size: f32,
    /// Chooses its shape and shade.
    pub seed: Seed,
    /// For a tuft, the index in the palette of one of the paints on the ground under it, or else its crop.
    pub paint: usize,
}

impl ScatterObject<'_> {
    /// The index of the biome whose rule placed it.
    pub fn biome(&self) -> usize {
        usize::from(self.rule_id) / TINTS_PER_BIOME
    }

    /// Its age, from a sapling (0) to a veteran (1), which follows from its size.
    pub fn age(&self) -> f32 {
        let (Span(least, greatest), ages) = (self.rule.sizes, self.rule.ages);
        let share = if greatest > least { (self.size - least) / (greatest - least) } else { 0.3 };
        lerp(ages.0, ages.1, share)
    }

    pub fn is_dead(&self) -> bool {
        self.seed.with(1).unit() < self.rule.dead
    }

    /// Its colour for shaders: its rule's id in the low 12 bits, and a random variation in the next 12.
    /// See `shaders/props/tints.wgsl`.
    pub fn packed_tint(&self) -> u32 {
        let variation = self.seed.with(0).0 as u32 & 0xfff;
        u32::from(self.rule_id) | variation << 12
    }

    /// Its foot, measured from the point at sea level at `origin`.
    pub fn offset_from(&self, origin: DVec2) -> Vec3 {
        (self.position - DVec3::new(origin.x, 0.0, origin.y)).as_vec3()
    }
}

/// How closely objects are set on the ground.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum HeightPrecision {
    /// Within a metre or so, which is enough from afar.
    Rough,
    /// On the ground at full detail, which takes a sample every metre.
    Exact,
}

impl World {
    /// The objects in a square whose corner and side are multiples of 4 m, by the rules that are
    /// `wanted`. Tufts are left out.
    pub(crate) fn objects(
        &self,
        north_west: DVec2,
        side: f64,
        precision: HeightPrecision,
        wanted: impl Fn(&ScatterRule) -> bool,
    ) -> Vec<ScatterObject<'_>> {
        let bounds = Bounds { min: north_west, max: north_west + side };
        let area = self.sample_for_objects(bounds);
        let mut objects = self.scatter_over(&area, bounds, |rule| !rule.is_tuft() && wanted(rule));
        self.clear_solids(&area, bounds, &mut objects);
        objects.extend(self.field_objects(&area, bounds, &wanted));
        let boulders = self.cave_boulders(&area, bounds);
        objects.extend(boulders.into_iter().filter(|rock| wanted(rock.rule)));
        if precision == HeightPrecision::Exact && !objects.is_empty() {
            let ground = self.sample_square(north_west, 1.0, side as usize, 0.0);
            for ScatterObject { position, .. } in &mut objects {
                position.y = ground.height_at(DVec2::new(position.x, position.z)).into();
            }
        }
        objects
    }

    /// The grass and flowers in a square whose corner and side are whole metres.
    #[cfg_attr(not(feature = "terrain"), allow(dead_code))]
    pub(crate) fn tufts(&self, north_west: DVec2, side: f64) -> Vec<ScatterObject<'_>> {
        let cells = (side / TUFT_SPACING) as usize;
        let area = self.sample_square(north_west, TUFT_SPACING, cells, 0.0);
        let bounds = area.grid.bounds();
        let mut tufts = self.scatter_over(&area, bounds, ScatterRule::is_tuft);
        if self.has_solids() {
            self.clear_solids(&self.sample_for_objects(bounds), bounds, &mut tufts);
        }
        self.sow_crops(&area, bounds, &mut tufts);
        tufts
    }

    /// Tests the candidates of every `wanted` rule within `bounds`, which `area` covers, and returns
    /// those that are kept.
    pub(super) fn scatter_over(
        &self,
        area: &SampledArea,
        bounds: Bounds,
        wanted: impl Fn(&ScatterRule) -> bool,
    ) -> Vec<ScatterObject<'_>> {
        let mut all_odds = Odds::new(&self.scatter, area);
        let caves = self.cave_placements(bounds);
        // Worked out only if some rule needs the tree cover or the ground's paint.
        let mut canopies: Option<Vec<super::Canopy>> = None;
        let mut objects = Vec::new();
        for (biome, weights) in &area.land.weights.planes {
            let rules = self.scaled_recipe.biomes[*biome].scatter.iter().enumerate();
            for (index, rule) in rules.filter(|(_, rule)| rule.density > 0.0 && wanted(rule)) {
                let mut odds = all_odds.of(rule, weights);
                if rule.is_undergrowth() {
                    let canopies = canopies.get_or_insert_with(|| self.canopy(area));
                    for (odds, canopy) in odds.iter_mut().zip(canopies) {
                        *odds *= odds_under_canopy(rule, canopy.cover);
                    }
                }
                if odds.iter().all(|&odds| odds == 0.0) {
                    continue;
                }
                let rule_seed = self.scatter.biome_seeds[*biome].with(index as i64);
                for (position, seed) in jittered_grid(rule_seed, rule.density, bounds) {
                    let corners = area.bilinear_weights(position);
                    let sample = pick_weighted(corners, seed.with(draw::SAMPLE).unit());
                    if !suits_water(rule, area, corners)
                        || seed.with(draw::KEEP).unit() >= odds[sample]
                        || blocks_cave(rule, &caves, position)
                        || !is_clear_of_marks(rule, area, position, seed)
                    {
                        continue;
                    }
                    let mut paint = 0;
                    if rule.is_tuft() || !rule.on.is_empty() {
                        let cover = canopies.get_or_insert_with(|| self.canopy(area))[sample].cover;
                        paint = self.pick_paint(area, sample, cover, seed.with(draw::PAINT).unit());
                        let texture = self.palette.paints[paint].texture;
                        if !rule.on.is_empty() && !rule.on.contains(&texture) {
                            continue;
                        }
                    }
                    let object = place(rule, rule_id(*biome, index), area, sample, position, seed);
                    objects.push(ScatterObject { paint, ..object });
                }
            }
        }
        objects.extend(self.planted_objects(area, bounds, wanted));
        objects
    }

    /// The objects of `Plant` edits. They ignore their rules' ranges, and only keep off water, paving
    /// and cliffs.
    fn planted_objects(
        &self,
        area: &SampledArea,
        bounds: Bounds,
        wanted: impl Fn(&ScatterRule) -> bool,
    ) -> Vec<ScatterObject<'_>> {
        /// In degrees.
        const MAX_SLOPE: f32 = 50.0;
        let mut objects = Vec::new();
        for planting in self.plantings(bounds).into_iter().filter(|planting| wanted(planting.rule))
        {
            let rule = planting.rule;
            let id = rule_id(planting.biome, planting.rule_index);
            let rule_seed = self.scatter.clump_seed.named("planted").named(&rule.plant_name());
            for (position, seed) in jittered_grid(rule_seed, planting.density(), bounds) {
                let corners = area.bilinear_weights(position);
                let sample = pick_weighted(corners, seed.with(draw::SAMPLE).unit());
                let max_depth = (-rule.above_water.0).clamp(-TUFT_FREEBOARD, 1.0);
                let is_paved = |at| matches!(area.land.marks_at(at), marks if !marks.is_painted && marks.to_paving < 1.0);
                if seed.with(draw::KEEP).unit() < planting.odds_at(position)
                    && area.slope_degrees(sample) < MAX_SLOPE
                    && corners
                        .iter()
                        .all(|&(at, _)| area.land.water[at].depth < max_depth && !is_paved(at))
                {
                    let paint = self.pick_paint(area, sample, 0.0, seed.with(draw::PAINT).unit());
                    objects.push(ScatterObject {
                        paint,
                        ..place(rule, id, area, sample, position, seed)
                    });
                }
            }
        }
        objects
    }

    /// The boulders around the cave mouths in an area. They take the first rule for rocks in the
    /// cave's biome, and are left out if it has none.
    fn cave_boulders(&self, area: &SampledArea, bounds: Bounds) -> Vec<ScatterObject<'_>> {
        let mut boulders = Vec::new();
        for cave in self.cave_placements(bounds) {
            let mut rules = self.scaled_recipe.biomes[cave.biome].scatter.iter().enumerate();
            let Some((index, rule)) = rules.find(|(_, rule)| rule.model == Model::Rock) else {
                continue;
            };
            for &(position, size) in cave.boulders.iter().filter(|(at, _)| bounds.contains(*at)) {
                let seed = cave.seed.at((position * 4.0).as_i64vec2());
                let normal = area.normal(area.cell_index(position));
                boulders.push(ScatterObject {
                    rule,
                    rule_id: rule_id(cave.biome, index),
                    position: at_height(position, area.height_at(position)),
                    rotation: random_rotation(rule, normal, seed.with(draw::ROTATION)),
                    size,
                    seed,
                    paint: 0,
                });
            }
        }
        boulders
    }

    /// Picks the index of one of the paints at a sample, weighted by their shares. `roll` is from 0 to 1.
    pub(in crate::world) fn pick_paint(
        &self,
        area: &SampledArea,
        sample: usize,
        canopy_cover: f32,
        mut roll: f32,
    ) -> usize {
        let mut picked = 0;
        self.palette.for_each_paint_at(area, sample, canopy_cover, |paint, _, share| {
            if roll >= 0.0 {
                picked = paint;
            }
            roll -= share;
        });
        picked
    }
}

/// The object that a candidate becomes, leaning as the ground does at `sample`.
fn place<'w>(
    rule: &'w ScatterRule,
    rule_id: u16,
    area: &SampledArea,
    sample: usize,
    position: DVec2,
    seed: Seed,
) -> ScatterObject<'w> {
    ScatterObject {
        rule,
        rule_id,
        position: at_height(position, area.height_at(position)),
        rotation: random_rotation(rule, area.normal(sample), seed.with(draw::ROTATION)),
        size: random_size(rule, seed.with(draw::SIZE)),
        seed: seed.with(draw::APPEARANCE),
        paint: 0,
    }
}

/// Whether a candidate is within its rule's range above the water. Unless that starts under water, all
/// four samples around it must be dry.
fn suits_water(rule: &ScatterRule, area: &SampledArea, corners: [(usize, f32); 4]) -> bool {
    let Span(low, high) = rule.above_water;
    let freeboard = if rule.is_tuft() { TUFT_FREEBOARD } else { OBJECT_FREEBOARD };
    let depth = |at: usize| area.land.water[at].depth;
    let above: f32 = corners.iter().map(|&(at, weight)| -depth(at) * weight).sum();
    let is_dry_enough = low < 0.0 || corners.iter().all(|&(at, _)| depth(at) < -freeboard);
    is_dry_enough && above >= low && (above <= high || high >= 20.0)
}

/// Whether a candidate is too near the entrance of any of `caves`.
fn blocks_cave(rule: &ScatterRule, caves: &[CavePlacement], position: DVec2) -> bool {
    let clearance = if rule.is_tuft() { TUFT_CAVE_CLEARANCE } else { OBJECT_CAVE_CLEARANCE };
    caves.iter().any(|cave| cave.distance_to_opening(position) < clearance)
}

/// Whether paving and clearings leave room for a candidate. Tufts thin out over the edge of paving.
/// Anything larger keeps a metre off it, and out of clearings. Paint stops only tufts, unless it is
/// a ground that they grow on.
fn is_clear_of_marks(rule: &ScatterRule, area: &SampledArea, position: DVec2, seed: Seed) -> bool {
    if area.land.marks.is_empty() {
        return true;
    }
    let Vec2 { x: to_paving, y: to_clearing } = area.distances_to_paving_and_clearing(position);
    let marks = area.land.marks_at(area.cell_index(position));
    let is_fertile = [Texture::Grass, Texture::ForestFloor].map(Paving::of).contains(&marks.paving);
    if marks.is_painted && (is_fertile || !rule.is_tuft()) {
        rule.is_tuft() || to_clearing > 0.0
    } else if rule.is_tuft() {
        to_paving > seed.with(draw::PAVING_MARGIN).between(-0.1, 0.7)
    } else {
        to_paving > 1.0 && to_clearing > 0.0
    }
}

/// Picks one of four sample indices by their weights, which sum to one. `roll` is from 0 to 1.
fn pick_weighted(corners: [(usize, f32); 4], mut roll: f32) -> usize {
    for (sample, weight) in corners {
        roll -= weight;
        if roll < 0.0 {
            return sample;
        }
    }
    corners[0].0
}

/// The points of a jittered grid within `bounds`, excluding its south and east edges, each with a seed.
pub(in crate::world) fn jittered_grid(
    seed: Seed,
    per_hectare: f32,
    bounds: Bounds,
) -> impl Iterator<Item = (DVec2, Seed)> {
    // A hectare is 100 m wide.
    let spacing = 100.0 / f64::from(per_hectare).sqrt();
    CellRange::touching(bounds, spacing).iter().filter_map(move |cell| {
        let seed = seed.at(cell);
        let position = (cell.as_dvec2() + 0.5 + seed.jitter().as_dvec2() * JITTER) * spacing;
        bounds.contains(position).then_some((position, seed))
    })
}

/// A size in metres within a rule's range, skewed so that most are small.
fn random_size(rule: &ScatterRule, seed: Seed) -> f32 {
    let roll = seed.unit();
    lerp(rule.sizes.0, rule.sizes.1, roll * lerp(0.3, 1.0, roll * roll))
}

/// A rotation with the random tilt and turn that a rule allows. Rocks and logs lie along the ground,
/// tufts lean halfway to it, and the rest stand upright.
fn random_rotation(rule: &ScatterRule, ground_normal: Vec3, seed: Seed) -> Quat {
    let untilted_up = if matches!(rule.model, Model::Rock | Model::Log | Model::Wall) {
        ground_normal
    } else if rule.is_tuft() {
        (ground_normal + Vec3::Y).normalize()
    } else {
        Vec3::Y
    };
    let tilt = seed.jitter().clamp_length_max(1.0) * libm::tanf(rule.tilt.to_radians());
    let up = (untilted_up + Vec3::new(tilt.x, 0.0, tilt.y)).normalize();
    let half_yaw = 0.5 * seed.with(0).between(-0.5, 0.5) * rule.turn.to_radians();
    let (sine, cosine) = libm::sincosf(half_yaw);
    portable::mul_quat(portable::rotation_from_up(up), Quat::from_xyzw(0.0, sine, 0.0, cosine))
}
