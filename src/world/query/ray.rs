//! Ray casts against the ground, and the ground's normal.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};

use crate::{
    noise::Grid,
    world::{World, clamp_to_extent},
};

/// The furthest that a ray is followed, in metres.
const MAX_DISTANCE: f64 = 100_000.0;

impl World {
    /// The ground's unit normal at a position, measured over two metres.
    pub fn normal(&self, position: DVec2) -> Vec3 {
        self.sample_area(&Grid::square(clamp_to_extent(position) - 1.0, 1.0, 3)).normal(0)
    }

    /// The first point at which a ray meets the ground, within `distance` metres and 100 km.
    ///
    /// It passes through water, plants and buildings, and knows nothing of caves. A ray that starts
    /// under the ground meets it at once.
    pub fn cast_ray(&self, from: DVec3, direction: Vec3, distance: f64) -> Option<DVec3> {
        march_ray(from, direction, distance, |position| Some(self.probe(position).height))
    }
}

/// The first point within `distance` metres at which a ray meets the height field `height`. It marches
/// until it is under the ground, and then bisects. Gives up wherever `height` returns `None`.
pub(crate) fn march_ray(
    from: DVec3,
    direction: Vec3,
    distance: f64,
    height: impl Fn(DVec2) -> Option<f32>,
) -> Option<DVec3> {
    /// A step of this share of the clearance cannot pass through ground that is under about 70° steep.
    const STEP_SHARE: f64 = 0.3;
    /// How closely the hit is found, in metres.
    const TOLERANCE: f64 = 1e-3;
    let is_valid = from.is_finite() && distance >= 0.0;
    let direction = direction.as_dvec3().try_normalize().filter(|_| is_valid)?;
    let clearance_at = |along: f64| {
        let point = from + direction * along;
        Some(point.y - f64::from(height(point.xz())?))
    };
    let end = distance.min(MAX_DISTANCE);
    // Distances along the ray. Once the march ends, `near` is above the ground and `far` is not.
    let mut near = 0.0;
    let mut far = 0.0;
    while let clearance = clearance_at(far)?
        && clearance > 0.0
    {
        if far >= end {
            return None;
        }
        // The least step grows with distance, which bounds the work for a ray that grazes the ground.
        let min_step = 0.2 + 0.001 * far;
        near = far;
        far = end.min(far + (STEP_SHARE * clearance).max(min_step));
    }
    while far - near > TOLERANCE {
        let middle = near.midpoint(far);
        if clearance_at(middle)? > 0.0 {
            near = middle;
        } else {
            far = middle;
        }
    }
    Some(from + direction * far)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Recipe;

    #[test]
    fn a_ray_stops_at_the_first_ground_in_its_way() {
        let ron = "(erosion: (enabled: false), biomes: [(relief: (multiplier: 200, layers: [(scale: 400)]))])";
        let world = World::new(Recipe::from_ron(ron).unwrap()).unwrap();
        let from = DVec3::new(1e9, 210.0, -5.0);
        let direction = Vec3::new(4.0, -1.0, 3.0);
        let hit = world.cast_ray(from, direction, f64::INFINITY).unwrap();
        let clearance = |point: DVec3| point.y - f64::from(world.probe(point.xz()).height);
        assert!(clearance(hit).abs() < 0.01);
        assert!((0..500).all(|step| clearance(from.lerp(hit, f64::from(step) / 500.0)) > 0.0));
        assert_eq!(world.cast_ray(from, direction, from.distance(hit) - 1.0), None);
        assert_eq!(
            world.cast_ray(from, Vec3::Y, 1e9).or(world.cast_ray(from, Vec3::NAN, 1e3)),
            None
        );

        let normal = world.normal(hit.xz());
        let rise = clearance(hit - DVec3::X) - clearance(hit + DVec3::X);
        assert!((f64::from(normal.x / normal.y) + 0.5 * rise).abs() < 1e-3);
    }
}
