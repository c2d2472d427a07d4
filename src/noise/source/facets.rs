//! Flat facets over the Delaunay triangulation of an endless set of jittered points, or sites.
//!
//! Only the triangle that contains a sample is ever found. The search starts from any triangle that
//! contains it, and swaps a site inside the circumcircle for a corner until the circle is empty.

use glam::{DVec2, I64Vec2};

use super::jittered_site;
use crate::noise::{Seed, curve::cell_and_fraction};

/// The sites along each side of the square that is searched. It is wide enough for the circumcircle
/// of any Delaunay triangle over the sample's cell.
const SIDE: usize = 8;
/// How many of those lie before the sample's own cell, along each axis.
const SITES_BEFORE: i64 = 3;
/// Three sites whose triangle contains the whole of the sample's cell.
const FIRST_TRIANGLE: Triangle = [SIDE + 1, SIDE + 6, 6 * SIDE + 3];
/// How far inside a triangle or a circle a point must be to count, allowing for rounding.
const EPSILON: f64 = 1e-9;

/// Indices into [`Facets::sites`].
type Triangle = [usize; 3];

/// Samples one octave of facets, and caches what neighbouring samples share.
pub(super) struct Facets {
    seed: Seed,
    /// The cell of the last sample.
    cell: Option<I64Vec2>,
    /// The sites around that cell, as offsets from its corner, with their heights from 0 to 1.
    sites: Vec<(DVec2, f32)>,
    /// The triangle of the last sample, which usually contains the next one too.
    last_triangle: Option<Triangle>,
}

impl Facets {
    pub fn new(seed: Seed) -> Self {
        Self { seed, cell: None, sites: Vec::new(), last_triangle: None }
    }

    /// The height of the facets at `point`, which is in lattice cells. It lies within ±1.
    pub fn at(&mut self, point: DVec2) -> f32 {
        let (column, across) = cell_and_fraction(point.x);
        let (row, down) = cell_and_fraction(point.y);
        self.load_sites_around(I64Vec2::new(column, row));
        let point = DVec2::new(across.into(), down.into());

        // A point on an edge is searched for afresh, so that the order of samples changes no bit.
        let is_well_inside = |triangle: &Triangle| {
            self.barycentric(*triangle, point).iter().all(|&weight| weight > EPSILON)
        };
        let cached = self.last_triangle.filter(is_well_inside);
        let triangle = cached.unwrap_or_else(|| self.find_triangle(point));
        self.last_triangle = Some(triangle);

        let corners = triangle.iter().zip(self.barycentric(triangle, point));
        let height: f32 = corners.map(|(&site, weight)| self.sites[site].1 * weight as f32).sum();
        2.0 * height - 1.0
    }

    /// Fills `sites` for `cell`, unless they are already that cell's.
    fn load_sites_around(&mut self, cell: I64Vec2) {
        if self.cell.replace(cell) == Some(cell) {
            return;
        }
        let sites = (0..SIDE * SIDE).map(|index| {
            let step = I64Vec2::new((index % SIDE) as i64, (index / SIDE) as i64) - SITES_BEFORE;
            let (offset, height) = jittered_site(self.seed, cell + step);
            (step.as_dvec2() + offset.as_dvec2(), height)
        });
        self.sites = sites.collect();
        self.last_triangle = None;
    }

    /// The Delaunay triangle that contains `point`, an offset from the cell's corner.
    fn find_triangle(&self, point: DVec2) -> Triangle {
        // It is negative if the triangle does not contain the point.
        let least_weight = |triangle: &Triangle| {
            self.barycentric(*triangle, point).into_iter().fold(f64::MAX, f64::min)
        };
        let mut triangle = FIRST_TRIANGLE;
        // With the sites lifted onto a paraboloid, each swap lowers the triangle over the point, so
        // no triangle comes twice.
        for _ in 0..SIDE * SIDE {
            let Some(intruder) = self.deepest_in_circumcircle(triangle) else { break };
            let candidates = [0, 1, 2].map(|corner| {
                let mut candidate = triangle;
                candidate[corner] = intruder;
                candidate
            });
            triangle = candidates
                .into_iter()
                .filter(|candidate| least_weight(candidate).is_finite())
                .max_by(|a, b| least_weight(a).total_cmp(&least_weight(b)))
                .unwrap_or(triangle);
        }
        triangle.sort_unstable();
        triangle
    }

    /// The site furthest inside a triangle's circumcircle, or `None` if the circle is empty.
    fn deepest_in_circumcircle(&self, triangle: Triangle) -> Option<usize> {
        let [a, b, c] = triangle.map(|site| self.sites[site].0);
        let (ab, ac) = (b - a, c - a);
        let to_centre =
            (ab * ac.length_squared() - ac * ab.length_squared()).perp() / (2.0 * ab.perp_dot(ac));
        // The radius squared, less the site's squared distance from the centre.
        let depths =
            self.sites.iter().map(|(site, _)| (2.0 * to_centre - (*site - a)).dot(*site - a));
        let inside = depths
            .enumerate()
            .filter(|&(site, depth)| depth > EPSILON && !triangle.contains(&site));
        inside.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(site, _)| site)
    }

    /// The barycentric coordinates of `point` in a triangle.
    fn barycentric(&self, triangle: Triangle, point: DVec2) -> [f64; 3] {
        let [a, b, c] = triangle.map(|site| self.sites[site].0 - point);
        let areas = [b.perp_dot(c), c.perp_dot(a), a.perp_dot(b)];
        areas.map(|area| area / (areas[0] + areas[1] + areas[2]))
    }
}
