//! The course that a river takes down the network of valleys.
//!
//! The chain of nodes is smoothed into a spline and warped, which gives the valley's centre line. The
//! river meanders about that line, most widely on flat ground.

use std::f32::consts::TAU;

use glam::DVec2;

use super::{
    network::{Stem, ValleyNetwork, ValleyNode},
    region::NodeLattice,
    river::{POINT_SPACING, RiverPoint, half_width_for},
};
use crate::{
    noise::{
        Seed,
        curve::{cell_and_fraction, lerp, smoothstep},
    },
    recipe::Rivers,
};

/// Going upstream, a river that drains one node climbs most of the way to its ceiling in this many
/// metres. That grows with the root of the drainage area, which gives rivers their concave profile.
const CLIMB_LENGTH: f32 = 1500.0;
/// The usual length of a link between nodes, in spacings. Some are diagonal.
const LINK_LENGTH: f64 = 1.15;
/// The warp is costly and smooth, so only one point in this many is warped. The rest lie on a spline
/// of those knots.
const POINTS_PER_KNOT: usize = 5;
/// A river is a torrent on this gradient or more.
const TORRENT_GRADIENT: f32 = 0.1;
/// A river is wholly calm on this gradient or less.
const CALM_GRADIENT: f32 = 0.015;
/// How widely a torrent meanders, as a fraction of a calm river.
const TORRENT_MEANDER: f32 = 0.12;

/// A point of a river whose level is not yet known, with what is needed to work that out.
#[derive(Clone, Copy)]
pub(super) struct CoursePoint {
    pub point: RiverPoint,
    /// The height of the uneroded ground.
    pub ground: f32,
    /// The highest that the water should lie. It never rises downstream.
    pub ceiling: f32,
    /// The metres in which the water, followed upstream, would climb most of the way to that ceiling.
    pub climb_length: f32,
    /// The index of the node that the river is leaving.
    pub node: usize,
}

/// The points of a river, from the head of its stem, on past the stem's last node, to the region's
/// outlet. They are made lazily, as most rivers meet other water long before that.
pub(super) fn course_points<'a>(
    network: &'a ValleyNetwork,
    rivers: &'a Rivers,
    stem: &Stem,
) -> impl Iterator<Item = CoursePoint> + 'a {
    let mut course = Course::new(network, rivers, stem);
    (1..=course.last_point()).map(move |index| course.advance_to(index))
}

/// The state of a walk down one river.
struct Course<'a> {
    network: &'a ValleyNetwork<'a>,
    rivers: &'a Rivers,
    /// The indices of the nodes from the head to the outlet. A link joins each to the next.
    path: Vec<usize>,
    /// Where in `path` the stem's last node comes.
    stem_end: usize,
    centre_line: CentreLine<'a>,
    meander: Meander,
    previous_centre: DVec2,
    lowest_ceiling: f32,
}

impl<'a> Course<'a> {
    fn new(network: &'a ValleyNetwork, rivers: &'a Rivers, stem: &Stem) -> Self {
        let ValleyNetwork { lattice, nodes, .. } = network;
        let path: Vec<usize> =
            std::iter::successors(Some(stem.head), |&node| nodes[node].receiver).collect();
        let stem_end = path.iter().position(|&node| node == stem.last).unwrap_or(0);
        let corners = path.iter().map(|&node| lattice.unwarped_position(nodes[node].cell));
        let mut centre_line = CentreLine::new(lattice, corners.collect());
        let previous_centre = centre_line.point(0);
        let seed = lattice.seed.named("meander").at(nodes[stem.head].cell);
        Self {
            network,
            rivers,
            path,
            stem_end,
            centre_line,
            meander: Meander { phase: 0.0, seed },
            previous_centre,
            lowest_ceiling: f32::MAX,
        }
    }

    /// The index of the point at the outlet.
    fn last_point(&self) -> usize {
        (self.path.len() - 1) * self.centre_line.points_per_link()
    }

    /// Moves on to the point at `index`, which must be the next, and returns it.
    fn advance_to(&mut self, index: usize) -> CoursePoint {
        let points_per_link = self.centre_line.points_per_link();
        let link = index / points_per_link;
        let along_link = (index % points_per_link) as f32 / points_per_link as f32;
        let node = self.path[link];

        let discharge = self.interpolate(link, along_link, |node| node.discharge);
        let drainage_area = self.interpolate(link, along_link, |node| node.drainage_area as f32);
        let half_width = half_width_for(self.rivers, discharge);
        let climb_length = CLIMB_LENGTH * drainage_area.max(1.0).sqrt();

        let centre = self.centre_line.point(index);
        let [ground, ceiling] = self.network.ground_and_ceiling(centre);
        self.lowest_ceiling =
            self.lowest_ceiling.min(ceiling).min(self.network.nodes[node].ceiling);

        // The water's level is not known yet, so the gradient is estimated from the ground's height.
        let calmness = smoothstep(TORRENT_GRADIENT, CALM_GRADIENT, ground / climb_length);
        let on_land = smoothstep(-3.0, 3.0, ground);
        let strength = self.rivers.meander * lerp(TORRENT_MEANDER, 1.0, calmness) * on_land;
        let position =
            centre + self.meander.advance(centre - self.previous_centre, half_width, strength);
        self.previous_centre = centre;

        let point = RiverPoint::new(position, 0.0, half_width, calmness);
        CoursePoint { point, ground, ceiling: self.lowest_ceiling, climb_length, node }
    }

    /// A `value` of the nodes, `along_link` of the way down a link. It starts from zero at the head, and
    /// stops growing at the stem's end, as the nodes beyond that count a larger river's water.
    fn interpolate(&self, link: usize, along_link: f32, value: fn(&ValleyNode) -> f32) -> f32 {
        let at_start_of =
            |link: usize| value(&self.network.nodes[self.path[link.min(self.stem_end)]]);
        let upstream = if link == 0 { 0.0 } else { at_start_of(link) };
        lerp(upstream, at_start_of(link + 1), along_link)
    }
}

/// The middle of a valley: a spline of its nodes, warped.
struct CentreLine<'a> {
    lattice: &'a NodeLattice,
    /// The unwarped positions of the nodes.
    corners: Vec<DVec2>,
    knots_per_link: usize,
    /// Warped points of the spline of `corners`, as far as they have been needed.
    knots: Vec<DVec2>,
}

impl<'a> CentreLine<'a> {
    fn new(lattice: &'a NodeLattice, corners: Vec<DVec2>) -> Self {
        let knots_per_link =
            (lattice.spacing * LINK_LENGTH / POINT_SPACING) as usize / POINTS_PER_KNOT;
        Self { lattice, corners, knots_per_link, knots: Vec::new() }
    }

    fn points_per_link(&self) -> usize {
        self.knots_per_link * POINTS_PER_KNOT
    }

    /// The position of the point at `index`, in metres. Warps any more knots that it needs.
    fn point(&mut self, index: usize) -> DVec2 {
        let last_knot = (self.corners.len() - 1) * self.knots_per_link;
        let last_needed = (index / POINTS_PER_KNOT + 2).min(last_knot);
        for knot in self.knots.len()..=last_needed {
            let unwarped =
                quadratic_b_spline(&self.corners, knot as f64 / self.knots_per_link as f64);
            self.knots.push(self.lattice.warp(unwarped));
        }
        quadratic_b_spline(&self.knots, index as f64 / POINTS_PER_KNOT as f64)
    }
}

/// The uniform quadratic B-spline of `controls`, at a `parameter` that counts them from 0.
///
/// With `P` the nearest control, it is `P + ((P₋ − P)·(1 − t)² + (P₊ − P)·t²) / 2`. A missing neighbour
/// mirrors the other, so that the curve starts on the first control and ends on the last.
fn quadratic_b_spline(controls: &[DVec2], parameter: f64) -> DVec2 {
    let nearest = (parameter + 0.5) as usize;
    let t = parameter + 0.5 - nearest as f64;
    let control = controls[nearest];
    let to_previous = nearest.checked_sub(1).map(|previous| controls[previous] - control);
    let to_next = controls.get(nearest + 1).map(|&next| next - control);
    let back = to_previous.or(to_next.map(|offset| -offset)).unwrap_or_default();
    let ahead = to_next.or(to_previous.map(|offset| -offset)).unwrap_or_default();
    control + (back * (1.0 - t) * (1.0 - t) + ahead * t * t) / 2.0
}

/// A wave about the valley's centre line, whose wavelength and amplitude vary from bend to bend.
struct Meander {
    /// The wavelengths travelled so far.
    phase: f32,
    seed: Seed,
}

impl Meander {
    /// Moves `step` along the centre line, and returns the river's offset from it, in metres.
    /// `strength` scales that offset.
    fn advance(&mut self, step: DVec2, half_width: f32, strength: f32) -> DVec2 {
        /// In metres.
        const MIN_WAVELENGTH: f32 = 130.0;
        const MAX_WAVELENGTH: f32 = 700.0;
        /// Real meanders are about a dozen widths long (Leopold and Wolman 1960).
        const WAVELENGTH_PER_HALF_WIDTH: f32 = 20.0;
        /// Sliding along the valley twice a wavelength rounds a sine wave into loops.
        const SLIDE: f32 = 0.45;
        let wavelength =
            (MIN_WAVELENGTH + WAVELENGTH_PER_HALF_WIDTH * half_width).min(MAX_WAVELENGTH);
        let rate_noise = self.noise(0);
        let amplitude_noise = self.noise(1);
        self.phase += step.length() as f32 / wavelength * (1.0 + 1.3 * rate_noise);

        let amplitude_in_wavelengths = (0.15 + 0.36 * amplitude_noise).clamp(0.0, 0.3);
        let amplitude = strength * wavelength * amplitude_in_wavelengths;
        let (sin, cos) = libm::sincosf(self.phase * TAU);
        let sideways = f64::from(amplitude * sin);
        let backward = f64::from(SLIDE * amplitude * sin * cos);
        let heading = step.normalize_or_zero();
        heading.perp() * sideways - heading * backward
    }

    /// Value noise within ±0.5 at the current phase. Each `channel` is unrelated to the others.
    fn noise(&self, channel: i64) -> f32 {
        let (cell, fraction) = cell_and_fraction((self.phase * 1.1).into());
        let [this, next] =
            [cell, cell + 1].map(|cell| self.seed.with(channel).with(cell).between(-0.5, 0.5));
        lerp(this, next, smoothstep(0.0, 1.0, fraction))
    }
}
