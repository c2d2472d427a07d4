//! Models of trees, bushes and cacti. Lengths are in shares of a plant's height.

pub(super) mod broadleaf_tree;
pub(super) mod cactus;
pub(super) mod conifer_tree;
pub(super) mod palm_tree;

use glam::Vec3;

use super::model_mesh::{TubePoint, bezier_path};

/// The path of a trunk that curves by `control` to `top`, with `radii` at its base and its top. It
/// starts under the ground, so that it does not float on a slope, and flares there.
fn trunk_path(control: Vec3, top: Vec3, radii: [f32; 2], segments: usize) -> Vec<TubePoint> {
    let base_radius = radii[0];
    let mut path = vec![
        (Vec3::Y * -0.09, 1.9 * base_radius),
        (Vec3::Y * 0.2 * base_radius, 1.35 * base_radius),
    ];
    path.extend(bezier_path([Vec3::Y * 2.5 * base_radius, control, top], radii, segments));
    path
}
