//! Places a cave in its square, and answers what the surface needs to know of it.

use std::sync::Arc;

use glam::{DVec2, DVec3, I64Vec2, Vec2, Vec3Swizzles};

use super::{MOUTH_INDEX, MOUTH_REACH, SQUARE_WIDTH, knoll::Knoll, system::System};
use crate::{
    noise::{Bounds, Grid, Seed},
    world::{World, rock::Block},
};

/// How many places in a square are tried for a mouth.
const CANDIDATES: i64 = 7;
/// How far a mouth keeps from its square's edges, in metres: more than a knoll's cave reaches from it.
const EDGE_MARGIN: f64 = 160.0;

/// Where a cave is, and what shows of it on the surface.
#[derive(Clone)]
pub(crate) struct CavePlacement {
    pub biome: usize,
    pub seed: Seed,
    /// Points on the floor, from just outside the mouth to the middle of the deepest hall.
    pub path: Vec<DVec3>,
    /// Holds all of the cave.
    pub bounds: Bounds,
    /// The position of each boulder around the mouth, and its size in metres.
    pub boulders: Vec<(DVec2, f32)>,
    pub(super) plan: Plan,
}

#[derive(Clone)]
pub(super) enum Plan {
    Knoll(Arc<Knoll>),
    System(Arc<System>),
    /// Dug by an edit, which sees to the ground around it.
    Tunnel,
}

/// The random positions at which a square's mouth may be, each with a seed for its cave.
pub(super) fn candidate_mouths(seed: Seed, square: I64Vec2) -> impl Iterator<Item = (DVec2, Seed)> {
    let middle = (square.as_dvec2() + 0.5) * SQUARE_WIDTH;
    (0..CANDIDATES).map(move |index| {
        let seed = seed.with(index);
        let offset = seed.jitter().as_dvec2() * (0.5 * SQUARE_WIDTH - EDGE_MARGIN);
        ((middle + offset).round(), seed)
    })
}

impl CavePlacement {
    /// Places a square's cave, if it has one. A system takes the first candidate that suits. A knoll takes
    /// the steepest, as its mouth looks best in a hillside.
    pub(super) fn choose(world: &World, seed: Seed, square: I64Vec2) -> Option<Self> {
        let mut knolls = Vec::new();
        for (mouth, cave_seed) in candidate_mouths(seed, square) {
            let biome = world.biome_weights(&Grid::point(mouth)).strongest(0);
            let settings = &world.scaled_recipe.biomes[biome].caves;
            if seed.unit() >= settings.chance {
                continue;
            } else if !settings.system.enabled {
                knolls.extend(Knoll::try_at(world, mouth, biome, cave_seed));
            } else if let Some(system) =
                System::try_at(world, square, mouth, &settings.system, cave_seed)
            {
                let (path, bounds, boulders) = (system.path(), system.bounds(), Vec::new());
                let plan = Plan::System(system.into());
                return Some(Self { biome, seed: cave_seed, path, bounds, boulders, plan });
            }
        }
        let (knoll, _) = knolls.into_iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let Knoll { biome, seed, bounds, .. } = knoll;
        let (path, boulders) = (knoll.path.clone(), knoll.boulders.clone());
        Some(Self { biome, seed, path, bounds, boulders, plan: Plan::Knoll(knoll.into()) })
    }

    /// The position along X and Z at which the path goes in.
    pub fn mouth(&self) -> DVec2 {
        self.path[MOUTH_INDEX].xz()
    }

    pub(super) fn system(&self) -> Option<&System> {
        match &self.plan {
            Plan::System(system) => Some(system),
            Plan::Knoll(_) | Plan::Tunnel => None,
        }
    }

    pub fn is_system(&self) -> bool {
        self.system().is_some()
    }

    /// Its name, if it is a system.
    pub fn name(&self) -> Option<String> {
        self.system().map(|system| system.name.clone())
    }

    /// The floor of its mouth and the direction inward, if that opens in a wall of rock.
    pub(in crate::world) fn portal(&self) -> Option<(DVec3, Vec2)> {
        self.system().map(|system| (self.path[MOUTH_INDEX], system.entrance.heading))
    }

    /// The bottom of each of its shafts, with the height of the ground over it and its radius.
    #[cfg_attr(not(feature = "terrain"), allow(dead_code))]
    pub fn shafts(&self) -> impl Iterator<Item = (DVec3, f32, f32)> {
        let shafts = self.system().into_iter().flat_map(|system| &system.shafts);
        shafts.map(|shaft| (shaft.foot, shaft.top, shaft.radius))
    }

    /// The height of the ground at a position, where it would be `ground` without the cave.
    pub(super) fn shaped_height(&self, position: DVec2, ground: f32) -> f32 {
        match &self.plan {
            Plan::Knoll(knoll) => ground + knoll.knoll_height(position),
            Plan::System(system) => system.entrance.shaped_height(position, ground),
            Plan::Tunnel => ground,
        }
    }

    /// About how many metres a position is from the middle of any place where the cave is open to the sky.
    pub(in crate::world) fn distance_to_opening(&self, position: DVec2) -> f32 {
        match &self.plan {
            Plan::Knoll(knoll) => knoll.distance_to_opening(position),
            Plan::System(system) => system.distance_to_opening(position),
            Plan::Tunnel => f32::MAX,
        }
    }

    /// The same to the ground that it reshapes, or to the edge of an opening.
    pub(in crate::world) fn distance_to_earthworks(&self, position: DVec2) -> f32 {
        let to_mouth = position.distance(self.mouth()) - 0.7 * MOUTH_REACH;
        (to_mouth as f32).min(self.distance_to_opening(position) - 5.0)
    }

    /// Whether a block of rock is clear of its openings.
    pub(in crate::world) fn leaves_room_for(&self, block: &Block) -> bool {
        self.distance_to_opening(block.centre) > block.radius() + 3.0
    }

    /// Whether a position is in the dark spot that stands in for the mouth on distant chunks.
    pub fn is_in_dark_spot(&self, position: DVec2) -> bool {
        let inside = if self.is_system() { 0 } else { 2 };
        position.distance(self.path[MOUTH_INDEX + inside].xz()) < 2.6
    }
}
