//! Finds the places around the origin that have the finest distant view, by lines of sight over coarse land.

use glam::{DVec2, Vec2};

use crate::{
    noise::{Bounds, Grid, curve::smoothstep},
    world::World,
};

/// The metres between samples, and the samples from the origin to the edge of the land that is looked at.
const SPACING: f64 = 300.0;
const SAMPLES_OUT: usize = 48;
/// How far from the origin a viewpoint may lie, and how far it looks, in metres.
const SEARCH_RADIUS: f64 = 8000.0;
const SIGHT: f32 = 10_000.0;
/// The turn from one line of sight to the next: a twenty-fourth of a circle.
const TURN: Vec2 = Vec2::new(0.965_926, 0.258_819);
const LINES: usize = 24;
/// The lines of sight that one view takes in.
const LINES_IN_VIEW: usize = 5;

/// Coarse land around the origin.
pub(super) struct Panorama {
    grid: Grid,
    heights: Vec<f32>,
    is_water: Vec<bool>,
    /// The share of each sample that tree crowns cover.
    wooded: Vec<f32>,
}

/// How much of the view along one line is distant, as ranges of slopes.
#[derive(Clone, Copy, Default)]
struct Sight {
    /// Above the eye. Higher ground counts for more.
    mountains: f32,
    /// Below the eye. Water counts for more.
    below: f32,
}

impl Panorama {
    pub fn around_origin(world: &World) -> Self {
        let corner = DVec2::splat(-SPACING * SAMPLES_OUT as f64);
        world.prepare_on_every_core(Bounds::around(DVec2::ZERO, -corner.x), SPACING);
        let area = world.sample_square(corner, SPACING, 2 * SAMPLES_OUT, SPACING);
        Self {
            wooded: world.canopy(&area).iter().map(|canopy| canopy.cover).collect(),
            is_water: area.land.water.iter().map(|water| water.depth > 0.0).collect(),
            heights: area.land.heights,
            grid: area.grid,
        }
    }

    /// Dry places, each with the direction of its best view. Open, low ones with the finest views come first.
    pub fn viewpoints(&self) -> Vec<(DVec2, Vec2)> {
        let mut scored = Vec::new();
        self.grid.for_each_within(Bounds::around(DVec2::ZERO, SEARCH_RADIUS), |at, position| {
            if self.is_water[at] {
                return;
            }
            let (view, facing) = self.best_view(position, self.heights[at]);
            let around = [at, at - 1, at + 1, at - self.grid.width(), at + self.grid.width()];
            let wooded = around.map(|near| self.wooded[near]).iter().sum::<f32>() / 5.0;
            let is_high = smoothstep(500.0, 1500.0, self.heights[at]);
            scored.push((view * (1.0 - 0.9 * wooded) * (1.0 - 0.8 * is_high), (position, facing)));
        });
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        scored.into_iter().map(|(_, viewpoint)| viewpoint).collect()
    }

    /// The score and the direction of the best view from ground at `height`.
    fn best_view(&self, position: DVec2, height: f32) -> (f32, Vec2) {
        let mut heading = Vec2::X;
        let lines: [(Sight, Vec2); LINES] = std::array::from_fn(|_| {
            heading = TURN.rotate(heading);
            (self.sight(position, height, heading), heading)
        });
        let views = (0..LINES).map(|first| {
            let line = |step: usize| lines[(first + step) % LINES];
            let facing = line(LINES_IN_VIEW / 2).1;
            let in_view = || (0..LINES_IN_VIEW).map(|step| line(step).0);
            let mountains: f32 = in_view().map(|sight| sight.mountains).sum();
            let below: f32 = in_view().map(|sight| sight.below).sum();
            (mountains * (0.3 + below.min(0.8)), facing)
        });
        views.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, Vec2::X))
    }

    /// What is seen along one line from ground at `height`.
    fn sight(&self, position: DVec2, height: f32, heading: Vec2) -> Sight {
        /// In metres.
        const EYE_HEIGHT: f32 = 2.0;
        let from = ((position - self.grid.position(0)) / SPACING).as_vec2() + 0.5;
        let last = (self.grid.width() - 1) as f32;
        let mut horizon = -0.3;
        let mut sight = Sight::default();
        for step in 1..(SIGHT / SPACING as f32) as usize {
            let there = from + heading * step as f32;
            if there.min_element() < 0.0 || there.max_element() > last {
                break;
            }
            let at = there.y as usize * self.grid.width() + there.x as usize;
            let distance = step as f32 * SPACING as f32;
            let elevation = (self.heights[at].max(0.0) - height - EYE_HEIGHT) / distance;
            if elevation > horizon {
                let grandeur = smoothstep(400.0, 2400.0, self.heights[at]);
                let above_eye = (elevation - horizon.max(0.0)).max(0.0);
                let below_eye = elevation - horizon - above_eye;
                let interest = if self.is_water[at] { 2.0 } else { 1.0 };
                sight.mountains += above_eye * grandeur * smoothstep(1500.0, 5000.0, distance);
                sight.below += below_eye * interest * smoothstep(300.0, 1200.0, distance);
                horizon = elevation;
            }
        }
        sight
    }
}
