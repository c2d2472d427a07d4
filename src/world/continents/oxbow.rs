//! Oxbow lakes: bends that a river has cut off and left on its flood plain.

use glam::{DVec2, Vec2};

use super::{streams::Segment, surface::SurfaceCell};
use crate::{
    noise::Seed,
    world::lattice::patch::{CellRange, Patch, cell_of},
};

/// The points along one. They are a twelfth of a turn apart.
const POINTS: usize = 9;
const TURN: Vec2 = Vec2::new(0.866, 0.5);

/// A crescent of still water.
#[derive(Clone, Copy)]
pub(super) struct Oxbow {
    pub points: [DVec2; POINTS],
    /// The height of the plain that it lies in.
    pub floor: f32,
    /// That of the river that left it.
    pub discharge: f32,
}

impl Oxbow {
    /// The oxbow beside a segment, if it has one. It lies wholly within the cells `own`, which are `size`
    /// metres wide, and only where `surface` is level with the river.
    pub fn beside(
        seed: Seed,
        river: &Segment,
        surface: &Patch<SurfaceCell>,
        own: CellRange,
        size: f64,
    ) -> Option<Self> {
        /// In km².
        const LEAST_DISCHARGE: f32 = 150.0;
        /// How many are tried along a length of river of one radius.
        const FREQUENCY: f32 = 0.06;
        /// How far the plain may lie above and below the river's banks, in metres.
        const LEVEL_RANGE: std::ops::Range<f32> = -0.7..2.5;
        let floor = river.to.levels.height;
        if river.discharge < LEAST_DISCHARGE || floor < 1.5 || river.to.levels.is_lake() {
            return None;
        }
        let [x, z] = river.from.key();
        let seed = seed.named("oxbows").with(x as i64).with(z as i64);
        let radius = (5.0 * river.discharge.sqrt()).min(280.0) * seed.between(0.7, 1.5);
        let (along, length) = river.along().normalize_and_length();
        if seed.with(0).unit() > FREQUENCY * length / radius {
            return None;
        }
        let away = if seed.with(1).unit() < 0.5 { along.perp() } else { -along.perp() };
        let centre =
            river.from.position + (away * radius * seed.with(2).between(1.6, 2.6)).as_dvec2();
        // Its horns point toward the river, and its loop is drawn out away from it.
        let mut spoke = Vec2::new(-TURN.y, -TURN.x);
        let points = std::array::from_fn(|_| {
            let offset = radius * (1.3 * spoke.x * away + spoke.y * along);
            spoke = TURN.rotate(spoke);
            centre + offset.as_dvec2()
        });
        let is_on_plain = |point: &DVec2| {
            let cell = cell_of(*point + 0.5 * size, size);
            own.grown(-1).contains(cell) && LEVEL_RANGE.contains(&(surface[cell].height - floor))
        };
        points.iter().all(is_on_plain).then_some(Self { points, floor, discharge: river.discharge })
    }
}
