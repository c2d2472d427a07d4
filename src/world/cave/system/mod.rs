//! A cave system: *passages* that lead from *hall* to hall, down to a chamber of crystals.
//!
//! Its `entrance` is a hollow in the land. Its `layout` is a tree in which no two passages cross in plan
//! view, so each column has one floor. `carve` makes its volume a chunk at a time, from its `plan_view`.

mod carve;
mod entrance;
mod layout;
mod plan_view;
#[cfg(test)]
mod tests;

use entrance::{Entrance, EntranceKind};
use glam::{DVec2, DVec3, I64Vec2, Vec3Swizzles};
use layout::Planner;

use crate::{
    noise::{Bounds, Seed, portable},
    recipe::CaveSystem,
    world::{World, lattice::patch::CellRange, locations::name_stem},
};

/// The distance between the points of a passage, in metres.
const STEP: f32 = 3.0;
/// No air lies further than this from the axis of a passage, in metres.
const PASSAGE_REACH: f64 = 8.0;

pub(super) struct System {
    pub name: String,
    pub entrance: Entrance,
    /// Those of the main route come first, in order.
    passages: Vec<Vec<Station>>,
    halls: Vec<Hall>,
    /// The number of passages on the main route, and of halls too.
    main_count: usize,
    pub shafts: Vec<Shaft>,
    /// Points on the surface of its stream, going down. Empty if it has none.
    stream: Vec<DVec3>,
    /// The ends of the stretches along which it is open to the sky.
    openings: Vec<[DVec2; 2]>,
    seed: Seed,
}

/// A point on the axis of a passage.
#[derive(Clone, Copy)]
struct Station {
    /// On the floor.
    position: DVec3,
    /// The metres along the passage to the open air, or `f32::MAX` if it leads to none.
    to_open_air: f32,
}

/// A chamber with a level floor. Lengths are in metres.
#[derive(Clone, Copy)]
struct Hall {
    /// The middle of its floor.
    centre: DVec3,
    radius: f32,
    /// The middle of its pool, if it has one.
    pool: Option<DVec2>,
    /// The height of its tallest crystals, or else 0.
    crystals: f32,
    seed: Seed,
}

/// An upright hole from a hall to the surface.
#[derive(Clone, Copy)]
pub(super) struct Shaft {
    pub foot: DVec3,
    /// The height of the ground over it.
    pub top: f32,
    pub radius: f32,
}

impl Hall {
    fn height(&self) -> f32 {
        2.5 + 0.55 * self.radius
    }
}

impl System {
    /// Lays out a system from `mouth`, unless the land there has no room for one.
    pub fn try_at(
        world: &World,
        square: I64Vec2,
        mouth: DVec2,
        settings: &CaveSystem,
        seed: Seed,
    ) -> Option<Self> {
        let entrance = Entrance::try_at(world, mouth, seed)?;
        let endings: &[&str] = match entrance.kind {
            EntranceKind::Cliff => &["Cave", "Cavern", "Grotto"],
            EntranceKind::Sinkhole => &["Hole", "Pot", "Deep"],
            EntranceKind::StreamSink => &["Sink", "Swallet"],
        };
        let ending = endings[portable::index(seed.named("name"), endings.len())];
        let system = Self {
            name: format!("{} {ending}", name_stem(world.underground.seed, square)),
            openings: vec![entrance.opening()],
            entrance,
            passages: Vec::new(),
            halls: Vec::new(),
            main_count: 0,
            shafts: Vec::new(),
            stream: Vec::new(),
            seed,
        };
        Planner::new(world, square, settings, system).lay_out()
    }

    /// Points on the floor of the main route, from just outside the mouth to the deepest hall.
    pub fn path(&self) -> Vec<DVec3> {
        let outside = [-2.0, -1.0].map(|steps| self.entrance.floor_point(steps * STEP, 0.0));
        let stations = self.passages[..self.main_count].iter().flatten();
        let mut path: Vec<_> = outside.into_iter().chain(stations.map(|at| at.position)).collect();
        path.dedup();
        path
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::enclosing(self.extents().flat_map(|bounds| [bounds.min, bounds.max]))
    }

    /// Whether any of it may lie in some columns, or beside them.
    pub fn reaches(&self, columns: CellRange) -> bool {
        let bounds = column_bounds(columns).grown(2.0);
        self.extents().any(|extent| extent.overlaps(bounds))
    }

    /// How many metres a position is from the nearest stretch that is open to the sky.
    pub fn distance_to_opening(&self, position: DVec2) -> f32 {
        let distances = self.openings.iter().map(|&ends| project(position, ends).1);
        distances.fold(f32::MAX, f32::min)
    }

    /// Squares that together hold all of its air.
    fn extents(&self) -> impl Iterator<Item = Bounds> {
        let stations = self.passages.iter().flatten().map(|station| &station.position);
        let ways =
            stations.chain(&self.stream).map(|point| Bounds::around(point.xz(), PASSAGE_REACH));
        ways.chain(
            self.halls.iter().map(|hall| Bounds::around(hall.centre.xz(), hall.radius.into())),
        )
    }
}

fn column_bounds(columns: CellRange) -> Bounds {
    Bounds { min: columns.min.as_dvec2(), max: columns.max.as_dvec2() }
}

/// The share of the way along a segment that is nearest to a position, and the metres to there.
fn project(position: DVec2, [from, to]: [DVec2; 2]) -> (f32, f32) {
    let (along, offset) = ((to - from).as_vec2(), (position - from).as_vec2());
    let share = (offset.dot(along) / along.length_squared().max(1e-6)).clamp(0.0, 1.0);
    (share, offset.distance(along * share))
}
