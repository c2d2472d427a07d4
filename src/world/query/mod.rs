//! Queries of a finished world: sampled areas, ray casts, searches, ways on foot, and where to start.

pub(crate) mod find;
mod find_biome;
pub(super) mod find_peak;
#[cfg_attr(not(feature = "game"), allow(dead_code))]
mod footway;
pub(crate) mod ray;
pub(super) mod sampled_area;
#[cfg_attr(not(feature = "game"), allow(dead_code))]
mod sights;
pub(super) mod start;
mod viewpoint;

use glam::{DVec2, DVec3, Vec3Swizzles};

/// Up to `count` of `points`, nearest to `from` first, skipping any within `apart` metres of one already taken.
pub(super) fn nearest_apart(
    mut points: Vec<DVec3>,
    from: DVec2,
    apart: f64,
    count: usize,
) -> Vec<DVec3> {
    points.sort_by(|a, b| a.xz().distance_squared(from).total_cmp(&b.xz().distance_squared(from)));
    let mut chosen: Vec<DVec3> = Vec::new();
    for point in points {
        if chosen.len() < count
            && chosen.iter().all(|other| other.xz().distance(point.xz()) >= apart)
        {
            chosen.push(point);
        }
    }
    chosen
}
