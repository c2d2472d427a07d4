//! A settlement while it is laid out, and the tests of whether there is room for a structure in it.

use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};

use crate::{
    noise::Seed,
    recipe::{Biome, Recipe, Texture},
    world::{
        SampledArea,
        locations::{
            Location, SettlementRank, Strip, Structure,
            village::{is_dry, plots::bounding_radius},
        },
    },
};

/// The most that a floor lies above or below the land, in metres.
const MAX_CUT: f32 = 3.0;

/// A road or a street, with points about 4 m apart.
pub(super) struct Way {
    pub points: Vec<DVec3>,
    pub half_width: f32,
    /// For each point, whether it is on a bridge, where nothing can front it.
    pub is_bridged: Vec<bool>,
    /// Whether it is the settlement's own, and not one of the roads that were there first.
    pub is_street: bool,
}

pub(super) struct Builder<'a> {
    pub recipe: &'a Recipe,
    pub biome: &'a Biome,
    pub area: SampledArea,
    pub rank: SettlementRank,
    pub seed: Seed,
    pub ways: Vec<Way>,
    /// The points of the ways that lead to a door or a quay.
    pub entrances: Vec<DVec3>,
    pub location: Location,
}

impl Builder<'_> {
    pub fn is_town(&self) -> bool {
        self.rank == SettlementRank::Town
    }

    pub fn distance_to_centre(&self, position: DVec2) -> f32 {
        position.distance(self.location.position.xz()) as f32
    }

    /// Paves a strip: with gravel in a town, and elsewhere as the roads are.
    pub fn paved(&self, strip: Strip) -> Strip {
        if self.is_town() { strip.paved(Texture::Gravel) } else { strip.paved_as_road() }
    }

    /// Makes a street one of the ways. It is laid later, as far as it turns out to be needed.
    pub fn plan_street(&mut self, points: Vec<DVec3>) {
        let half_width = 0.425 * self.recipe.roads.width;
        let is_bridged = vec![false; points.len()];
        self.ways.push(Way { points, half_width, is_bridged, is_street: true });
    }

    /// Whether a structure stands on dry ground near its floor's height, and keeps `gap` metres from the
    /// other structures and `verge` metres from the ways.
    pub fn has_room_for(&self, structure: &Structure, gap: f32, verge: f32) -> bool {
        let position = structure.position.xz();
        let radius = bounding_radius(structure);
        let is_clear_of_way = |way: &Way| {
            let mut halves = way
                .points
                .windows(2)
                .flat_map(|ends| [ends[0], ends[0].midpoint(ends[1]), ends[1]]);
            halves.all(|point| structure.distance_to(point.xz()) > way.half_width + verge)
        };
        self.area.grid.bounds().grown(-f64::from(radius)).contains(position)
            && (self.area.height_at(position) - structure.position.y as f32).abs() < MAX_CUT
            && self.location.structures.iter().all(|other| are_apart(structure, other, gap))
            && is_dry(&self.area, position, radius)
            && self.ways.iter().all(is_clear_of_way)
    }
}

/// Whether two footprints are `gap` metres apart along one of their axes: the separating axis test.
fn are_apart(first: &Structure, second: &Structure, gap: f32) -> bool {
    let offset = (second.position - first.position).xz().as_vec2();
    let extent = |structure: &Structure, axis: Vec2| {
        let Structure { size, facing, .. } = structure;
        0.5 * (size.x * facing.perp().dot(axis).abs() + size.z * facing.dot(axis).abs())
    };
    // Floors at different heights need room for a bank between them.
    let gap = gap + (first.position.y - second.position.y).abs().min(3.0) as f32;
    let mut axes =
        [first.facing, second.facing].into_iter().flat_map(|facing| [facing, facing.perp()]);
    axes.any(|axis| offset.dot(axis).abs() > extent(first, axis) + extent(second, axis) + gap)
}
