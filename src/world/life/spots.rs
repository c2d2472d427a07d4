//! The spots at which a settlement's people stand or go indoors, each with a clear way to the streets.

use std::f32::consts::TAU;

use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};

use super::{
    obstacles::Obstacles,
    paths::{PathTree, Step},
};
use crate::{
    noise::{Bounds, Seed, portable},
    world::{
        World,
        locations::{Form, Location, Structure, Taproom, at_height},
    },
};

/// How far a walker's middle keeps from a structure, in metres.
const ELBOW_ROOM: f32 = 0.35;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Home,
    Well,
    /// Behind a stall or the inn's bar.
    Counter,
    /// Before a stall.
    Market,
    /// One of a pair, who face each other.
    Gossip,
    Taproom,
    Field,
}

pub(super) struct Spot {
    pub purpose: Purpose,
    /// The index of the point of the tree that it is reached from.
    pub node: usize,
    /// The way on from there. The spot is the last of these.
    pub approach: Vec<Step>,
    /// The way to face there.
    pub facing: Vec2,
}

/// Finds the spots of one settlement.
pub(super) struct Surveyor<'a> {
    settlement: &'a Location,
    tree: &'a PathTree,
    spots: Vec<Spot>,
}

impl Spot {
    pub fn position(&self) -> DVec3 {
        self.approach[self.approach.len() - 1].position
    }
}

/// Whether a straight walk keeps clear of some structures.
pub(super) fn is_clear_between(structures: &[Structure], from: DVec2, to: DVec2) -> bool {
    let length = from.distance(to);
    let steps = (length / 0.3).ceil().max(1.0);
    let mut near = structures.iter().filter(|own| f64::from(own.distance_to(from)) < length + 1.0);
    near.all(|own| {
        (0..=steps as usize)
            .all(|step| own.distance_to(from.lerp(to, step as f64 / steps)) > ELBOW_ROOM)
    })
}

impl<'a> Surveyor<'a> {
    pub fn survey(
        world: &World,
        settlement: &'a Location,
        tree: &'a PathTree,
        fields: usize,
        seed: Seed,
    ) -> Vec<Spot> {
        let mut surveyor = Self { settlement, tree, spots: Vec::new() };
        for structure in &settlement.structures {
            surveyor.add_spots_of(structure);
        }
        surveyor.add_gossips(seed);
        surveyor.add_fields(world, fields, seed);
        surveyor.spots
    }

    fn add_spots_of(&mut self, structure: &Structure) {
        let front = 0.5 * structure.size.z;
        let on_ground =
            |right, ahead| ground_step(structure.point(right, ahead), structure.position.y);
        let facing = structure.facing;
        match structure.form {
            Form::House => {
                let door = structure.door_offset();
                self.add(
                    Purpose::Home,
                    vec![on_ground(door, front + 1.5), on_ground(door, front + 0.45)],
                    -facing,
                );
            }
            Form::Well => {
                for side in 0..5 {
                    let outward = Vec2::from_angle(TAU * side as f32 / 5.0);
                    let position = structure.position.xz() + (outward * 1.75).as_dvec2();
                    self.add(
                        Purpose::Well,
                        vec![ground_step(position, structure.position.y)],
                        -outward,
                    );
                }
            }
            Form::Stall => {
                let round_the_end = -0.5 * structure.size.x - 0.7;
                let behind = [
                    (round_the_end, front + 0.7),
                    (round_the_end, -front - 0.6),
                    (0.0, -front - 0.6),
                ];
                self.add(
                    Purpose::Counter,
                    behind.map(|(right, ahead)| on_ground(right, ahead)).into(),
                    facing,
                );
                for right in [-0.7, 0.7] {
                    self.add(Purpose::Market, vec![on_ground(right, front + 0.7)], -facing);
                }
            }
            Form::Inn => self.add_taproom(structure),
            _ => {}
        }
    }

    fn add_taproom(&mut self, inn: &Structure) {
        let front = 0.5 * inn.size.z;
        let on_floor = |(right, ahead): (f32, f32)| {
            let floor = inn.position.y as f32 + Taproom::FLOOR_HEIGHT;
            Step { position: at_height(inn.point(right, ahead), floor), is_on_deck: true }
        };
        let way_in = |inside: &[(f32, f32)]| {
            let doorway =
                [(0.0, front + 0.3), (0.0, 0.6)].into_iter().chain(inside.iter().copied());
            [ground_step(inn.point(0.0, front + 1.6), inn.position.y)]
                .into_iter()
                .chain(doorway.map(on_floor))
                .collect()
        };
        let bar = Taproom::of(inn).bar;
        let rightward = -inn.facing.perp();
        let round_the_end =
            [(bar.x + 0.8, bar.y + 2.4), (bar.x - 0.8, bar.y + 2.4), (bar.x - 0.8, bar.y)];
        self.add(Purpose::Counter, way_in(&round_the_end), rightward);
        for along in [-1.0, 0.1, 1.2] {
            self.add(
                Purpose::Taproom,
                way_in(&[(bar.x + 1.6, 0.3), (bar.x + 0.85, bar.y + along)]),
                -rightward,
            );
        }
        for along in [-0.6, 0.6] {
            self.add(Purpose::Taproom, way_in(&[(0.5 * inn.size.x - 2.3, along)]), rightward);
        }
    }

    /// Adds pairs of spots beside the streets near the centre.
    fn add_gossips(&mut self, seed: Seed) {
        let houses = self.spots.iter().filter(|spot| spot.purpose == Purpose::Home).count();
        let central = self.tree.steps.len().min(12 + 2 * houses);
        for pair in 0..2 + houses as i64 / 6 {
            let seed = seed.with(1).with(pair);
            let Step { position, is_on_deck } = self.tree.steps[portable::index(seed, central)];
            let across = seed.with(0).jitter().normalize_or(Vec2::X);
            let middle = position.xz() + (across.perp() * 1.9).as_dvec2();
            for side in [-1.0, 1.0].into_iter().filter(|_| !is_on_deck) {
                let spot = middle + (across * 0.6 * side).as_dvec2();
                self.add(Purpose::Gossip, vec![ground_step(spot, position.y)], -across * side);
            }
        }
    }

    /// Adds spots for up to `count` workers, in fields beside the ways. In a world without fields, any
    /// open ground beyond the houses will do.
    fn add_fields(&mut self, world: &World, count: usize, seed: Seed) {
        /// How far from its way the furthest of a field's workers stands, in metres.
        const DEPTH: f64 = 24.0;
        const WORKERS: usize = 3;
        let last = self.spots.len() + count;
        let structures = &self.settlement.structures;
        let is_outside = |at: &usize| {
            let step = self.tree.steps[*at];
            !step.is_on_deck
                && structures.iter().all(|own| own.distance_to(step.position.xz()) > 10.0)
        };
        // The nearest come first in the tree.
        let nodes: Vec<_> =
            (8..self.tree.steps.len()).filter(is_outside).step_by(9).take(4 + count).collect();
        for node in nodes {
            if self.spots.len() >= last {
                break;
            }
            let start = self.tree.steps[node].position;
            let obstacles = Obstacles::new(world, Bounds::around(start.xz(), DEPTH + 2.0));
            let area = &obstacles.area;
            let is_worked = |position| {
                let marks = area.land.marks_at(area.cell_index(position));
                marks.to_paving > 3.0 && (world.network().is_none() || marks.field.to_edge < -1.0)
            };
            let spots = (0..12).filter_map(|attempt| {
                let seed = seed.with(2).with(node as i64).with(attempt);
                let offset = seed.jitter().normalize_or(Vec2::X).as_dvec2()
                    * DEPTH
                    * f64::from(seed.with(0).between(0.4, 1.0));
                let is_walkable = |step: u32| {
                    obstacles.is_walkable(start.xz() + offset * f64::from(step) / 40.0, 0.5)
                };
                let position = start.xz() + offset;
                ((0..=40).all(is_walkable) && is_worked(position)).then(|| Spot {
                    purpose: Purpose::Field,
                    node,
                    approach: vec![ground_step(position, area.height_at(position).into())],
                    facing: seed.with(1).jitter(),
                })
            });
            self.spots.extend(spots.take(WORKERS));
        }
    }

    /// Adds a spot, if the start of its approach can be walked to from some point of the tree.
    fn add(&mut self, purpose: Purpose, approach: Vec<Step>, facing: Vec2) {
        let start = approach[0].position;
        let is_reachable = |&node: &usize| {
            let from = self.tree.steps[node];
            !from.is_on_deck
                && (from.position.y - start.y).abs() < 2.0
                && is_clear_between(&self.settlement.structures, from.position.xz(), start.xz())
        };
        if let Some(node) = self.tree.nearest(start.xz()).into_iter().find(is_reachable) {
            self.spots.push(Spot { purpose, node, approach, facing });
        }
    }
}

/// A step on the ground, which is at about some height.
fn ground_step(position: DVec2, height: f64) -> Step {
    Step { position: at_height(position, height as f32), is_on_deck: false }
}
