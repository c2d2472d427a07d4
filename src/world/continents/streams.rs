//! Streams as lines: how they are taken from a grown lattice, and how they gain bends at each level.
//!
//! A vertex never moves or changes its levels once it is made. So a stream that meets another at one
//! level meets it at every finer one, and none ever climbs.

use std::collections::HashMap;

use glam::{DVec2, Vec2};

use super::{
    growth::{Growth, Role},
    profile::Levels,
};
use crate::{
    noise::{
        Bounds, Seed,
        curve::{lerp, smoothstep, square},
    },
    world::lattice::patch::{CellRange, cell_of},
};

/// A cell that drains this many cells becomes part of a stream.
pub(super) const STREAM_CELLS: f32 = 7.0;
/// No segment is longer than this many cells of its level. [`trace`] makes none that is. Each level halves
/// the cell, and splits twice whatever is too long, by [`HALF_SHARE`] each time.
pub(super) const LONGEST_SEGMENT: f64 = 3.5;
/// The most of a long segment's length that either half keeps. Its square is under ½.
const HALF_SHARE: f32 = 0.7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vertex {
    pub position: DVec2,
    pub levels: Levels,
}

/// A straight piece of a stream, which runs down from `from` to `to`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Segment {
    pub from: Vertex,
    pub to: Vertex,
    /// What drains through it, in m².
    pub area: f32,
    /// The same, weighted by rain, in km².
    pub discharge: f32,
    /// How far it meanders, from 0 to 1. Its sign is the side that it will swing to.
    pub swing: f32,
}

impl Vertex {
    /// Tells vertices apart, as no two lie at one place.
    pub fn key(&self) -> [u64; 2] {
        self.position.to_array().map(f64::to_bits)
    }
}

impl Segment {
    pub fn bounds(&self) -> Bounds {
        Bounds::enclosing([self.from.position, self.to.position])
    }

    pub fn along(&self) -> Vec2 {
        (self.to.position - self.from.position).as_vec2()
    }

    /// Its fall over its length.
    pub fn gradient(&self) -> f32 {
        (self.from.levels.height - self.to.levels.height) / self.along().length().max(1.0)
    }

    /// The levels at `share` of the way down it. Its height lies between those of its ends.
    pub fn levels_at(&self, share: f32) -> Levels {
        /// The most of its length that lies in the lake or on the floor at one end.
        const MOST_FLAT: f32 = 0.7;
        let (from, to) = (self.from.levels, self.to.levels);
        let length = self.along().length().max(1e-3);
        if from.is_lake() && to.is_lake() && from.height == to.height {
            return Levels { lake: lerp(from.lake, to.lake, share), ..to };
        }
        // It leaves a lake level, and falls only between that and the lake or wider floor that it runs onto.
        let leaving = (from.lake / length).min(MOST_FLAT);
        let flat = to.lake + 0.75 * (to.floor - from.floor).max(0.0);
        let arriving = 1.0 - (flat / length).min(MOST_FLAT * (1.0 - leaving));
        if share < leaving {
            return Levels { lake: from.lake * (1.0 - share / leaving), ..from };
        }
        if share > arriving && to.is_lake() {
            return Levels { lake: to.lake * (share - arriving) / (1.0 - arriving), ..to };
        }
        let fall = from.height - to.height;
        let above_floor = fall * ((arriving - share) / (arriving - leaving)).max(0.0);
        let on_floor = if to.is_lake() { 0.0 } else { (1.0 - share) * fall.min(to.grade * length) };
        let height = (to.height + above_floor.max(on_floor)).min(from.height);
        let (own_floor, below_floor) = (from.floor, to.floor - (1.0 - share) * length);
        let (floor, grade) = if own_floor >= below_floor {
            (own_floor, from.grade)
        } else {
            (below_floor, to.grade)
        };
        let foot = lerp(from.foot, to.foot, share).min(height);
        Levels { height, foot, lake: 0.0, floor, grade, size: lerp(from.size, to.size, share) }
    }

    /// Where it is split: on the curve through its neighbours (Dyn et al. 1987), and then to one side.
    /// `before` and `after` run along those. Neither half is longer than `longest_half` metres.
    fn middle(&self, seed: Seed, [before, after]: [Option<Vec2>; 2], longest_half: f32) -> Vertex {
        /// The wavelength of a river's meanders, in metres, at a catchment of 1 km².
        const MEANDER: f32 = 150.0;
        let along = self.along();
        let length = along.length();
        let heading = |neighbour: Option<Vec2>| {
            neighbour.map_or(along, |neighbour| neighbour.normalize_or_zero() * length)
        };
        let curve = (heading(before) - heading(after)) / 14.0;

        let [x, z] = self.from.key();
        let seed = seed.with(x as i64).with(z as i64);
        // With the catchment to the power 3/8.
        let fourth_root = (self.area * 1e-6).sqrt().sqrt();
        let in_meanders = length / (MEANDER * fourth_root * fourth_root.sqrt());
        let side = if seed.with(1).unit() < 0.5 { -1.0 } else { 1.0 };
        let wander = side
            * seed.between(0.05, 0.24)
            * smoothstep(0.3, 1.5, in_meanders)
            * lerp(0.8, 1.0, smoothstep(300.0, 1200.0, length))
            * lerp(0.65, 1.0, self.swing.abs());
        let is_half_meander = smoothstep(0.3, 0.5, in_meanders) * smoothstep(1.1, 0.7, in_meanders);
        let fall = self.gradient();
        let meander = self.swing
            * seed.with(0).between(0.15, 0.85)
            * is_half_meander
            * lerp(smoothstep(0.06, 0.01, fall), smoothstep(0.006, 0.001, fall), 0.45);
        // It swings freely on its floor, but only a great river cuts its bends into the rock.
        let room = (0.7 * self.from.levels.floor + 0.011 * self.area.sqrt()) / length;
        let meander = meander.clamp(-room, room);
        // In lengths of the segment.
        let forward = 0.5 + (curve.dot(along) / square(length)).clamp(-0.05, 0.05);
        let most_aside =
            (square(longest_half / length) - square(forward.max(1.0 - forward))).sqrt();
        let aside = along.perp_dot(curve) / square(length) + wander + meander;
        let offset = forward * along + aside.clamp(-most_aside, most_aside) * along.perp();
        Vertex { position: self.from.position + offset.as_dvec2(), levels: self.levels_at(0.5) }
    }
}

/// Splits each segment that is longer than `longest` metres in two, for a level with cells of `cell_size`.
///
/// A result depends only on the segment and its two neighbours, so windows that hold those agree to the bit.
pub(super) fn subdivide(
    seed: Seed,
    segments: &[Segment],
    longest: f32,
    cell_size: f32,
) -> Vec<Segment> {
    let mut leaving =
        HashMap::with_capacity_and_hasher(segments.len(), foldhash::fast::FixedState::default());
    let mut main_arriving = leaving.clone();
    let rank = |segment: &Segment| (segment.area.to_bits(), segment.from.key());
    for segment in segments {
        leaving.insert(segment.from.key(), segment);
        let main = main_arriving.entry(segment.to.key()).or_insert(segment);
        if rank(segment) > rank(main) {
            *main = segment;
        }
    }
    let mut halves = Vec::with_capacity(2 * segments.len());
    for segment in segments {
        let length = segment.along().length();
        if length <= longest {
            halves.push(*segment);
            continue;
        }
        let before = main_arriving.get(&segment.from.key()).map(|before| before.along());
        let is_main = main_arriving[&segment.to.key()].from.key() == segment.from.key();
        let after = leaving.get(&segment.to.key()).filter(|_| is_main).map(|after| after.along());
        // A segment that is short enough already has room for a deeper bend.
        let is_short = length <= LONGEST_SEGMENT as f32 * cell_size;
        let longest_half = length * if is_short { 0.9 } else { HALF_SHARE };
        let middle = segment.middle(seed, [before, after], longest_half);
        let swing = segment.swing.abs();
        halves.extend([
            Segment { to: middle, swing, ..*segment },
            Segment { from: middle, swing: -swing, ..*segment },
        ]);
    }
    halves
}

/// The streams that a growth has found among its free cells.
///
/// `outlet` gives the vertex that a held cell leads to. A tree of streams is taken if that vertex lies in
/// the cells `own`, and as far up as it stays in `reach`. `discharges` has a value for each cell.
pub(super) fn trace(
    growth: &Growth,
    discharges: &[f32],
    outlet: impl Fn(usize) -> Vertex,
    own: CellRange,
    reach: CellRange,
) -> Vec<Segment> {
    let least_area = STREAM_CELLS * growth.cell_size * growth.cell_size;
    let cells: Vec<usize> = growth
        .order
        .iter()
        .map(|&at| at as usize)
        .filter(|&at| growth.areas[at] >= least_area)
        .collect();
    let mut main_donors = vec![None; growth.areas.len()];
    for &at in &cells {
        let donor = &mut main_donors[growth.receivers[at] as usize];
        if donor.is_none_or(|donor: usize| growth.areas[at] > growth.areas[donor]) {
            *donor = Some(at);
        }
    }

    let cell_at = |position: DVec2| cell_of(position, growth.cell_size.into());
    let mut vertices: Vec<Option<Vertex>> = vec![None; growth.areas.len()];
    let mut segments = Vec::new();
    for at in cells {
        let receiver = growth.receivers[at] as usize;
        let to = match growth.roles[receiver] {
            Role::Held => Some(outlet(receiver)).filter(|to| own.contains(cell_at(to.position))),
            _ => vertices[receiver],
        };
        let Some(to) = to else { continue };
        // Averaged along the stream, which takes out the lattice's zigzag.
        let node = growth.node(at);
        let position = main_donors[at].map_or(node, |donor| {
            node + 0.2 * (growth.node(donor) - node + (growth.node(receiver) - node))
        });
        // A neighbouring tile may trace the same cell, and no two vertices may lie at one place.
        let position = position + 0.01 * ((own.min / own.width() as i64) & 1).as_dvec2();
        // What is left out here is found again at the next level.
        let is_too_long =
            position.distance(to.position) > LONGEST_SEGMENT * f64::from(growth.cell_size);
        if is_too_long || !reach.contains(cell_at(position)) {
            continue;
        }
        let levels = growth.levels[at];
        // A lake's cells are a hair above its level, which is their foot.
        let height =
            if levels.is_lake() { levels.foot } else { levels.height }.max(to.levels.height);
        let foot = if levels.is_lake() { height } else { levels.foot };
        let levels = Levels { height, foot, ..levels };
        let from = Vertex { position, levels };
        vertices[at] = Some(from);
        let swing =
            growth.bedrock[at].rock.sinuosity * if growth.offsets[at].x < 0.0 { -1.0 } else { 1.0 };
        segments.push(Segment {
            from,
            to,
            area: growth.areas[at],
            discharge: discharges[at],
            swing,
        });
    }
    segments
}

impl Growth<'_> {
    /// The position of a cell's node in the world.
    pub fn node(&self, at: usize) -> DVec2 {
        let width = self.range.width();
        let cell = self.range.min.as_dvec2() + DVec2::new((at % width) as f64, (at / width) as f64);
        (cell + self.offsets[at].as_dvec2()) * f64::from(self.cell_size)
    }
}
