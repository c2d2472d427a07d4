//! The peaks and waterfalls around a place, and what can be seen from a height.

use glam::{DVec2, IVec2, Vec3Swizzles};

use crate::{
    noise::{Bounds, Grid},
    world::{World, locations::Place},
};

/// A lesser waterfall is not worth the walk. In metres.
const MIN_DROP: f32 = 5.0;

impl World {
    /// The named peaks in some bounds. Each is at the same spot whatever the bounds.
    pub(crate) fn peaks_in(&self, bounds: Bounds) -> impl Iterator<Item = Place> {
        self.summits(bounds, 1.0).into_iter().map(|(rough, _)| self.peak_at(rough))
    }

    /// The peak whose summit is near a point of the lattice that peaks are found on.
    pub(in crate::world) fn peak_at(&self, rough: DVec2) -> Place {
        /// Each look takes in 400 m each way.
        const MAX_LOOKS: usize = 8;
        // The finished land may rise on along a ridge that the coarse land lacks, so it climbs until it can no more.
        let mut top = rough;
        for _ in 0..MAX_LOOKS {
            let higher = self.summit_near(top, &[20.0]).xz();
            if std::mem::replace(&mut top, higher) == higher {
                break;
            }
        }
        let position = self.summit_near(top, &[4.0, 1.0]);
        Place { kind: "peak".into(), name: self.peak_name(position.xz()), position, radius: 0.0 }
    }

    /// The waterfalls in some bounds that are worth seeing, each at the middle of its drop.
    pub(crate) fn falls_in(&self, bounds: Bounds) -> impl Iterator<Item = Place> {
        let falls = self.waterfalls(bounds).into_iter().filter(|fall| fall.drop() >= MIN_DROP);
        falls.map(|fall| Place {
            kind: "waterfall".into(),
            name: self.waterfall_name(fall.lip.xz()),
            position: fall.lip.midpoint(fall.foot),
            radius: 0.5 * fall.drop(),
        })
    }

    /// The points of a lattice that can be seen from a `viewpoint`, out to `steps` of `spacing` metres: its viewshed.
    /// Some are given more than once.
    pub(crate) fn viewshed(&self, viewpoint: DVec2, spacing: f64, steps: i32) -> Vec<DVec2> {
        /// The lattice is coarse, so the eye is raised by this many metres, and land that lies as far under the
        /// line of sight counts.
        const TOLERANCE: f32 = 25.0;
        let side = 2 * steps + 1;
        let corner = viewpoint - spacing * f64::from(steps);
        let grid = Grid::square(corner, spacing, side as usize).with_detail(spacing);
        let heights = self.rough_heights(&grid);
        let mut eye_height = f32::MIN;
        grid.for_each_within(Bounds::around(viewpoint, 1.5 * spacing), |at, _| {
            eye_height = eye_height.max(heights[at] + TOLERANCE);
        });
        let rim = (-steps..steps).flat_map(|along| {
            let point = IVec2::new(along, steps);
            [point, point.perp(), -point, -point.perp()]
        });
        let mut seen = Vec::new();
        for direction in rim.map(|point| point.as_vec2().normalize()) {
            // The steepest line of sight so far, as rise over run.
            let mut horizon = f32::MIN;
            for step in 1..steps {
                let place = (direction * step as f32).round().as_ivec2() + steps;
                let at = (place.y * side + place.x) as usize;
                let rise = heights[at].max(0.0) - eye_height;
                let run = step as f32 * spacing as f32;
                if (rise + TOLERANCE) / run > horizon {
                    seen.push(grid.position(at));
                }
                horizon = horizon.max(rise / run);
            }
        }
        seen
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::recipe::Recipe;

    #[test]
    fn a_summit_sees_more_of_the_far_land_than_a_valley_floor() {
        let world = World::new(Recipe::open("terra").unwrap()).unwrap();
        let around = Bounds::around(world.start().position, 12e3);
        let summit = world.peaks_in(around).next().unwrap().position.xz();
        let seen = |from: DVec2| {
            world
                .viewshed(from, 128.0, 70)
                .iter()
                .filter(|point| point.distance(from) > 3e3)
                .count()
        };
        let grid = Grid::square(summit - 2e3, 200.0, 21).with_detail(200.0);
        let heights = world.rough_heights(&grid);
        let lowest = (0..grid.len()).min_by(|&a, &b| heights[a].total_cmp(&heights[b])).unwrap();
        let valley = grid.position(lowest);
        assert!(seen(summit) > seen(valley).max(1500), "{} and {}", seen(summit), seen(valley));
    }
}
