//! Bounded searches for the nearest biome, river, lake, waterfall, cave, peak, location or animal.

use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};

use crate::{
    io::text,
    noise::Bounds,
    recipe::Animal,
    world::{
        Waterfall, World,
        locations::{Network, ROAD_STAGE, SettlementRank, VILLAGE_STAGE},
    },
};

/// The radii of ever wider searches for water and for caves, in metres.
const WATER_SEARCH_RADII: [f64; 4] = [4e3, 16e3, 48e3, 128e3];
const CAVE_SEARCH_RADII: [f64; 4] = [700.0, 2e3, 6e3, 20e3];
const WATERFALL_SEARCH_RADII: [f64; 4] = [2e3, 5e3, 12e3, 30e3];
const SETTLEMENT_SEARCH_RADII: [f64; 4] = [2e3, 6e3, 12e3, 24e3];
const ANIMAL_SEARCH_RADII: [f64; 4] = [200.0, 500.0, 1200.0, 3e3];
/// How far a location is looked for, in metres.
const LOCATION_SEARCH_RADIUS: f64 = 24e3;

/// Something that can be searched for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SearchKind {
    /// With its index in the recipe.
    Biome(usize),
    River,
    Lake,
    Cave,
    Peak,
    Waterfall,
    /// With the index of its stage.
    Location(usize),
    /// A settlement of a network. Villages are found as locations.
    Settlement(SettlementRank),
    Animal(Animal),
}

const NATURAL_FEATURES: [(&str, SearchKind); 3] =
    [("river", SearchKind::River), ("lake", SearchKind::Lake), ("cave", SearchKind::Cave)];

/// A place that a search found.
pub(crate) struct SearchHit {
    /// On the ground, or for a river or lake on the water's surface.
    pub position: DVec3,
    /// A river's way down to its sea or lake, the way into a cave, or a road from village to village.
    pub path: Option<Vec<DVec3>>,
    /// Its own name, if it has one.
    pub name: Option<String>,
    /// How far a waterfall falls, in metres.
    pub drop: Option<f32>,
}

impl World {
    /// Everything that can be searched for, with its name: biomes, natural features, locations and animals.
    pub(crate) fn search_kinds(&self) -> impl Iterator<Item = (&str, SearchKind)> + Clone {
        let biomes = self.scaled_recipe.biome_names().zip((0..).map(SearchKind::Biome));
        let locations = self.location_kind_names().zip((0..).map(SearchKind::Location));
        // These come last, so that a program's own kind of such a name is still found.
        let last = [("peak", SearchKind::Peak), ("waterfall", SearchKind::Waterfall)];
        let settlements = [SettlementRank::Town, SettlementRank::Hamlet, SettlementRank::Farm]
            .map(|rank| (rank.name(), SearchKind::Settlement(rank)));
        let animals = Animal::ALL.iter().map(|&animal| (animal.name(), SearchKind::Animal(animal)));
        biomes
            .chain(NATURAL_FEATURES)
            .chain(locations)
            .chain(last)
            .chain(settlements)
            .chain(animals)
    }

    /// Looks up what to search for by a name that a user typed. Returns it with its proper spelling.
    pub(crate) fn search_kind_named(&self, name: &str) -> Option<(&str, SearchKind)> {
        self.search_kinds().find(|(known, _)| text::same_name(known, name))
    }

    /// Whether the recipe lets this kind of thing occur anywhere at all.
    pub(crate) fn can_occur(&self, kind: SearchKind) -> bool {
        match kind {
            SearchKind::Biome(_) | SearchKind::Peak => true,
            SearchKind::River | SearchKind::Lake | SearchKind::Location(_)
                if !self.recipe.edits.is_empty() =>
            {
                true
            }
            SearchKind::River | SearchKind::Lake => self.has_rivers(),
            SearchKind::Cave => self.has_caves(),
            SearchKind::Waterfall => self.has_waterfalls(),
            SearchKind::Location(stage) => self.has_locations(stage),
            SearchKind::Settlement(_) => self.network().is_some(),
            SearchKind::Animal(animal) => {
                self.recipe.wildlife.iter().any(|rule| rule.animal == animal && rule.density > 0.0)
            }
        }
    }

    /// How far a search goes before it gives up, in metres.
    pub(crate) fn search_radius(&self, kind: SearchKind) -> f64 {
        match kind {
            SearchKind::Biome(_) => self.biome_search_radius(),
            SearchKind::River | SearchKind::Lake => WATER_SEARCH_RADII[3],
            SearchKind::Peak => super::find_peak::PEAK_SEARCH_RADII[2],
            SearchKind::Cave => CAVE_SEARCH_RADII[3],
            SearchKind::Waterfall => WATERFALL_SEARCH_RADII[3],
            SearchKind::Location(_) | SearchKind::Settlement(_) => LOCATION_SEARCH_RADIUS,
            SearchKind::Animal(_) => ANIMAL_SEARCH_RADII[3],
        }
    }

    /// Up to `count` places of one kind, with the nearest to `from` first.
    pub(crate) fn find(&self, kind: SearchKind, from: DVec2, count: usize) -> Vec<SearchHit> {
        let mut hits = match kind {
            SearchKind::Biome(biome) => {
                self.find_biome(biome, from, count).into_iter().map(SearchHit::at).collect()
            }
            SearchKind::River => self.find_water(from, count, |bounds| {
                self.river_paths(bounds, from, count)
                    .into_iter()
                    .map(SearchHit::at_start_of)
                    .collect()
            }),
            SearchKind::Lake => self.find_water(from, count, |bounds| {
                self.lake_points(bounds).into_iter().map(SearchHit::at).collect()
            }),
            SearchKind::Peak => {
                self.find_peaks(from, count).into_iter().map(SearchHit::at).collect()
            }
            SearchKind::Waterfall => {
                search_outward(WATERFALL_SEARCH_RADII, from, count, |bounds| {
                    self.waterfalls(bounds).into_iter().map(SearchHit::at_foot_of).collect()
                })
            }
            SearchKind::Cave => self.find_caves(from, count),
            SearchKind::Location(stage) => {
                match self.network().filter(|_| stage == VILLAGE_STAGE) {
                    Some(network) => {
                        self.find_settlements(network, SettlementRank::Village, from, count)
                    }
                    None => self.find_locations(stage, from, count),
                }
            }
            SearchKind::Settlement(rank) => (self.network())
                .map_or_else(Vec::new, |network| self.find_settlements(network, rank, from, count)),
            SearchKind::Animal(animal) => {
                search_outward(ANIMAL_SEARCH_RADII, from, count, |bounds| {
                    self.haunts_of(animal, bounds).into_iter().map(SearchHit::at).collect()
                })
            }
        };
        hits.sort_by(|a, b| a.distance(from).total_cmp(&b.distance(from)));
        hits.truncate(count);
        for hit in &mut hits {
            hit.name = hit.name.take().or_else(|| self.natural_name(kind, hit));
        }
        hits.extend(self.find_by_hand(kind, from));
        hits.sort_by(|a, b| a.distance(from).total_cmp(&b.distance(from)));
        hits.truncate(count);
        hits
    }

    /// The name of a peak or of some water that has been found.
    fn natural_name(&self, kind: SearchKind, hit: &SearchHit) -> Option<String> {
        match kind {
            SearchKind::Peak => Some(self.peak_name(hit.ground_position())),
            SearchKind::Lake => Some(self.lake_name(hit.position)),
            SearchKind::River => self.river_name(hit.ground_position()),
            SearchKind::Waterfall => Some(self.waterfall_name(hit.path.as_ref()?.last()?.xz())),
            _ => None,
        }
    }

    /// The settlements of one rank around `from`, unsorted. Only the nearest are laid out.
    fn find_settlements(
        &self,
        network: &Network,
        rank: SettlementRank,
        from: DVec2,
        count: usize,
    ) -> Vec<SearchHit> {
        /// Two sites may be this many metres out of order, as their centres settle a little way off.
        const SLACK: f64 = 160.0;
        search_outward(SETTLEMENT_SEARCH_RADII, from, count, |bounds| {
            let mut sites = network.sites_in(self, bounds.grown(SLACK));
            sites.retain(|site| site.rank == rank);
            sites.sort_by(|a, b| a.position.distance(from).total_cmp(&b.position.distance(from)));
            let reach = sites
                .get(count.saturating_sub(1))
                .map_or(f64::MAX, |last| last.position.distance(from) + SLACK);
            let nearest = sites.iter().take_while(|site| site.position.distance(from) <= reach);
            let settlements =
                nearest.filter_map(|site| self.location_in_square(VILLAGE_STAGE, site.square));
            settlements
                .map(|own| SearchHit {
                    name: Some(own.name.clone()),
                    ..SearchHit::at(own.position)
                })
                .collect()
        })
    }

    /// The lakes, rivers or locations that edits have made within the search radius, unsorted.
    fn find_by_hand(&self, kind: SearchKind, from: DVec2) -> Vec<SearchHit> {
        let bounds = Bounds::around(from, self.search_radius(kind));
        let mut hits = Vec::new();
        match kind {
            SearchKind::Lake | SearchKind::River => {
                let waters = self.waters_by_hand(bounds).into_iter();
                hits.extend(waters.filter_map(|surface| match (kind, &surface[..]) {
                    (SearchKind::Lake, &[middle]) => Some(SearchHit::at(middle)),
                    (SearchKind::River, [_, _, ..]) => Some(SearchHit::at_start_of(surface)),
                    _ => None,
                }));
            }
            SearchKind::Location(wanted) => {
                let locations = self.locations_by_hand(bounds).into_iter();
                for (_, location) in locations.filter(|(stage, _)| *stage == wanted) {
                    if wanted == ROAD_STAGE {
                        hits.extend(
                            location.centrelines.iter().cloned().map(SearchHit::at_start_of),
                        );
                    } else {
                        hits.push(SearchHit {
                            name: Some(location.name.clone()),
                            ..SearchHit::at(location.position)
                        });
                    }
                }
            }
            _ => {}
        }
        hits
    }

    /// The caves around `from`, unsorted, within the least search radius that holds `count` of them.
    fn find_caves(&self, from: DVec2, count: usize) -> Vec<SearchHit> {
        let mut hits = search_outward(CAVE_SEARCH_RADII, from, count, |bounds| {
            let caves = self.cave_placements(bounds).into_iter();
            caves
                .map(|cave| SearchHit { name: cave.name(), ..SearchHit::at_start_of(cave.path) })
                .collect()
        });
        // A path's first point is outside the cave, on ground that may be lower than the mouth.
        for SearchHit { position, path, .. } in &mut hits {
            position.y = position.y.min(self.probe(position.xz()).height.into());
            if let Some(path) = path {
                path[0] = *position;
            }
        }
        hits
    }

    /// Locations of one stage, unsorted. Squares are planned outward from `from` until the nearest
    /// `count` are sure to be among the results.
    fn find_locations(&self, stage: usize, from: DVec2, count: usize) -> Vec<SearchHit> {
        let squares = self.location_squares(stage, Bounds::around(from, LOCATION_SEARCH_RADIUS));
        let mut squares: Vec<_> =
            squares.map(|(cell, bounds)| (bounds.distance_to(from), cell)).collect();
        squares.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut hits: Vec<SearchHit> = Vec::new();
        for (to_square, cell) in squares {
            let nearer_hits = hits.iter().filter(|hit| hit.distance(from) <= to_square).count();
            if nearer_hits >= count || to_square > LOCATION_SEARCH_RADIUS {
                break;
            }
            if stage == ROAD_STAGE {
                for road in self.roads_from(cell) {
                    add_road_hit(&mut hits, road, from);
                }
            } else if let Some(location) = self.location_in_square(stage, cell) {
                let name = Some(location.name.clone());
                hits.push(SearchHit { name, ..SearchHit::at(location.position) });
            }
        }
        hits
    }

    /// What `hits_in` lists within bounds around `from`, unsorted, within the least search
    /// radius that holds `count` hits.
    fn find_water(
        &self,
        from: DVec2,
        count: usize,
        hits_in: impl Fn(Bounds) -> Vec<SearchHit>,
    ) -> Vec<SearchHit> {
        if !self.has_rivers() {
            return Vec::new();
        }
        search_outward(WATER_SEARCH_RADII, from, count, hits_in)
    }
}

impl SearchHit {
    /// A hit with no path and no name.
    fn at(position: DVec3) -> Self {
        Self { position, path: None, name: None, drop: None }
    }

    /// A hit in the pool under a waterfall, whose path leads from there up to its lip.
    fn at_foot_of(fall: Waterfall) -> Self {
        /// How far out from its foot, in metres.
        const STAND_OFF: f64 = 4.0;
        let pool = fall.foot + (fall.foot - fall.lip).with_y(0.0).normalize() * STAND_OFF;
        Self { drop: Some(fall.drop()), ..Self::at_start_of(vec![pool, fall.foot, fall.lip]) }
    }

    /// A hit at the first point of its path.
    fn at_start_of(path: Vec<DVec3>) -> Self {
        Self { position: path[0], path: Some(path), name: None, drop: None }
    }

    /// Its position along X and Z.
    pub fn ground_position(&self) -> DVec2 {
        self.position.xz()
    }

    /// The unit vector along X and Z in which its path goes on from it: into a cave, down a river, or
    /// along a road.
    #[cfg_attr(not(feature = "game"), allow(dead_code))]
    pub fn path_direction(&self) -> Option<Vec2> {
        /// Enough points of a path to see past its small bends.
        const LOOK_AHEAD: usize = 3;
        let path = self.path.as_ref()?;
        let here = path.iter().position(|&point| point == self.position)?;
        let ahead = (here + LOOK_AHEAD).min(path.len() - 1);
        (path[ahead] - path[ahead.saturating_sub(LOOK_AHEAD)]).xz().as_vec2().try_normalize()
    }

    /// Its horizontal distance from a position, in metres.
    fn distance(&self, from: DVec2) -> f64 {
        self.ground_position().distance(from)
    }
}

/// Tries each of `radii` around `from` in turn, and returns the hits within the first that holds
/// `count` of them, or else within the last.
fn search_outward(
    radii: [f64; 4],
    from: DVec2,
    count: usize,
    hits_in: impl Fn(Bounds) -> Vec<SearchHit>,
) -> Vec<SearchHit> {
    let mut hits = Vec::new();
    for radius in radii {
        hits = hits_in(Bounds::around(from, radius));
        hits.retain(|hit| hit.distance(from) <= radius);
        if hits.len() >= count {
            break;
        }
    }
    hits
}

/// Adds a hit at the point of a road that is nearest to `from`, unless the square at the road's other
/// end has added it already.
fn add_road_hit(hits: &mut Vec<SearchHit>, road: Vec<DVec3>, from: DVec2) {
    let ends = |path: &[DVec3]| [path[0], path[path.len() - 1]];
    let [start, end] = ends(&road);
    if hits.iter().flat_map(|hit| &hit.path).any(|known| ends(known) == [end, start]) {
        return;
    }
    let distance = |point: &DVec3| point.xz().distance(from);
    let nearest = road.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b)));
    hits.push(SearchHit { position: nearest.unwrap_or(start), ..SearchHit::at_start_of(road) });
}
