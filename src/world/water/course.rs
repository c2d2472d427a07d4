//! The line that a river takes down the network: smoothed, bent and, on flat ground, meandering.

use std::f32::consts::TAU;

use glam::DVec2;

use super::{
    network::{Network, Node, Stem},
    river::{RiverPoint, STEP, half_width},
};
use crate::{
    noise::{
        Seed,
        curve::{lerp, smoothstep, split},
    },
    recipe::Rivers,
};

/// Going upstream, a river that drains one node climbs most of the way to its ceiling in this many
/// metres. Larger rivers take longer, which gives them their concave profile.
const CLIMB_LENGTH: f32 = 1500.0;

/// Bending is slow and smooth, so only some steps are bent, and the rest lie on a spline of those.
const STEPS_PER_KNOT: usize = 5;

/// A point of a river whose level is not yet known.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub point: RiverPoint,
    /// The uneroded ground.
    pub ground: f32,
    /// The highest that the water should lie.
    pub ceiling: f32,
    /// The metres in which it would climb most of the way to that ceiling.
    pub climb_length: f32,
    /// The node that the river is leaving.
    pub node: usize,
}

/// Follows a stem from its head, on past its last node, to the region's outlet.
pub(super) fn follow<'a>(
    network: &'a Network,
    rivers: &'a Rivers,
    stem: &Stem,
) -> impl Iterator<Item = Step> + 'a {
    let chain: Vec<usize> =
        std::iter::successors(Some(stem.head), |&at| network.nodes[at].receiver).collect();
    let own = chain.iter().position(|&at| at == stem.last).unwrap_or(0);
    let corners: Vec<DVec2> =
        chain.iter().map(|&at| network.regions.straight_position(network.nodes[at].cell)).collect();
    let knots_per_link = (network.regions.spacing * 1.15 / STEP) as usize / STEPS_PER_KNOT;
    let per_link = knots_per_link * STEPS_PER_KNOT;
    let last_knot = (chain.len() - 1) * knots_per_link;
    let mut knots = Vec::new();
    let mut line = move |index: usize| {
        let needed = (index / STEPS_PER_KNOT + 2).min(last_knot);
        let bent =
            |knot| network.regions.bend(rounded(&corners, knot as f64 / knots_per_link as f64));
        knots.extend((knots.len()..=needed).map(bent));
        rounded(&knots, index as f64 / STEPS_PER_KNOT as f64)
    };

    let seed = network.regions.seed.named("meander").at(network.nodes[stem.head].cell);
    let mut meander = Meander { phase: 0.0, seed };
    let (mut previous, mut lowest) = (line(0), f32::MAX);
    (1..=(chain.len() - 1) * per_link).map(move |index| {
        let (link, along) = (index / per_link, (index % per_link) as f32 / per_link as f32);
        // Past its last node a tributary is still only itself, and at its head it is nothing.
        let blend = |value: fn(&Node) -> f32| {
            let at = |link: usize| value(&network.nodes[chain[link.min(own)]]);
            lerp(if link == 0 { 0.0 } else { at(link) }, at(link + 1), along)
        };
        let half_width = half_width(rivers, blend(|node| node.discharge));
        let centre = line(index);
        let [ground, ceiling] = network.ground_and_ceiling(centre);
        let climb_length = CLIMB_LENGTH * blend(|node| node.area as f32).max(1.0).sqrt();
        let calm = smoothstep(0.1, 0.015, ground / climb_length);

        let swing = rivers.meander * lerp(0.12, 1.0, calm) * smoothstep(-3.0, 3.0, ground);
        let position = centre + meander.advance(centre - previous, half_width, swing);
        previous = centre;
        lowest = lowest.min(ceiling).min(network.nodes[chain[link]].ceiling);
        let point = RiverPoint { position, level: 0.0, half_width, calm };
        Step { point, ground, ceiling: lowest, climb_length, node: chain[link] }
    })
}

/// The quadratic B-spline of `corners`, which starts on the first and ends on the last.
fn rounded(corners: &[DVec2], along: f64) -> DVec2 {
    let nearest = (along + 0.5) as usize;
    let t = along + 0.5 - nearest as f64;
    let corner = corners[nearest];
    let back = nearest.checked_sub(1).map(|at| corners[at] - corner);
    let ahead = corners.get(nearest + 1).map(|&next| next - corner);
    let (back, ahead) = (back.or(ahead.map(|step| -step)), ahead.or(back.map(|step| -step)));
    corner
        + (back.unwrap_or_default() * (1.0 - t) * (1.0 - t) + ahead.unwrap_or_default() * t * t)
            / 2.0
}

struct Meander {
    /// Whole bends so far.
    phase: f32,
    seed: Seed,
}

impl Meander {
    /// Moves on by `step`, and gives the offset from the valley's centre line.
    fn advance(&mut self, step: DVec2, half_width: f32, swing: f32) -> DVec2 {
        // Real meanders are about a dozen widths long (Leopold and Wolman 1960).
        let wavelength = (130.0 + 20.0 * half_width).min(700.0);
        let whim = |purpose| {
            let (bend, along) = split((self.phase * 1.1).into());
            let [this, next] =
                [bend, bend + 1].map(|bend| self.seed.with(purpose).with(bend).between(-0.5, 0.5));
            lerp(this, next, smoothstep(0.0, 1.0, along))
        };
        let (haste, size) = (whim(0), whim(1));
        self.phase += step.length() as f32 / wavelength * (1.0 + 1.3 * haste);
        let reach = swing * wavelength * (0.15 + 0.36 * size).clamp(0.0, 0.3);
        let (sin, cos) = libm::sincosf(self.phase * TAU);
        // Sliding along the valley twice a bend rounds a sine wave into loops.
        let heading = step.normalize_or_zero();
        heading.perp() * f64::from(reach * sin) - heading * f64::from(0.45 * reach * sin * cos)
    }
}
