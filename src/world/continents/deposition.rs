//! What the streams of a grown window leave in their valleys: floors of sediment, and lakes.

use glam::I64Vec2;

use super::{
    growth::Growth,
    profile::{Levels, stream_power},
    streams::STREAM_CELLS,
};
use crate::noise::{
    Seed,
    curve::{lerp, square},
};

/// A lake that is being laid up its valley.
#[derive(Clone, Copy)]
struct Basin {
    /// Ground that was below this height is scoured down to the lake's level.
    rim: f32,
    depth: f32,
}

impl Growth<'_> {
    /// Gives each new stream its floor, and here and there a lake. Finer levels grow their land from those.
    ///
    /// Nothing is raised, so no stream comes to stand above the land that was grown around it.
    pub fn deposit(&mut self, seed: Seed) {
        let least_area = STREAM_CELLS * square(self.cell_size);
        let mut basins: Vec<Option<Basin>> = vec![None; self.levels.len()];
        for index in 0..self.order.len() {
            let at = self.order[index] as usize;
            if self.areas[at] < least_area || self.levels[at].is_lake() {
                continue;
            }
            let receiver = self.receivers[at] as usize;
            let (own, below) = (self.levels[at], self.levels[receiver]);
            let distance = self.node(at).distance(self.node(receiver)) as f32;
            let own_floor = floor_width(self.bedrock[at].rock.floor, self.areas[at]);
            // A floor that was flatter across than its stream falls would leave the stream on a dyke.
            let grade = 1.25 * (own.height - below.height).max(0.0) / distance + 0.001;
            let levels = &mut self.levels[at];
            // It keeps the valley that it lies in, unless its own has the higher shoulders. On a
            // continent, where slopes do not ease, each has its own.
            let size = valley_size(self.areas[at], self.bedrock[at].rock.channel_head);
            let climbed = (own.height - own.foot) * self.bedrock[at].convexity;
            if climbed + size > own.size || self.bedrock[at].convexity == 0.0 {
                (levels.foot, levels.size) = (own.height, size);
            }
            if own_floor > own.floor {
                (levels.floor, levels.grade) = (own_floor, grade);
            }

            let (basin, level) = match basins[receiver] {
                Some(basin) if own.height < basin.rim => (basin, below.height),
                Some(_) => continue,
                None => match self.new_basin(seed, at) {
                    Some(basin) if below.height > 3.0 && own.height > below.height => {
                        (basin, lerp(below.height, own.height, 0.2))
                    }
                    _ => continue,
                },
            };
            let fullness = ((basin.rim - own.height) / basin.depth).min(1.0).sqrt();
            let width =
                fullness * (0.025 * self.areas[at].sqrt() + 0.7 * own_floor.min(500.0)) + 30.0;
            // It narrows to its outlet.
            let lake = width.min(below.lake + 0.55 * distance);
            self.levels[at] = Levels { lake, size: self.levels[at].size, ..Levels::bare(level) };
            basins[at] = Some(basin);
        }
    }

    /// The basin that has its outlet at a cell, if any has.
    fn new_basin(&self, seed: Seed, at: usize) -> Option<Basin> {
        /// Lakes lie on streams that drain between these areas, in m².
        const LAKE_AREAS: std::ops::Range<f32> = 0.8e6..600e6;
        let (bedrock, width) = (&self.bedrock[at], self.range.width());
        let cell = self.range.min + I64Vec2::new((at % width) as i64, (at / width) as i64);
        let seed = seed.with(1).at(cell);
        // Small streams are far more common than large ones.
        let chance = bedrock.rock.lakes * (self.cell_size / 2560.0).sqrt();
        (LAKE_AREAS.contains(&self.areas[at]) && seed.unit() < chance).then(|| {
            let depth = (4.0 + 1.1 * bedrock.steepness) * seed.with(0).between(0.4, 1.4);
            Basin { rim: self.levels[at].height + depth, depth }
        })
    }
}

/// The metres from a stream that drains `area` m² to the edge of its floor. `floor` is that at 100 km².
fn floor_width(floor: f32, area: f32) -> f32 {
    /// A stream of about half a square kilometre has none.
    const LEAST: f32 = 0.1;
    floor * (stream_power(area * 1e-8) - LEAST).max(0.0)
}

/// [`Levels::size`] for a stream that drains `area` m²: the fourth root of its square kilometres, and
/// less for one that is not much above its `channel_head`.
fn valley_size(area: f32, channel_head: f32) -> f32 {
    (area * 1e-6).min(400.0).sqrt().sqrt() * area / (area + channel_head)
}
