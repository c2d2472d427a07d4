//! The names of peaks, waters and regions, and which of them a map shows at each scale.
//!
//! Each name is a hash of something that tells its feature apart wherever that is seen from.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::{
    World,
    lattice::patch::{CellRange, cell_of},
    locations::{SettlementRank, random_stem},
    query::find_peak::is_peak,
};
use crate::noise::{Bounds, Grid, Seed, portable};

/// The spacing of the lattice whose highest point stands for a peak, in metres.
const PEAK_SPACING: f64 = 160.0;
/// The distance between the middles of regions, in metres.
const REGION_SPACING: f64 = 34_000.0;

const PEAK_ENDINGS: [&str; 8] = ["Fell", "Pike", "Horn", "Crag", "Peak", "Tor", "Top", "Law"];
const LAKE_ENDINGS: [&str; 4] = ["Water", "Mere", "Lake", "Tarn"];
const FALL_ENDINGS: [&str; 4] = ["Falls", "Force", "Spout", "Leap"];
const RIVER_STARTS: [&str; 24] = [
    "Al", "Ar", "Bel", "Cal", "Cor", "Dar", "Del", "Er", "Fal", "Gar", "Hal", "Is", "Ker", "Lod",
    "Mar", "Nar", "Or", "Ran", "Sel", "Tav", "Ul", "Ver", "Wen", "Yar",
];
const RIVER_ENDS: [&str; 12] =
    ["a", "en", "et", "ow", "ey", "ith", "on", "ell", "ent", "wy", "um", "is"];

/// What a label names, from the most important on a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum LabelKind {
    Region,
    Town,
    Peak,
    Lake,
    River,
    Village,
    /// A hamlet, a farm, a landmark or a cave.
    Minor,
}

/// A name on a map.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Label {
    pub kind: LabelKind,
    pub name: String,
    pub position: DVec2,
}

impl World {
    fn name_seed(&self, kind: &str) -> Seed {
        self.recipe.seed.named("names").named(kind)
    }

    /// The name of the peak whose summit is within a few hundred metres of a position.
    pub(crate) fn peak_name(&self, position: DVec2) -> String {
        /// In steps of the lattice.
        const REACH: usize = 6;
        let corner = ((position / PEAK_SPACING).round() - REACH as f64) * PEAK_SPACING;
        let grid = Grid::square(corner, PEAK_SPACING, 2 * REACH + 1).with_detail(PEAK_SPACING);
        let heights = self.rough_heights(&grid);
        let top = (0..grid.len()).max_by(|&a, &b| heights[a].total_cmp(&heights[b])).unwrap_or(0);
        two_words(self.name_seed("peak").at(grid.position(top).as_i64vec2()), &PEAK_ENDINGS)
    }

    /// The name of the lake that a point lies on. A lake is known by its level.
    pub(crate) fn lake_name(&self, surface: DVec3) -> String {
        two_words(self.name_seed("lake").with((100.0 * surface.y).round() as i64), &LAKE_ENDINGS)
    }

    pub(crate) fn waterfall_name(&self, lip: DVec2) -> String {
        two_words(self.name_seed("waterfall").at(lip.as_i64vec2()), &FALL_ENDINGS)
    }

    /// The name of the river at a position. A river is known by where it meets a greater one or the sea.
    pub(crate) fn river_name(&self, position: DVec2) -> Option<String> {
        let seed = self.name_seed("river").at(self.river_end(position)?.as_i64vec2());
        Some(format!(
            "River {}{}",
            pick(seed.with(0), &RIVER_STARTS),
            pick(seed.with(1), &RIVER_ENDS)
        ))
    }

    /// The names that a map of `bounds` shows when its pixels are `pixel_size` metres wide, the most
    /// important first.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub(crate) fn labels(&self, bounds: Bounds, pixel_size: f64) -> Vec<Label> {
        let mut labels = Vec::new();
        let mut add = |kind, name, position| labels.push(Label { kind, name, position });
        if pixel_size >= 30.0 {
            self.for_each_region(bounds, |name, position| add(LabelKind::Region, name, position));
        }
        if pixel_size <= 130.0 {
            for (summit, height) in self.summits(bounds, pixel_size) {
                let name =
                    format!("{}, {:.0} m", self.peak_name(summit), (height / 10.0).round() * 10.0);
                add(LabelKind::Peak, name, summit);
            }
        }
        if self.has_rivers() {
            for lake in
                self.lake_points(bounds).into_iter().filter(|lake| bounds.contains(lake.xz()))
            {
                add(LabelKind::Lake, self.lake_name(lake), lake.xz());
            }
            for (name, position) in self.main_rivers(bounds) {
                add(LabelKind::River, name, position);
            }
        }
        let kind_of = |name: &str| match name {
            "town" => LabelKind::Town,
            "village" => LabelKind::Village,
            _ => LabelKind::Minor,
        };
        if pixel_size <= 26.0 {
            for place in self.places_in(bounds) {
                if kind_of(&place.kind) != LabelKind::Minor || pixel_size <= 13.0 {
                    add(kind_of(&place.kind), place.name, place.position.xz());
                }
            }
        } else if let Some(network) = self.network().filter(|_| pixel_size <= 80.0) {
            let towns = network
                .sites_in(self, bounds)
                .into_iter()
                .filter(|site| site.rank == SettlementRank::Town);
            towns.for_each(|town| add(LabelKind::Town, town.name, town.position));
        }
        labels.sort_by_key(|label| label.kind);
        labels
    }

    /// The rough position and height of the highest peaks in some bounds.
    pub(super) fn summits(&self, bounds: Bounds, pixel_size: f64) -> Vec<(DVec2, f32)> {
        const MOST: usize = 16;
        /// Takes in the land that a peak must be the highest of, in metres.
        const MARGIN: f64 = 2400.0;
        let spacing = PEAK_SPACING * (pixel_size / 40.0).ceil().max(1.0);
        let aligned = Bounds {
            min: ((bounds.min - MARGIN) / spacing).floor() * spacing,
            max: bounds.max + MARGIN,
        };
        let grid = Grid::covering(aligned, spacing).with_detail(spacing);
        let heights = self.rough_heights(&grid);
        let tops = (0..grid.len())
            .filter(|&at| bounds.contains(grid.position(at)) && is_peak(&grid, &heights, at));
        let mut tops: Vec<_> = tops.map(|at| (grid.position(at), heights[at])).collect();
        tops.sort_by(|a, b| b.1.total_cmp(&a.1));
        tops.truncate(MOST);
        tops
    }

    /// The name of the widest river in each of a few parts of some bounds, and a point on it there.
    fn main_rivers(&self, bounds: Bounds) -> Vec<(String, DVec2)> {
        const PARTS_ACROSS: f64 = 4.0;
        let part_width = (bounds.max.x - bounds.min.x) / PARTS_ACROSS;
        let mut points = self.river_widths(bounds);
        points.retain(|&(position, _)| bounds.grown(-0.15 * part_width).contains(position));
        points.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut parts = Vec::new();
        let mut rivers: Vec<(String, DVec2)> = Vec::new();
        for (position, _) in points {
            let part = cell_of(position, part_width);
            if !parts.contains(&part) {
                parts.push(part);
                let name = self
                    .river_name(position)
                    .filter(|name| rivers.iter().all(|(known, _)| known != name));
                rivers.extend(name.map(|name| (name, position)));
            }
        }
        rivers
    }

    /// Calls `visit` with the name and the middle of each region in some bounds. A name tells of the land.
    fn for_each_region(&self, bounds: Bounds, mut visit: impl FnMut(String, DVec2)) {
        /// The samples along a side of a region that it is judged by, and the metres between them.
        const SIDE: usize = 9;
        const SPACING: f64 = 1500.0;
        for cell in CellRange::touching(bounds, REGION_SPACING).iter() {
            let seed = self.name_seed("region").at(cell);
            let middle = (cell.as_dvec2() + 0.5 + 0.3 * seed.jitter().as_dvec2()) * REGION_SPACING;
            if !bounds.contains(middle) {
                continue;
            }
            let grid = Grid::square(middle - SPACING * (SIDE / 2) as f64, SPACING, SIDE)
                .with_detail(SPACING);
            let heights = self.rough_heights(&grid);
            let land = heights.iter().filter(|&&height| height > 0.0).count();
            let relief = heights.iter().fold(0.0, |top: f32, &height| top.max(height))
                - heights.iter().fold(f32::MAX, |low, &height| low.min(height.max(0.0)));
            let [warmth, wetness] = self.warmth_and_wetness(middle);
            let endings: &[&str] = match () {
                // The open sea is named more sparsely.
                _ if land == 0 && seed.with(2).unit() < 0.6 => continue,
                _ if land == 0 => &["Sea", "Deeps"],
                _ if 2 * land < grid.len() => &["Sound", "Coast", "Firth"],
                _ if relief > 900.0 => &["Mountains", "Range", "Heights"],
                _ if wetness < -0.4 => &["Wastes", "Barrens", "Sands"],
                _ if warmth < -0.35 => &["Moors", "Barrens"],
                _ if relief > 300.0 => &["Hills", "Downs", "Wolds"],
                _ if wetness > 0.12 => &["Forest", "Weald", "Chase"],
                _ => &["Vale", "Plain", "Marches"],
            };
            visit(format!("The {}", two_words(seed, endings)), middle);
        }
    }
}

fn two_words(seed: Seed, endings: &[&str]) -> String {
    format!("{} {}", random_stem(seed.with(0)), pick(seed.with(1), endings))
}

fn pick<'a>(seed: Seed, words: &[&'a str]) -> &'a str {
    words[portable::index(seed, words.len())]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{recipe::Recipe, world::SearchKind};

    #[test]
    fn a_map_gives_peaks_and_rivers_the_names_that_find_does_and_regions_only_from_afar() {
        let world = World::new(Recipe::open("terra").unwrap()).unwrap();
        let names = |centre, pixel_size: f64, kind| {
            let labels =
                world.labels(Bounds::around(centre, 450.0 * pixel_size), pixel_size).into_iter();
            labels.filter(|label| label.kind == kind).map(|label| label.name).collect::<Vec<_>>()
        };
        let peak = world.find(SearchKind::Peak, DVec2::ZERO, 1).remove(0);
        let (centre, name) = (peak.ground_position(), peak.name.unwrap());
        assert!(names(centre, 3.0, LabelKind::Peak).iter().any(|label| label.starts_with(&name)));
        assert!(names(centre, 3.0, LabelKind::Region).is_empty());
        assert!(names(centre, 200.0, LabelKind::Region).len() > 8);

        // A river keeps its name for some way, and changes it only where it joins another.
        let river = world.find(SearchKind::River, DVec2::ZERO, 1).remove(0).path.unwrap();
        let mut along: Vec<_> =
            river.iter().step_by(40).filter_map(|at| world.river_name(at.xz())).collect();
        let points = along.len();
        along.dedup();
        assert!(points > 5 && 2 * along.len() < points, "{along:?}");
    }
}
