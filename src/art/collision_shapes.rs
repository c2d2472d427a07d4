//! The simple shapes by which objects block the way.

use glam::Vec3;

use super::{ModelLod, model_library::variant_seed, rocks_and_logs};
use crate::{recipe::Model, world::scatter::Object};

/// Stones lower than this, in metres, are walked through rather than stumbled over.
const SMALLEST_BOULDER: f32 = 0.5;

/// In metres from the object's foot, before it is turned.
pub(crate) enum Obstacle {
    /// Its two ends and its radius.
    Capsule(Vec3, Vec3, f32),
    Hull(Vec<Vec3>),
}

pub(crate) fn obstacle(object: &Object) -> Option<Obstacle> {
    let size = object.size;
    let trunk =
        |radius: f32| Some(Obstacle::Capsule(Vec3::NEG_Y, Vec3::Y * 0.5 * size, radius * size));
    match object.rule.model {
        Model::Broadleaf => trunk(0.025),
        Model::Conifer | Model::Birch | Model::Palm => trunk(0.016),
        Model::Cactus => trunk(0.07),
        Model::Log => {
            let end = |x: f32| Vec3::new(x, 0.02, 0.0) * size;
            Some(Obstacle::Capsule(end(-0.46), end(0.46), 0.043 * size))
        }
        Model::Rock if size >= SMALLEST_BOULDER => {
            let shape = rocks_and_logs::rock(variant_seed(object), ModelLod::Coarse);
            Some(Obstacle::Hull(
                shape.vertices.iter().map(|vertex| vertex.position * size).collect(),
            ))
        }
        Model::Rock | Model::Bush | Model::Grass | Model::Flowers => None,
    }
}
