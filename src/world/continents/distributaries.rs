//! Which river mouths build a delta, and the branches that then cross it.

use glam::Vec2;

use super::{
    delta::{Delta, PLAIN_REACH},
    growth::{Growth, Role},
    profile::Levels,
    streams::{Segment, Vertex},
};
use crate::{noise::curve::lerp, world::lattice::patch::cell_of};

/// The least catchment that builds one, in m².
const LEAST_AREA: f32 = 900e6;
/// None forms where the sea has risen further than this into the valleys, in metres.
const MOST_DROWNING: f32 = 45.0;
/// In metres.
const MOST_RADIUS: f32 = 8000.0;

impl Delta {
    /// One at each mouth of a growth that suits it.
    pub fn at_mouths(growth: &Growth) -> Vec<Self> {
        let suits = |&at: &usize| {
            growth.roles[at] == Role::Held
                && growth.areas[at] > LEAST_AREA
                && growth.bedrock[at].rock.drowning < MOST_DROWNING
        };
        let delta = |at: usize| Self {
            apex: growth.node(at),
            radius: (0.12 * growth.areas[at].sqrt()).min(MOST_RADIUS),
        };
        (0..growth.areas.len()).filter(suits).map(delta).collect()
    }

    /// Its distributaries: branches that leave the greatest of `rivers` near its apex, each for the sea.
    pub fn branches(&self, rivers: &[Segment], growth: &Growth) -> Vec<Segment> {
        /// An eighth of a turn.
        const TURN: Vec2 = Vec2::new(0.707, 0.707);
        let near = |river: &&Segment| {
            river.from.position.distance(self.apex) < f64::from(growth.cell_size)
        };
        let Some(trunk) = rivers.iter().filter(near).max_by(|a, b| a.area.total_cmp(&b.area))
        else {
            return Vec::new();
        };
        let mut heading = trunk.along().normalize_or(Vec2::X);
        let mut branches = Vec::new();
        for _ in 1..8 {
            heading = TURN.rotate(heading);
            branches.extend(self.branch(trunk, heading, growth));
        }
        branches
    }

    /// The segments of a branch that leaves `trunk` along `heading`, or none if no sea lies that way.
    fn branch(&self, trunk: &Segment, heading: Vec2, growth: &Growth) -> Vec<Segment> {
        /// The share of the river that each takes.
        const SHARE: f32 = 0.2;
        /// It starts a metre off the trunk, as only one segment may leave a vertex.
        const GAP: f32 = 1.0;
        let (range, bedrock, step) = (growth.range, growth.bedrock, growth.cell_size);
        let position =
            |steps: usize| trunk.from.position + (heading * (GAP + steps as f32 * step)).as_dvec2();
        let sea_bed = |steps: usize| {
            let cell = cell_of(position(steps) + 0.5 * f64::from(step), step.into());
            range.contains(cell).then(|| bedrock[range.index(cell)].sea_bed).flatten()
        };
        let most_steps = (PLAIN_REACH * self.radius / step) as usize;
        let Some((steps, depth)) = (1..=most_steps).find_map(|at| Some((at, sea_bed(at)?))) else {
            return Vec::new();
        };
        let top = trunk.from.levels;
        let vertex = |at: usize| {
            let height = lerp(top.height, depth.min(top.height), at as f32 / steps as f32);
            let levels = Levels { floor: top.floor, grade: top.grade, ..Levels::bare(height) };
            Vertex { position: position(at), levels }
        };
        let segment = |at: usize| Segment {
            from: vertex(at),
            to: vertex(at + 1),
            area: SHARE * trunk.area,
            discharge: SHARE * trunk.discharge,
            ..*trunk
        };
        (0..steps).map(segment).collect()
    }
}
