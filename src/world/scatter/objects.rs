//! Places single objects.

use glam::{DVec2, DVec3, Quat, Vec2, Vec3};

use super::rule_id;
use crate::{
    noise::{Bounds, Seed, curve::lerp, portable},
    recipe::{Model, ScatterRule},
    world::{SampledArea, World, lattice::patch::CellRange, site::raised},
};

/// The spacing in metres of the samples that decide where objects stand, and where tufts do. It is
/// the same however far away they are seen from, so that they are the same objects.
pub(crate) const OBJECT_SPACING: f64 = 4.0;
const TUFT_SPACING: f64 = 1.0;
/// How far above the nearest water an object stands, at least, in metres.
const OBJECT_FREEBOARD: f32 = 0.25;
const TUFT_FREEBOARD: f32 = 0.05;
/// How far they keep from the way into a cave, in metres.
const OBJECT_CLEARING: f32 = 9.0;
const TUFT_CLEARING: f32 = 5.2;
/// How far a candidate strays from the middle of its cell, in cells.
const JITTER: f64 = 0.46;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Object<'w> {
    pub rule: &'w ScatterRule,
    pub rule_id: u16,
    /// Its foot.
    pub position: DVec3,
    pub rotation: Quat,
    /// Its height, or a log's length, in metres.
    pub size: f32,
    /// Chooses its shape and shade.
    pub seed: Seed,
    /// For a tuft, one of the paints on the ground under it.
    pub paint: usize,
}

impl Object<'_> {
    pub fn biome(&self) -> usize {
        usize::from(self.rule_id) / super::TINTS_PER_BIOME
    }

    /// Its rule, and how far its colour strays from that rule's, in 24 bits. See `shaders/tints.wgsl`.
    pub fn look(&self) -> u32 {
        u32::from(self.rule_id) | (self.seed.with(0).0 as u32 & 0xfff) << 12
    }

    /// Its foot, measured from a point at sea level.
    pub fn offset_from(&self, origin: DVec2) -> Vec3 {
        (self.position - DVec3::new(origin.x, 0.0, origin.y)).as_vec3()
    }
}

/// How closely objects are set on the ground.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum HeightPrecision {
    /// Within a metre or so, which is enough from afar.
    Rough,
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
    ) -> Vec<Object<'_>> {
        let tract = self.sample_square(
            north_west,
            OBJECT_SPACING,
            (side / OBJECT_SPACING) as usize,
            OBJECT_SPACING,
        );
        let mut objects =
            self.place(&tract, OBJECT_FREEBOARD, |rule| !rule.is_tuft() && wanted(rule));
        objects.extend(self.boulders(&tract).filter(|boulder| wanted(boulder.rule)));
        if precision == HeightPrecision::Exact && !objects.is_empty() {
            let ground = self.sample_square(north_west, 1.0, side as usize, 0.0);
            for Object { position, .. } in &mut objects {
                position.y = ground.height_at(DVec2::new(position.x, position.z)).into();
            }
        }
        objects
    }

    /// The grass and flowers in a square of whole metres.
    pub(crate) fn tufts(&self, north_west: DVec2, side: f64) -> Vec<Object<'_>> {
        let tract =
            self.sample_square(north_west, TUFT_SPACING, (side / TUFT_SPACING) as usize, 0.0);
        self.place(&tract, TUFT_FREEBOARD, ScatterRule::is_tuft)
    }

    fn place(
        &self,
        tract: &SampledArea,
        freeboard: f32,
        wanted: impl Fn(&ScatterRule) -> bool,
    ) -> Vec<Object<'_>> {
        let slopes: Vec<_> = (0..tract.grid.len()).map(|at| tract.slope_degrees(at)).collect();
        let (mut objects, mut canopy, caves) =
            (Vec::new(), None, self.cave_sites(tract.grid.bounds()));
        for (biome, weights) in &tract.land.weights.planes {
            let rules = (0..).zip(&self.plan.biomes[*biome].scatter);
            for (index, rule) in rules.filter(|(_, rule)| rule.density > 0.0 && wanted(rule)) {
                let odds = self.scatter.odds(rule, tract, weights, &slopes);
                let seed = self.scatter.candidates[*biome].with(index);
                for (position, seed) in candidates(seed, rule.density, tract.grid.bounds()) {
                    let corners = tract.corners(position);
                    let sample = draw(corners, seed.with(1).unit());
                    let is_dry =
                        corners.iter().all(|&(at, _)| tract.land.water[at].depth < -freeboard);
                    if !is_dry || seed.with(2).unit() >= odds[sample] {
                        continue;
                    }
                    let clearing = if rule.is_tuft() { TUFT_CLEARING } else { OBJECT_CLEARING };
                    if caves.iter().any(|cave| cave.distance_to_opening(position) < clearing) {
                        continue;
                    }
                    if !tract.land.marks.is_empty()
                        && !has_room(rule, tract.room_at(position), seed)
                    {
                        continue;
                    }
                    let mut paint = 0;
                    if rule.is_tuft() || !rule.on.is_empty() {
                        let wooded = canopy.get_or_insert_with(|| self.canopy(tract))[sample].cover;
                        paint = self.draw_paint(tract, sample, wooded, seed.with(3).unit());
                        let texture = self.palette.paints[paint].texture;
                        if !rule.on.is_empty() && !rule.on.contains(&texture) {
                            continue;
                        }
                    }
                    let chance = seed.with(4).unit();
                    objects.push(Object {
                        rule,
                        rule_id: rule_id(*biome, index as usize),
                        position: raised(position, tract.height_at(position)),
                        rotation: pose(rule, tract.normal(sample), seed.with(5)),
                        size: lerp(
                            rule.sizes.0,
                            rule.sizes.1,
                            chance * lerp(0.3, 1.0, chance * chance),
                        ),
                        seed: seed.with(6),
                        paint,
                    });
                }
            }
        }
        objects
    }

    /// Those around the mouths of caves, by the first rule for rocks that the biome has.
    fn boulders<'t>(
        &self,
        tract: &'t SampledArea,
    ) -> impl Iterator<Item = Object<'_>> + use<'_, 't> {
        self.cave_sites(tract.grid.bounds()).into_iter().flat_map(move |site| {
            let mut rules = self.plan.biomes[site.biome].scatter.iter().enumerate();
            let rocks = rules.find(|(_, rule)| rule.model == Model::Rock);
            let own =
                site.boulders.into_iter().filter(|boulder| tract.grid.bounds().holds(boulder.0));
            own.filter_map(move |(position, size)| {
                let ((index, rule), seed) = (rocks?, site.seed.at((position * 4.0).as_i64vec2()));
                Some(Object {
                    rule,
                    rule_id: rule_id(site.biome, index),
                    position: raised(position, tract.height_at(position)),
                    rotation: pose(rule, tract.normal(tract.corners(position)[0].0), seed.with(5)),
                    size,
                    seed,
                    paint: 0,
                })
            })
        })
    }

    /// One of the paints at a sample, each as often as it shows.
    fn draw_paint(
        &self,
        tract: &SampledArea,
        sample: usize,
        wooded: f32,
        mut chance: f32,
    ) -> usize {
        let mut drawn = 0;
        self.palette.shares(tract, sample, wooded, |paint, _, share| {
            drawn = if chance >= 0.0 { paint } else { drawn };
            chance -= share;
        });
        drawn
    }
}

/// Grass thins out over the edge of a paving. Anything larger keeps off it, and out of clearings.
fn has_room(rule: &ScatterRule, Vec2 { x: to_paving, y: to_clearing }: Vec2, seed: Seed) -> bool {
    match rule.is_tuft() {
        true => to_paving > seed.with(7).between(-0.1, 0.7),
        false => to_paving > 1.0 && to_clearing > 0.0,
    }
}

/// One of some samples, each as often as its weight.
fn draw(corners: [(usize, f32); 4], mut chance: f32) -> usize {
    let drawn = corners.iter().find(|(_, weight)| {
        chance -= weight;
        chance < 0.0
    });
    drawn.unwrap_or(&corners[0]).0
}

/// The points of a jittered lattice within `bounds`, less its south and east edges.
fn candidates(seed: Seed, per_hectare: f32, bounds: Bounds) -> impl Iterator<Item = (DVec2, Seed)> {
    let spacing = 100.0 / f64::from(per_hectare).sqrt();
    CellRange::touching(bounds, spacing).iter().filter_map(move |cell| {
        let seed = seed.at(cell);
        let position = (cell.as_dvec2() + 0.5 + seed.jitter().as_dvec2() * JITTER) * spacing;
        bounds.holds(position).then_some((position, seed))
    })
}

fn pose(rule: &ScatterRule, ground: Vec3, seed: Seed) -> Quat {
    let rests = matches!(rule.model, Model::Rock | Model::Log);
    let upright = if rests {
        ground
    } else if rule.is_tuft() {
        (ground + Vec3::Y).normalize()
    } else {
        Vec3::Y
    };
    let lean = seed.jitter().clamp_length_max(1.0) * libm::tanf(rule.tilt.to_radians());
    let up = (upright + Vec3::new(lean.x, 0.0, lean.y)).normalize();
    let (sine, cosine) =
        libm::sincosf(0.5 * seed.with(0).between(-0.5, 0.5) * rule.turn.to_radians());
    portable::product(portable::rotation_from_up(up), Quat::from_xyzw(0.0, sine, 0.0, cosine))
}
