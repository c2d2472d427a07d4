//! The collision shapes of scattered objects: capsules for trunks and logs, and hulls for boulders.

use std::sync::LazyLock;

use glam::Vec3;

use super::{
    ModelLod,
    model_library::{VARIANTS, variant_index},
    rocks_and_logs,
};
use crate::{noise::Seed, recipe::Model, world::scatter::ScatterObject};

/// Stones lower than this, in metres, are walked through rather than stumbled over.
const SMALLEST_BOULDER: f32 = 0.5;

/// The corners of each variant of a boulder of size 1.
static BOULDER_CORNERS: LazyLock<[Vec<Vec3>; VARIANTS]> = LazyLock::new(|| {
    std::array::from_fn(|variant| {
        let mesh = rocks_and_logs::rock_mesh(Seed(variant as u64), ModelLod::Coarse);
        let mut corners: Vec<Vec3> = Vec::new();
        for vertex in mesh.vertices {
            let is_new = corners.iter().all(|corner| corner.distance(vertex.position) > 0.02);
            corners.extend(is_new.then_some(vertex.position));
        }
        corners
    })
});

/// A shape in metres from an object's foot, before the object is rotated.
pub(crate) enum CollisionShape {
    /// Its two ends and its radius.
    Capsule(Vec3, Vec3, f32),
    /// The convex hull of some points.
    Hull(Vec<Vec3>),
}

/// The shape by which an object blocks the way, or `None` if it can be walked through.
pub(crate) fn collision_shape(object: &ScatterObject) -> Option<CollisionShape> {
    let size = object.size;
    // From a metre under the ground to half the object's height.
    let trunk = |radius: f32| {
        Some(CollisionShape::Capsule(Vec3::NEG_Y, Vec3::Y * 0.5 * size, radius * size))
    };
    match object.rule.model {
        Model::Broadleaf => trunk(0.025),
        Model::Conifer | Model::Birch | Model::Palm => trunk(0.016),
        Model::Cactus => trunk(0.07),
        Model::Log => {
            let end = |x: f32| Vec3::new(x, 0.02, 0.0) * size;
            Some(CollisionShape::Capsule(end(-0.46), end(0.46), 0.043 * size))
        }
        Model::Wall => {
            let [height, half] = rocks_and_logs::WALL_SECTION.to_array();
            let corner = |bits: u32| {
                let pick = |bit: u32, ends: [f32; 2]| ends[(bits >> bit & 1) as usize];
                Vec3::new(pick(0, [-0.5, 0.5]), pick(1, [-0.2, height]), pick(2, [-half, half]))
                    * size
            };
            Some(CollisionShape::Hull((0..8).map(corner).collect()))
        }
        Model::Rock if size >= SMALLEST_BOULDER => {
            let corners = &BOULDER_CORNERS[variant_index(object)];
            Some(CollisionShape::Hull(corners.iter().map(|corner| corner * size).collect()))
        }
        _ => None,
    }
}
