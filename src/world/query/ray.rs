//! Where a ray meets the ground.

use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};

use crate::{
    noise::Grid,
    world::{World, within_extent},
};

/// The furthest that a ray is followed, in metres.
const LONGEST: f64 = 100_000.0;

impl World {
    /// The direction that the ground faces, measured over two metres.
    pub fn normal(&self, position: DVec2) -> Vec3 {
        self.sample_area(&Grid::square(within_extent(position) - 1.0, 1.0, 3)).normal(0)
    }

    /// The first point at which a ray meets the ground, within `distance` metres and 100 km.
    ///
    /// It passes through water, plants and buildings, and knows nothing of caves. A ray that starts
    /// under the ground meets it at once.
    pub fn cast_ray(&self, from: DVec3, direction: Vec3, distance: f64) -> Option<DVec3> {
        march(from, direction, distance, |position| Some(self.probe(position).height))
    }
}

/// The same over any heights. It gives up where there are none.
pub(crate) fn march(
    from: DVec3,
    direction: Vec3,
    distance: f64,
    height: impl Fn(DVec2) -> Option<f32>,
) -> Option<DVec3> {
    /// A step of this share of the clearance cannot pass through ground that is under about 70° steep.
    const CAUTION: f64 = 0.3;
    let direction =
        direction.as_dvec3().try_normalize().filter(|_| from.is_finite() && distance >= 0.0)?;
    let clearance = |along: f64| {
        let point = from + direction * along;
        Some(point.y - f64::from(height(point.xz())?))
    };
    let (mut above, mut ahead, end) = (0.0, 0.0, distance.min(LONGEST));
    while let clear = clearance(ahead)?
        && clear > 0.0
    {
        if ahead >= end {
            return None;
        }
        (above, ahead) = (ahead, end.min(ahead + (CAUTION * clear).max(0.2 + 0.001 * ahead)));
    }
    while ahead - above > 1e-3 {
        let middle = above.midpoint(ahead);
        *(if clearance(middle)? > 0.0 { &mut above } else { &mut ahead }) = middle;
    }
    Some(from + direction * ahead)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Recipe;

    #[test]
    fn a_ray_stops_at_the_first_ground_in_its_way() {
        let ron = "(erosion: (enabled: false), biomes: [(relief: (multiplier: 200, layers: [(scale: 400)]))])";
        let world = World::new(Recipe::from_ron(ron).unwrap()).unwrap();
        let (from, direction) = (DVec3::new(1e9, 210.0, -5.0), Vec3::new(4.0, -1.0, 3.0));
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
