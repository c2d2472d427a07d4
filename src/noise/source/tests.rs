//! Tests each noise source against a slow, independent form of its definition.

use glam::{DMat3, DVec3};

use super::*;

const SEED: Seed = Seed(11);

/// Random points within 3 cells of the origin.
fn points() -> impl Iterator<Item = DVec2> {
    (0..300).map(|at| Seed(5).with(at).jitter().as_dvec2() * 3.0)
}

/// Every cell within `reach` of the origin along both axes.
fn cells(reach: i64) -> impl Iterator<Item = I64Vec2> {
    (-reach..=reach).flat_map(move |z| (-reach..=reach).map(move |x| I64Vec2::new(x, z)))
}

/// Asserts that one octave of `source` is close to `expected` at each of [`points`].
fn assert_matches(source: Source, expected: impl Fn(DVec2) -> f64) {
    let mut sampler = OctaveSampler::new(source, SEED);
    for point in points() {
        let (got, expected) = (f64::from(sampler.at(point)), expected(point));
        assert!((got - expected).abs() < 1e-4, "{source:?} at {point}: {got}, not {expected}");
    }
}

/// Interpolates `corner` between the four corners of `point`'s cell, by Perlin's quintic.
fn blend_corners(point: DVec2, corner: impl Fn(I64Vec2) -> f64) -> f64 {
    let fade = |t: f64| 1.0 - t * t * t * (t * (6.0 * t - 15.0) + 10.0);
    let near = cells(4)
        .map(|cell| (cell, (point - cell.as_dvec2()).abs()))
        .filter(|(_, gap)| gap.max_element() < 1.0);
    near.map(|(cell, gap)| fade(gap.x) * fade(gap.y) * corner(cell)).sum()
}

#[test]
fn perlin_blends_ramps_through_its_corners() {
    // At a corner the noise is zero, and its slope there is that corner's gradient.
    let gradient = |cell: I64Vec2| {
        let at = |step: DVec2| {
            f64::from(OctaveSampler::new(Source::Perlin, SEED).at(cell.as_dvec2() + step / 4096.0))
                * 4096.0
        };
        assert_eq!(at(DVec2::ZERO), 0.0);
        DVec2::new(at(DVec2::X), at(DVec2::Y))
    };
    assert!((gradient(I64Vec2::ONE).length_squared() - 2.0).abs() < 1e-3);
    assert_matches(Source::Perlin, |point| {
        blend_corners(point, |cell| gradient(cell).dot(point - cell.as_dvec2()))
    });
}

#[test]
fn value_blends_the_heights_of_its_corners() {
    assert_matches(Source::Value, |point| {
        blend_corners(point, |cell| (SEED.at(cell).0 % 256) as f64 / 127.5 - 1.0)
    });
}

#[test]
fn simplex_is_zero_on_a_lattice_of_triangles_and_varies_between() {
    let mut sampler = OctaveSampler::new(Source::Simplex, SEED);
    let unskew = (3.0 - 3.0_f64.sqrt()) / 6.0;
    for cell in cells(4) {
        let corner = cell.as_dvec2() - unskew * cell.element_sum() as f64;
        assert!(sampler.at(corner).abs() < 1e-5);
    }
    let values: Vec<_> = points().map(|point| sampler.at(point)).collect();
    assert!(values.iter().any(|&value| value > 0.4) && values.iter().any(|&value| value < -0.4));
}

#[test]
fn worley_is_the_distance_to_the_nearest_of_all_its_points() {
    let site = |cell: I64Vec2| {
        let hash = SEED.at(cell).0 % WORLEY_HASHES;
        let direction = [(1, 1), (1, -1), (-1, 1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)]
            [hash as usize % 8];
        cell.as_dvec2() + I64Vec2::from(direction).as_dvec2().normalize() * (hash / 8) as f64 / 62.0
    };
    assert_matches(Source::Worley, |point| {
        2.0 * cells(5).map(|cell| site(cell).distance(point)).fold(9.0, f64::min) - 1.0
    });
}

#[test]
fn a_sine_wave_has_one_crest_to_a_cell() {
    let mut sampler = OctaveSampler::new(Source::Sine, SEED);
    for (along, expected) in [(0.0, 0.0), (0.25, 1.0), (1.0 / 12.0, 0.5), (-3.25, -1.0)] {
        let point = wave_direction(SEED) * along + wave_direction(SEED).perp() * 7.3;
        assert!((sampler.at(point) - expected).abs() < 1e-5);
    }
}

/// The position and height of the site of each cell within `reach` of the origin.
fn sites(reach: i64) -> Vec<(DVec2, f64)> {
    cells(reach)
        .map(|cell| {
            let (offset, height) = jittered_site(SEED, cell);
            (cell.as_dvec2() + offset.as_dvec2(), height.into())
        })
        .collect()
}

#[test]
fn hills_are_the_sum_of_every_gaussian() {
    assert_matches(Source::Hills, |point| {
        let sum: f64 = sites(7)
            .iter()
            .map(|(site, height)| height * libm::exp(-site.distance_squared(point) / 0.18))
            .sum();
        2.0 * libm::sin(libm::atan(sum)) - 1.0
    });
}

#[test]
fn facets_are_the_triangles_whose_circles_are_empty() {
    // Lifted onto a paraboloid, a Delaunay triangle has no site below its plane.
    let sites = sites(5);
    let mut planes = Vec::new();
    for (a, b, c) in
        (0..sites.len()).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| (a, b, c))))
    {
        let corners = [sites[a], sites[b], sites[c]];
        let to_weights =
            DMat3::from_cols_array_2d(&corners.map(|(at, _)| [at.x, at.y, 1.0])).inverse();
        let lifted =
            to_weights.transpose() * DVec3::from(corners.map(|(at, _)| at.length_squared()));
        if sites.iter().all(|(at, _)| at.length_squared() > lifted.dot(at.extend(1.0)) - 1e-7) {
            planes.push((to_weights, DVec3::from(corners.map(|(_, height)| 2.0 * height - 1.0))));
        }
    }
    assert_matches(Source::Facets, |point| {
        let candidates =
            planes.iter().map(|(to_weights, heights)| (*to_weights * point.extend(1.0), heights));
        candidates
            .filter(|(weights, _)| weights.min_element() >= 0.0)
            .map(|(weights, heights)| weights.dot(*heights))
            .next()
            .unwrap()
    });
}

#[test]
fn diamond_square_follows_its_definition() {
    fn by_definition(levels: &[(Seed, f32)], point: I64Vec2) -> f32 {
        let (&(seed, amplitude), coarser) = levels.split_last().unwrap();
        let steps = match (point.x & 1, point.y & 1) {
            _ if coarser.is_empty() => return amplitude * seed.at(point).between(-1.0, 1.0),
            (0, 0) => return by_definition(coarser, point / 2),
            (1, 1) => [(-1, -1), (1, -1), (-1, 1), (1, 1)],
            _ => [(-1, 0), (1, 0), (0, -1), (0, 1)],
        };
        let around = steps.map(|step| by_definition(levels, point + I64Vec2::from(step)));
        around.iter().sum::<f32>() / 4.0 + amplitude * seed.at(point).between(-1.0, 1.0)
    }
    let levels = vec![(Seed(1), 0.5), (Seed(2), 0.25), (Seed(3), 0.125)];
    let mut sampler = DiamondSquare::new(levels.clone());
    for point in cells(20) {
        let error = sampler.at(point.as_dvec2() / 4.0) - by_definition(&levels, point);
        assert!(error.abs() < 1e-6);
    }
}
