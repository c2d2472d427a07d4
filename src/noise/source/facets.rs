//! Flat facets over the Delaunay triangulation of an endless set of jittered points.
//!
//! Only the triangle that holds a sample is ever found. Starting from any that holds it, a point
//! inside its circumcircle is swapped in for a corner, until the circle is empty.

use glam::{DVec2, I64Vec2};

use super::site;
use crate::noise::{Seed, curve::split};

/// The sites along each side of the square that is searched, which holds every empty circle.
const SIDE: usize = 8;
const MARGIN: f64 = 1e-9;

pub(super) struct Facets {
    seed: Seed,
    /// The sites around the last sample's cell, measured from its corner, with their heights.
    cell: Option<I64Vec2>,
    sites: Vec<(DVec2, f32)>,
    /// The last sample's triangle, which usually holds the next one too.
    last: Option<[usize; 3]>,
}

impl Facets {
    pub fn new(seed: Seed) -> Self {
        Self { seed, cell: None, sites: Vec::new(), last: None }
    }

    pub fn at(&mut self, point: DVec2) -> f32 {
        let ((column, across), (row, down)) = (split(point.x), split(point.y));
        self.enter(I64Vec2::new(column, row));
        let point = DVec2::new(across.into(), down.into());
        // On an edge it is searched for afresh, so that what came before changes no bit.
        let held = self
            .last
            .filter(|&corners| self.weights(corners, point).iter().all(|&weight| weight > MARGIN));
        let corners = held.unwrap_or_else(|| self.search(point));
        self.last = Some(corners);
        let weighed = corners.iter().zip(self.weights(corners, point));
        2.0 * weighed.map(|(&at, weight)| self.sites[at].1 * weight as f32).sum::<f32>() - 1.0
    }

    fn enter(&mut self, cell: I64Vec2) {
        if self.cell.replace(cell) != Some(cell) {
            let steps =
                (0..SIDE * SIDE).map(|at| I64Vec2::new((at % SIDE) as i64, (at / SIDE) as i64) - 3);
            let sites = steps.map(|step| (step, site(self.seed, cell + step)));
            self.sites = sites
                .map(|(step, (offset, height))| (step.as_dvec2() + offset.as_dvec2(), height))
                .collect();
            self.last = None;
        }
    }

    fn search(&self, point: DVec2) -> [usize; 3] {
        let mut corners = [SIDE + 1, SIDE + 6, 6 * SIDE + 3];
        // Each swap lowers the lifted triangle over the point, so none comes twice.
        for _ in 0..SIDE * SIDE {
            let Some(intruder) = self.deepest_inside(corners) else { break };
            let swaps = [0, 1, 2].map(|out| {
                std::array::from_fn(|at| if at == out { intruder } else { corners[at] })
            });
            let hold = |corners: &[usize; 3]| {
                self.weights(*corners, point).into_iter().fold(f64::MAX, f64::min)
            };
            corners = swaps
                .into_iter()
                .filter(|swap| hold(swap).is_finite())
                .max_by(|a, b| hold(a).total_cmp(&hold(b)))
                .unwrap_or(corners);
        }
        corners.sort_unstable();
        corners
    }

    /// The site furthest inside a triangle's circumcircle.
    fn deepest_inside(&self, corners: [usize; 3]) -> Option<usize> {
        let [a, b, c] = corners.map(|at| self.sites[at].0);
        let (first, second) = (b - a, c - a);
        let to_centre = (first * second.length_squared() - second * first.length_squared()).perp()
            / (2.0 * first.perp_dot(second));
        let depths =
            self.sites.iter().map(|(site, _)| (2.0 * to_centre - (*site - a)).dot(*site - a));
        let inside =
            depths.enumerate().filter(|&(at, depth)| depth > MARGIN && !corners.contains(&at));
        inside.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(at, _)| at)
    }

    /// Barycentric.
    fn weights(&self, corners: [usize; 3], point: DVec2) -> [f64; 3] {
        let [a, b, c] = corners.map(|at| self.sites[at].0 - point);
        let areas = [b.perp_dot(c), c.perp_dot(a), a.perp_dot(b)];
        areas.map(|area| area / (areas[0] + areas[1] + areas[2]))
    }
}
