//! Divides the land around a district's settlements into fields.
//!
//! The plane is cut into Voronoi cells, called *blocks*. Each is cut into rows along its contours, and each
//! row into fields. So every field is a convex polygon.

use std::f32::consts::PI;

use glam::{DVec2, I64Vec2, IVec2, Vec2};

use super::{
    sites::Site,
    survey::{STEPS, Survey},
};
use crate::{
    noise::{Bounds, Seed, portable},
    recipe::{Crop, Recipe},
    world::{
        lattice::patch::CellRange,
        locations::{FieldMark, SettlementRank},
    },
};

/// The distance between the middles of blocks, in metres, and how far they stray as a share of that.
const BLOCK_SPACING: f64 = 340.0;
const BLOCK_JITTER: f64 = 0.36;
/// The least and the greatest width of a row, and length of a field, in metres.
const ROW_WIDTHS: [f32; 2] = [48.0, 105.0];
const FIELD_LENGTHS: [f32; 2] = [65.0, 165.0];
/// In square metres. A smaller corner is left wild.
const MIN_AREA: f32 = 700.0;
/// The steepest ground that is ploughed, and that is grazed, as rise over run.
const MAX_ARABLE_SLOPE: f32 = 0.17;
const MAX_PASTURE_SLOPE: f32 = 0.36;
/// The share of fields that are left wild, as copses and rough ground.
const WILD_SHARE: f32 = 0.07;

pub(super) struct FieldBlock {
    pub bounds: Bounds,
    pub fields: Vec<Field>,
}

#[derive(Clone)]
pub(crate) struct Field {
    pub centre: DVec2,
    /// Measured from its centre, turning from X toward Z.
    pub corners: Vec<Vec2>,
    /// The outward normal of each side, and its distance from the centre.
    sides: Vec<(Vec2, f32)>,
    pub bounds: Bounds,
    pub crop: Crop,
    /// As a [`FieldMark`]'s.
    pub furrows: u8,
    pub biome: usize,
    pub seed: Seed,
}

impl Field {
    /// About how many metres a position is outside it. Negative inside.
    #[inline]
    pub fn signed_distance(&self, position: DVec2) -> f32 {
        let offset = (position - self.centre).as_vec2();
        self.sides
            .iter()
            .fold(f32::MIN, |most, &(normal, distance)| most.max(offset.dot(normal) - distance))
    }

    /// Each side's two ends, measured from its centre.
    pub fn edges(&self) -> impl Iterator<Item = [Vec2; 2]> {
        edges(&self.corners)
    }

    /// The unit vector along its furrows.
    pub fn along(&self) -> Vec2 {
        direction(self.furrows)
    }
}

/// The unit vector of one of [`FieldMark::DIRECTIONS`].
fn direction(index: u8) -> Vec2 {
    let (sine, cosine) = libm::sincosf(PI * f32::from(index) / f32::from(FieldMark::DIRECTIONS));
    Vec2::new(cosine, sine)
}

/// The fields of the blocks whose middles lie in a district.
pub(super) fn divide(
    recipe: &Recipe,
    survey: &Survey,
    sites: &[Site],
    seed: Seed,
) -> Vec<FieldBlock> {
    let [min, max] = [0, STEPS].map(|steps| survey.position(Survey::index(IVec2::splat(steps))));
    let district = Bounds { min, max };
    let middle_of = |cell: I64Vec2| {
        (cell.as_dvec2() + 0.5 + seed.at(cell).jitter().as_dvec2() * BLOCK_JITTER) * BLOCK_SPACING
    };
    let blocks = CellRange::touching(district, BLOCK_SPACING).iter().filter_map(|cell| {
        let middle = Some(middle_of(cell)).filter(|&middle| district.contains(middle))?;
        let is_near = |site: &&Site| {
            site.position.distance(middle) < 1.3 * reach(recipe, site) + BLOCK_SPACING
        };
        let near: Vec<_> =
            sites.iter().filter(|site| reach(recipe, site) > 0.0).filter(is_near).collect();
        near.first()?;
        let others = CellRange::around(cell, 1).iter().filter(|&other| other != cell);
        let outline = voronoi_cell(others.map(|other| (middle_of(other) - middle).as_vec2()));
        let seed = seed.at(cell).with(1);
        // The jitter chooses a direction on level ground.
        let contour = (survey.nearest(middle)?.slope + 0.012 * seed.jitter()).perp();
        let turns = libm::atan2f(contour.y, contour.x) / PI * f32::from(FieldMark::DIRECTIONS);
        let furrows = (turns.round() as i32).rem_euclid(FieldMark::DIRECTIONS.into()) as u8;
        let parcels = parcels(&outline, direction(furrows), seed).into_iter();
        let fields: Vec<_> = parcels
            .filter_map(|(corners, seed)| {
                farm(recipe, survey, &near, middle, &corners, furrows, seed)
            })
            .collect();
        let bounds =
            Bounds::enclosing(fields.iter().flat_map(|field| [field.bounds.min, field.bounds.max]));
        (!fields.is_empty()).then_some(FieldBlock { bounds, fields })
    });
    blocks.collect()
}

/// About how far a settlement's fields reach, in metres.
fn reach(recipe: &Recipe, site: &Site) -> f64 {
    let factor = match site.rank {
        SettlementRank::Farm => 0.5,
        SettlementRank::Hamlet => 0.7,
        SettlementRank::Village => 1.0,
        SettlementRank::Town => 1.6,
    };
    factor * f64::from(recipe.biomes[site.biome].farming.reach)
}

/// The polygon of points that are nearer to the origin than to any of `others`.
fn voronoi_cell(others: impl Iterator<Item = Vec2>) -> Vec<Vec2> {
    let half = BLOCK_SPACING as f32;
    let square = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]
        .map(|corner| Vec2::from(corner) * half);
    others.fold(square.to_vec(), |polygon, other| {
        clipped(&polygon, other.normalize(), 0.5 * other.length())
    })
}

/// Cuts a block into rows that run `along`, and those into pieces, each with a seed.
fn parcels(outline: &[Vec2], along: Vec2, seed: Seed) -> Vec<(Vec<Vec2>, Seed)> {
    let rows = slices(outline, along.perp(), ROW_WIDTHS, seed).into_iter();
    rows.flat_map(|(row, seed)| {
        // The ends of fields are seldom square.
        let slant = (along + along.perp() * seed.with(-1).between(-0.16, 0.16)).normalize();
        slices(&row, slant, FIELD_LENGTHS, seed)
    })
    .collect()
}

/// Cuts a polygon across `axis` into slices of random widths, each with a seed.
fn slices(
    polygon: &[Vec2],
    axis: Vec2,
    [least, most]: [f32; 2],
    seed: Seed,
) -> Vec<(Vec<Vec2>, Seed)> {
    let extents = || polygon.iter().map(|corner| corner.dot(axis));
    let (mut from, end) = (extents().fold(f32::MAX, f32::min), extents().fold(f32::MIN, f32::max));
    let mut slices = Vec::new();
    while from < end {
        let seed = seed.with(slices.len() as i64);
        let cut = from + seed.between(least, most);
        let to = if cut + 0.7 * least > end { end } else { cut };
        slices.push((clipped(&clipped(polygon, axis, to), -axis, -from), seed));
        from = to;
    }
    slices
}

/// The field of a parcel whose `corners` are measured from `origin`, if it is worth farming.
fn farm(
    recipe: &Recipe,
    survey: &Survey,
    sites: &[&Site],
    origin: DVec2,
    corners: &[Vec2],
    furrows: u8,
    seed: Seed,
) -> Option<Field> {
    let area: f32 = edges(corners).map(|[from, to]| 0.5 * from.perp_dot(to)).sum();
    if area < MIN_AREA || seed.with(-2).unit() < WILD_SHARE {
        return None;
    }
    let middle = corners.iter().sum::<Vec2>() / corners.len() as f32;
    let centre = origin + middle.as_dvec2();
    let distance = |site: &Site| site.position.distance(centre);
    let stretch = f64::from(seed.with(-3).between(0.85, 1.25));
    let owner = sites.iter().find(|site| distance(site) < stretch * reach(recipe, site))?;
    let land = survey.nearest(centre).filter(|land| land.open_water.is_none())?;
    let slope = land.slope.length();
    let is_built_on = sites.iter().any(|site| distance(site) < 0.55 * site.rank.radius());
    // A field is farmed as its own biome is, and poor land only near the houses.
    let farming = &recipe.biomes[land.biome].farming;
    let is_barren = distance(owner) >= 2.0 * f64::from(farming.reach);
    if slope > MAX_PASTURE_SLOPE || is_built_on || is_barren {
        return None;
    }

    let crops = &farming.crops;
    let crop = match crops[portable::index(seed.with(-4), crops.len())] {
        crop if crop.is_arable() && slope > MAX_ARABLE_SLOPE => Crop::Pasture,
        // Orchards lie near the houses.
        Crop::Orchard if distance(owner) > owner.rank.radius() + 300.0 => Crop::Hay,
        crop => crop,
    };
    // On level ground, some are ploughed the other way.
    let is_turned = slope < 0.05 && seed.with(-5).unit() < 0.35;
    let turn = u8::from(is_turned) * FieldMark::DIRECTIONS / 2;
    let corners: Vec<_> = corners.iter().map(|corner| corner - middle).collect();
    let sides = edges(&corners).filter(|[from, to]| from.distance(*to) > 0.1).map(|[from, to]| {
        let normal = (from - to).perp().normalize();
        (normal, normal.dot(from))
    });
    Some(Field {
        centre,
        sides: sides.collect(),
        bounds: Bounds::enclosing(corners.iter().map(|corner| centre + corner.as_dvec2())),
        corners,
        crop,
        furrows: (furrows + turn) % FieldMark::DIRECTIONS,
        biome: land.biome,
        seed: seed.with(-6),
    })
}

fn edges(corners: &[Vec2]) -> impl Iterator<Item = [Vec2; 2]> {
    (0..corners.len()).map(|at| [corners[at], corners[(at + 1) % corners.len()]])
}

/// The part of a convex polygon that lies at most `limit` along the unit vector `normal`.
fn clipped(polygon: &[Vec2], normal: Vec2, limit: f32) -> Vec<Vec2> {
    let mut kept = Vec::new();
    for [from, to] in edges(polygon) {
        let [before, after] = [from, to].map(|corner| corner.dot(normal) - limit);
        kept.extend((before <= 0.0).then_some(from));
        if (before <= 0.0) != (after <= 0.0) {
            kept.push(from + (to - from) * (before / (before - after)));
        }
    }
    kept
}
