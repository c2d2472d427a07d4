//! The water in the streams and lakes of the continents, and the ways to follow it.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::{
    Continents,
    oxbow::Oxbow,
    reach::{self, Reach, Waterfall},
    sample::level_for,
    streams::{Segment, Vertex},
    tile::{FINEST_LEVEL, Purpose, TILE_CELLS, cell_size},
};
use crate::{
    noise::{Bounds, Fractal, Grid},
    recipe::Rivers,
    world::{
        lattice::patch::CellRange,
        locations::at_height,
        water::{RiverPoint, Water, WaterField, WaterQuery},
    },
};

/// How far water lies below the floor of its valley, in metres.
const FREEBOARD: f32 = 1.0;
/// How far from a reach the segments that decide its levels can lie, in metres.
const GORGE_MARGIN: f64 = 140.0;
/// The level whose streams have names. Its cells are 640 m wide.
const NAMED_LEVEL: u32 = 2;
/// In metres.
const HALF_WIDTHS: std::ops::RangeInclusive<f32> = 0.5..=220.0;

impl Vertex {
    /// The height of its water.
    fn water_level(&self) -> f32 {
        (self.levels.height - FREEBOARD).max(0.0)
    }

    fn on_water(&self) -> DVec3 {
        at_height(self.position, self.water_level())
    }
}

/// Half the width of a river in metres, which grows as the root of its `discharge` (Leopold and Maddock
/// 1953). It is 0 in a dry valley.
fn half_width(discharge: f32, rivers: &Rivers) -> f32 {
    /// The discharge for which the recipe gives its `width`, in km².
    const REFERENCE: f32 = 100.0;
    if discharge <= rivers.catchment {
        return 0.0;
    }
    (0.5 * rivers.width * (discharge / REFERENCE).sqrt())
        .clamp(*HALF_WIDTHS.start(), *HALF_WIDTHS.end())
}

impl Oxbow {
    /// Its water as segments of a river that does not flow. It narrows toward its horns.
    fn channels(&self, rivers: &Rivers) -> impl Iterator<Item = [RiverPoint; 2]> {
        let (last, widest) = (self.points.len() - 1, half_width(self.discharge, rivers));
        let point = move |at: usize| {
            let half_width = widest * (0.3 + 0.3 * at.min(last - at) as f32).min(1.1);
            RiverPoint::new(self.points[at], self.floor - FREEBOARD, half_width, 1.0)
        };
        (0..last).filter(move |_| widest > 0.0).map(move |at| [point(at), point(at + 1)])
    }
}

impl Segment {
    fn half_width(&self, rivers: &Rivers) -> f32 {
        half_width(self.discharge, rivers)
    }

    /// Whether it has a channel of its own, outside the sea and the lakes.
    fn is_channel(&self, rivers: &Rivers) -> bool {
        /// A channel runs on until its bed is this many metres under the sea.
        const MOUTH_DEPTH: f32 = 2.0;
        /// And until it is this many metres out in a lake.
        const OPEN_WATER: f32 = 60.0;
        let is_in_lake = self.from.levels.lake.min(self.to.levels.lake) > OPEN_WATER;
        self.half_width(rivers) > 0.0 && self.from.levels.height > -MOUTH_DEPTH && !is_in_lake
    }
}

impl Continents {
    /// The rivers near each sample of a grid.
    pub fn nearby_water(&self, rivers: &Rivers, grid: &Grid, query: WaterQuery) -> WaterField {
        let bounds = grid.bounds().grown((query.margin() + HALF_WIDTHS.end()).into());
        let level = level_for(grid.detail);
        let segments = self.streams_touching(level, bounds, Purpose::Ground);
        let pool_noise = Fractal::new(self.seed.named("pools"), 30.0, 2);
        let reaches = self.reaches(rivers, &segments, level);
        let channels = reaches.iter().flat_map(|reach| {
            let is_near = Bounds::enclosing(reach.ends.map(|end| end.position))
                .grown(f64::from(query.margin() + 6.0 * reach.ends[0].half_width + 10.0))
                .overlaps(grid.bounds());
            let points = if is_near { reach.points(grid.detail, &pool_noise) } else { Vec::new() };
            (1..points.len()).map(move |at| [points[at - 1], points[at]])
        });
        let near = CellRange::touching(bounds, cell_size(level)).blocks(TILE_CELLS);
        let tiles = self.tiles(level, near, Purpose::Ground);
        let oxbows = tiles.iter().flat_map(|tile| &tile.oxbows);
        let channels = channels.chain(oxbows.flat_map(|oxbow| oxbow.channels(rivers)));
        let mut field = query.run_on_segments(grid, channels);
        for fall in reaches.iter().filter_map(Reach::waterfall) {
            field.add_fall(grid, [fall.lip, fall.foot], fall.half_width);
        }
        field
    }

    /// The reaches of those of a level's segments that have a channel.
    fn reaches(&self, rivers: &Rivers, segments: &[Segment], level: u32) -> Vec<Reach> {
        let channels: Vec<_> =
            segments.iter().filter(|segment| segment.is_channel(rivers)).collect();
        let seed = self.seed.named("reaches");
        let reach_of = |segment: &&Segment| {
            let ends = [segment.from, segment.to].map(|end| {
                RiverPoint::new(end.position, end.water_level(), segment.half_width(rivers), 0.5)
            });
            let [x, z] = segment.from.key();
            Reach::straight(ends, seed.with(x as i64).with(z as i64))
        };
        let mut reaches: Vec<_> = channels.iter().map(reach_of).collect();
        if level == FINEST_LEVEL {
            reach::vary(&mut reaches, &channels, rivers);
        }
        reaches
    }

    /// The waterfalls whose lips lie within some bounds.
    pub fn waterfalls(&self, rivers: &Rivers, bounds: Bounds) -> Vec<Waterfall> {
        let segments =
            self.streams_touching(FINEST_LEVEL, bounds.grown(GORGE_MARGIN), Purpose::Ground);
        let reaches = self.reaches(rivers, &segments, FINEST_LEVEL);
        let falls = reaches.iter().filter_map(Reach::waterfall);
        falls.filter(|fall| bounds.contains(fall.lip.xz())).collect()
    }

    /// Points on rivers within some bounds: on ever larger ones as the bounds widen.
    pub fn river_points(&self, rivers: &Rivers, bounds: Bounds) -> Vec<DVec3> {
        /// Neither a brook, nor the tidal reach at a mouth. In metres.
        const LEAST_HALF_WIDTH: f32 = 1.5;
        const LEAST_LEVEL: f32 = 0.5;
        let segments =
            self.streams_touching(search_level(bounds), bounds, Purpose::Ground).into_iter();
        let open = segments.filter(|segment| {
            segment.half_width(rivers) >= LEAST_HALF_WIDTH
                && segment.from.water_level() > LEAST_LEVEL
                && !segment.from.levels.is_lake()
        });
        open.map(|segment| segment.from.on_water()).collect()
    }

    /// Points on the rivers that have names within some bounds, each with the half width there.
    pub fn river_widths(&self, rivers: &Rivers, bounds: Bounds) -> Vec<(DVec2, f32)> {
        let segments = self.streams_touching(NAMED_LEVEL, bounds, Purpose::Ground).into_iter();
        let open = segments.filter(|segment| {
            segment.is_channel(rivers)
                && segment.from.water_level() > 0.0
                && !segment.from.levels.is_lake()
        });
        open.map(|segment| (segment.from.position, segment.half_width(rivers))).collect()
    }

    /// The last vertex of its own that the named river nearest to a position has.
    pub fn river_end(&self, position: DVec2) -> Option<DVec2> {
        /// How far around the path segments are gathered at a time, in metres.
        const REACH: f64 = 6000.0;
        let gather = |centre| {
            self.streams_touching(NAMED_LEVEL, Bounds::around(centre, REACH), Purpose::Ground)
        };
        let mut centre = position;
        let mut near = gather(centre);
        let distance = |segment: &Segment| {
            let offset = (position - segment.from.position).as_vec2();
            let share = offset.dot(segment.along()) / segment.along().length_squared().max(1.0);
            // At a vertex, the segment that leaves it comes first.
            offset.distance(segment.along() * share.clamp(0.0, 0.99))
        };
        let mut segment = *near.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        loop {
            let junction = segment.to.position;
            if junction.distance(centre) > REACH {
                centre = junction;
                near = gather(centre);
            }
            let meets_greater =
                near.iter().any(|other| other.to.position == junction && other.area > segment.area);
            match near.iter().find(|other| other.from.position == junction) {
                Some(&next) if !meets_greater && segment.to.levels.height >= 0.0 => segment = next,
                _ => return Some(segment.from.position),
            }
        }
    }

    /// Each spring within some bounds, with the first point of a named river that its water reaches.
    pub fn springs(&self, rivers: &Rivers, bounds: Bounds) -> Vec<(DVec2, DVec2)> {
        /// How far the water is followed beyond the bounds, in metres.
        const REACH: f64 = 2000.0;
        let around = bounds.grown(REACH);
        let mut segments = self.streams_touching(FINEST_LEVEL, around, Purpose::Ground);
        segments.retain(|segment| segment.is_channel(rivers));
        let leaving: BTreeMap<_, _> =
            segments.iter().map(|segment| (segment.from.key(), segment.to)).collect();
        let fed: BTreeSet<_> = segments.iter().map(|segment| segment.to.key()).collect();
        let named = self.river_widths(rivers, around);
        let heads = segments.iter().map(|segment| segment.from).filter(|head| {
            bounds.contains(head.position) && !fed.contains(&head.key()) && !head.levels.is_lake()
        });
        let with_river = heads.filter_map(|head| {
            let mut course =
                std::iter::successors(Some(head), |vertex| leaving.get(&vertex.key()).copied());
            let joins =
                course.find(|vertex| named.iter().any(|&(point, _)| point == vertex.position))?;
            Some((head.position, joins.position))
        });
        with_river.collect()
    }

    /// The point furthest from the shore of each lake within some bounds: of ever larger ones as the bounds widen.
    pub fn lake_points(&self, bounds: Bounds) -> Vec<DVec3> {
        /// In metres.
        const LEAST_HALF_WIDTH: f32 = 70.0;
        let segments =
            self.streams_touching(search_level(bounds), bounds, Purpose::Ground).into_iter();
        let vertices = segments.map(|segment| segment.from);
        let mut open: Vec<_> =
            vertices.filter(|vertex| vertex.levels.lake > LEAST_HALF_WIDTH).collect();
        // A lake is known by its level, which no other shares.
        open.sort_by(|a, b| {
            a.levels
                .height
                .total_cmp(&b.levels.height)
                .then(b.levels.lake.total_cmp(&a.levels.lake))
        });
        let lakes = open.chunk_by(|a, b| a.levels.height == b.levels.height);
        lakes.map(|lake| lake[0].on_water()).collect()
    }

    /// The finest segments that start within some bounds, each with the levels of the water at its ends.
    fn segments_with_levels(&self, rivers: &Rivers, bounds: Bounds) -> Vec<(Segment, [f32; 2])> {
        let segments =
            self.streams_touching(FINEST_LEVEL, bounds.grown(GORGE_MARGIN), Purpose::Ground);
        let mut reaches = self.reaches(rivers, &segments, FINEST_LEVEL).into_iter();
        let with_levels = segments.into_iter().map(|segment| {
            let reach = if segment.is_channel(rivers) { reaches.next() } else { None };
            let plain = [segment.from.water_level(), segment.to.water_level()];
            (segment, reach.map_or(plain, |reach| reach.ends.map(|end| end.level)))
        });
        with_levels.filter(|(segment, _)| bounds.contains(segment.from.position)).collect()
    }

    /// The way of the water from `start` down to the sea, through any lakes. `start` must be exactly a
    /// vertex of a river, as [`Self::river_points`] gives; from anywhere else the path is empty.
    pub fn path_to_sea(&self, rivers: &Rivers, start: DVec2) -> Vec<DVec3> {
        /// How far around the path segments are gathered at a time, in metres.
        const REACH: f64 = 300.0;
        let mut path = Vec::new();
        let mut near: Vec<(Segment, [f32; 2])> = Vec::new();
        let mut position = start;
        loop {
            let leaving = |near: &[(Segment, [f32; 2])]| {
                near.iter().find(|(segment, _)| segment.from.position == position).copied()
            };
            let segment = leaving(&near).or_else(|| {
                near = self.segments_with_levels(rivers, Bounds::around(position, REACH));
                leaving(&near)
            });
            let Some((segment, [top, bottom])) = segment else { return path };
            if path.is_empty() {
                path.push(at_height(segment.from.position, top));
            }
            path.push(at_height(segment.to.position, bottom));
            if segment.to.levels.height < 0.0 {
                return path;
            }
            position = segment.to.position;
        }
    }
}

/// The level at which a search within some bounds reads only a few tiles.
fn search_level(bounds: Bounds) -> u32 {
    const CELLS_ACROSS: f64 = 160.0;
    level_for((bounds.max.x - bounds.min.x) / CELLS_ACROSS)
}

/// Puts a lake over a sample whose `ground` lay under its surface before channels were cut, and undoes any
/// bank that a river has raised there. `shore` is as in `GrownSamples::lakes`.
pub(crate) fn flood(shore: f32, ground: f32, height: &mut f32, water: &mut Water) {
    let level = shore - FREEBOARD;
    if level <= 0.0 {
        return;
    }
    if ground < level {
        *height = height.min(ground);
    }
    let depth = level - *height;
    // Beyond its edge, it only tells dry ground how near the water is, and leaves a river to run out.
    if ground < level || (water.depth < depth && depth <= 0.0) {
        *water = Water { level, depth, current: glam::Vec2::ZERO };
    }
}
