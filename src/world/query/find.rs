//! Bounded searches for the nearest biome, river, lake, cave or location.

use glam::{DVec2, DVec3, I64Vec2, Vec2, Vec3Swizzles};

use crate::{
    io::text,
    noise::{Bounds, Grid},
    world::{
        World,
        lattice::patch::{CellRange, Patch, cell_of},
        site::{ROADS, raised},
        water::Basin,
    },
};

/// The radii of ever wider searches for a biome, in cells.
const BIOME_SEARCHES: [i64; 4] = [24, 64, 128, 256];
/// The radii of ever wider searches for water, in metres.
const WATER_SEARCHES: [f64; 4] = [4e3, 16e3, 48e3, 128e3];
/// The same for caves.
const CAVE_SEARCHES: [f64; 4] = [700.0, 2e3, 6e3, 20e3];
/// How far a location is looked for, in metres.
const LOCATION_SEARCH: f64 = 24e3;
/// A cell is well inside its biome when this many rings of cells around it are the same.
const WELL_INSIDE: i64 = 2;
/// Places found in one biome lie at least this many cells apart.
const APART: i64 = 8;

/// Something that can be searched for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SearchKind {
    Biome(usize),
    River,
    Lake,
    Cave,
    /// With its stage.
    Location(usize),
}

const FEATURES: [(&str, SearchKind); 3] =
    [("river", SearchKind::River), ("lake", SearchKind::Lake), ("cave", SearchKind::Cave)];

/// A place that was found.
pub(crate) struct Found {
    /// On the ground for a biome, and on the surface for water.
    pub position: DVec3,
    /// A river's way down to its sea or lake, the way into a cave, or a road from village to village.
    pub path: Option<Vec<DVec3>>,
    /// A location's own name.
    pub name: Option<String>,
}

impl World {
    /// Everything that can be searched for, by name.
    pub(crate) fn findable(&self) -> impl Iterator<Item = (&str, SearchKind)> + Clone {
        let locations = self.location_kinds().zip((0..).map(SearchKind::Location));
        self.plan.biome_names().zip((0..).map(SearchKind::Biome)).chain(FEATURES).chain(locations)
    }

    pub(crate) fn sought(&self, name: &str) -> Option<(&str, SearchKind)> {
        self.findable().find(|(known, _)| text::same_name(known, name))
    }

    /// Whether the recipe has any at all.
    pub(crate) fn has_any(&self, sought: SearchKind) -> bool {
        match sought {
            SearchKind::Biome(_) => true,
            SearchKind::River | SearchKind::Lake => self.has_rivers(),
            SearchKind::Cave => self.has_caves(),
            SearchKind::Location(stage) => self.has_locations(stage),
        }
    }

    /// How far a search goes, in metres.
    pub(crate) fn search_radius(&self, sought: SearchKind) -> f64 {
        match sought {
            SearchKind::Biome(_) => BIOME_SEARCHES[3] as f64 * self.biomes().layout.cell_size,
            SearchKind::River | SearchKind::Lake => WATER_SEARCHES[3],
            SearchKind::Cave => CAVE_SEARCHES[3],
            SearchKind::Location(_) => LOCATION_SEARCH,
        }
    }

    /// Up to `count` places, nearest first.
    pub(crate) fn find(&self, sought: SearchKind, from: DVec2, count: usize) -> Vec<Found> {
        let mut found = match sought {
            SearchKind::Biome(biome) => self.find_biome(biome, from, count),
            SearchKind::River => self.find_water(from, count, |basin| rivers_of(basin, from)),
            SearchKind::Lake => self.find_water(from, count, lakes_of),
            SearchKind::Cave => self.find_caves(from, count),
            SearchKind::Location(stage) => self.find_locations(stage, from, count),
        };
        found.sort_by(|a, b| a.distance(from).total_cmp(&b.distance(from)));
        found.truncate(count);
        found
    }

    fn find_biome(&self, biome: usize, from: DVec2, count: usize) -> Vec<Found> {
        let layout = &self.biomes().layout;
        let home = cell_of(from, layout.cell_size);
        let mut chosen = Vec::new();
        for radius in BIOME_SEARCHES {
            let cells = layout.cells(CellRange::around(home, radius + WELL_INSIDE));
            // A biome that only ever forms thin bands has no cell that is well inside it.
            let rings = if radius <= BIOME_SEARCHES[1] {
                WELL_INSIDE..=WELL_INSIDE
            } else {
                0..=WELL_INSIDE
            };
            for rings in rings.rev() {
                chosen = spread_out(inner_cells(&cells, biome, rings, home, radius), count);
                if chosen.len() == count {
                    break;
                }
            }
            if chosen.len() == count {
                break;
            }
        }
        chosen.into_iter().filter_map(|cell| self.spot_in(biome, cell)).collect()
    }

    /// The point near a cell that is most surely in its biome, and dry if any is.
    fn spot_in(&self, biome: usize, cell: I64Vec2) -> Option<Found> {
        let size = self.biomes().layout.cell_size;
        // A biome with sea cliffs is best seen at the sea, which may be some cells away.
        let reach = if self.plan.biomes[biome].cliffs.height > 0.0 { 32 } else { 8 };
        let centre = (cell.as_dvec2() + 0.5) * size;
        let grid = Grid::square(centre - size / 8.0 * reach as f64, size / 8.0, 2 * reach + 1);
        let land = self.sample_natural(&grid);
        let merit = |&at: &usize| {
            let is_pure = land.weights.at(at).count() == 1;
            let beside =
                [at + 1, at.wrapping_sub(1), at + grid.width(), at.wrapping_sub(grid.width())];
            let is_by_sea = reach > 8
                && beside
                    .iter()
                    .any(|&other| land.heights.get(other).is_some_and(|&height| height < -1.0));
            (
                is_pure,
                land.water[at].depth < -2.0,
                is_by_sea,
                -(grid.position(at).distance(centre) as i64),
            )
        };
        let best =
            (0..grid.len()).filter(|&at| land.weights.strongest(at) == biome).max_by_key(merit)?;
        let position = grid.position(best);
        Some(Found::at(raised(position, self.probe(position).height)))
    }

    fn find_caves(&self, from: DVec2, count: usize) -> Vec<Found> {
        let mut found = Vec::new();
        for radius in CAVE_SEARCHES {
            let sites = self.cave_sites(Bounds::around(from, radius)).into_iter();
            found = sites
                .map(|site| Found::along(site.path))
                .filter(|found| found.distance(from) <= radius)
                .collect();
            if found.len() >= count {
                break;
            }
        }
        // The first step is outside, on ground that the cave does not cut.
        for Found { position, path, .. } in &mut found {
            position.y =
                position.y.min(self.probe(DVec2::new(position.x, position.z)).height.into());
            path.iter_mut().for_each(|path| path[0] = *position);
        }
        found
    }

    fn find_locations(&self, stage: usize, from: DVec2, count: usize) -> Vec<Found> {
        let squares = self.squares(stage, Bounds::around(from, LOCATION_SEARCH));
        let mut squares: Vec<_> =
            squares.map(|(cell, bounds)| (bounds.distance_to(from), cell)).collect();
        squares.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut found: Vec<Found> = Vec::new();
        for (distance, cell) in squares {
            let nearer = found.iter().filter(|found| found.distance(from) <= distance).count();
            if nearer >= count || distance > LOCATION_SEARCH {
                break;
            }
            if stage != ROADS {
                found.extend(self.location(stage, cell).map(|location| Found {
                    name: Some(location.name.clone()),
                    ..Found::at(location.position)
                }));
                continue;
            }
            for road in self.roads_from(cell) {
                // The square at its other end may have listed it.
                let ends = |path: &[DVec3]| [path[0], path[path.len() - 1]];
                let [start, end] = ends(&road);
                if found
                    .iter()
                    .flat_map(|found| &found.path)
                    .all(|known| ends(known) != [end, start])
                {
                    let distance = |point: &DVec3| point.xz().distance(from);
                    let position =
                        road.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b)));
                    found.push(Found { position: position.unwrap_or(start), ..Found::along(road) });
                }
            }
        }
        found
    }

    fn find_water(
        &self,
        from: DVec2,
        count: usize,
        list: impl Fn(&Basin) -> Vec<Found>,
    ) -> Vec<Found> {
        let mut found = Vec::new();
        for radius in WATER_SEARCHES.into_iter().filter(|_| self.has_rivers()) {
            let basins =
                self.drainage.basins(&self.plan, &self.uplift, Bounds::around(from, radius));
            found = basins
                .iter()
                .flat_map(|basin| list(basin))
                .filter(|found| found.distance(from) <= radius)
                .collect();
            if found.len() >= count {
                break;
            }
        }
        found
    }
}

impl Found {
    fn at(position: DVec3) -> Self {
        Self { position, path: None, name: None }
    }

    fn along(path: Vec<DVec3>) -> Self {
        Self { position: path[0], path: Some(path), name: None }
    }

    pub fn ground_position(&self) -> DVec2 {
        DVec2::new(self.position.x, self.position.z)
    }

    /// The way that its path goes on from it: into a cave, down a river, or along a road.
    pub fn onward(&self) -> Option<Vec2> {
        /// Enough points of a path to see past its small bends.
        const AHEAD: usize = 3;
        let path = self.path.as_ref()?;
        let here = path.iter().position(|&point| point == self.position)?;
        let to = (here + AHEAD).min(path.len() - 1);
        (path[to] - path[to.saturating_sub(AHEAD)]).xz().as_vec2().try_normalize()
    }

    fn distance(&self, from: DVec2) -> f64 {
        self.ground_position().distance(from)
    }
}

/// The cells within `radius` of `home` that have `rings` of `biome` around them, nearest first.
fn inner_cells(
    cells: &Patch<u8>,
    biome: usize,
    rings: i64,
    home: I64Vec2,
    radius: i64,
) -> Vec<I64Vec2> {
    let is_inner = |&cell: &I64Vec2| {
        CellRange::around(cell, rings).iter().all(|near| usize::from(cells[near]) == biome)
    };
    let in_reach = CellRange::around(home, radius)
        .iter()
        .filter(|cell| cell.distance_squared(home) <= radius * radius);
    let mut inner: Vec<_> = in_reach.filter(is_inner).collect();
    inner.sort_by_key(|cell| cell.distance_squared(home));
    inner
}

fn spread_out(cells: Vec<I64Vec2>, count: usize) -> Vec<I64Vec2> {
    let mut chosen: Vec<I64Vec2> = Vec::new();
    for cell in cells {
        if chosen.len() < count
            && chosen.iter().all(|other| other.distance_squared(cell) >= APART * APART)
        {
            chosen.push(cell);
        }
    }
    chosen
}

fn rivers_of(basin: &Basin, from: DVec2) -> Vec<Found> {
    // Neither a spring, nor the tidal reach at a mouth, nor the way through a lake.
    let places = basin.nearest_places(from, |point| {
        point.half_width >= 1.5 && point.level > 0.5 && !basin.is_lake(point.position)
    });
    let found = places.into_iter().map(|place| {
        let path: Vec<_> =
            basin.downstream(place).map(|point| raised(point.position, point.level)).collect();
        Found::along(path)
    });
    found.collect()
}

fn lakes_of(basin: &Basin) -> Vec<Found> {
    basin.lakes.iter().map(|lake| Found::at(raised(lake.centre(), lake.level))).collect()
}
