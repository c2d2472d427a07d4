//! Samples a world, and hashes each stage of its land separately.
//!
//! Places are chosen from the land alone. `find` and `start` are not used, as they may change.

use std::{collections::BTreeMap, sync::Arc};

use glam::{DVec2, Vec3Swizzles};

use super::digest::{Digest, Record};
use crate::{
    noise::{Bounds, Grid},
    world::{
        Probe, SampledArea, World,
        cave::CavePlacement,
        locations::Paving,
        locations::{Form, Location, ROAD_STAGE},
        scatter::HeightPrecision,
    },
};

/// How far from the centre the overview and its locations extend, in metres.
const SAMPLE_RADIUS: f64 = 2400.0;
/// The width of a close-up, in metres.
const CLOSE_UP_WIDTH: f64 = 96.0;
const FAR_AWAY: DVec2 = DVec2::new(1e9, -1e9);

/// The digest of each stage, by name, in the order in which the stages run.
pub(super) fn digests(world: &World, centre: DVec2) -> [(&'static str, Digest); 12] {
    let sample = WorldSample::new(world, centre);
    [
        ("biomes", sample.biomes()),
        ("heights", sample.heights()),
        ("soil", sample.soil()),
        ("water", sample.water()),
        ("buildings", sample.buildings()),
        ("roads", sample.roads()),
        ("bridges", sample.bridges()),
        ("paving", sample.paving()),
        ("names", sample.names()),
        ("caves", sample.caves()),
        ("ground", sample.ground()),
        ("objects", sample.objects()),
    ]
}

/// The parts of a world that are hashed. Each stage has a method that gives its digest.
struct WorldSample<'w> {
    world: &'w World,
    bounds: Bounds,
    /// Each location, with the index of its kind.
    locations: Vec<(usize, Arc<Location>)>,
    caves: Vec<CavePlacement>,
    /// The north-west corner of each close-up.
    close_ups: Vec<DVec2>,
    /// The land of each close-up, and then an overview of all of `bounds`.
    areas: Vec<SampledArea>,
}

impl<'w> WorldSample<'w> {
    /// Samples an overview, and close-ups of each biome and its cave, each kind of location, a
    /// bridge, fresh water, the centre and a place far away.
    fn new(world: &'w World, centre: DVec2) -> Self {
        let bounds = Bounds::around(centre, SAMPLE_RADIUS);
        let overview = world.sample_square(bounds.min, SAMPLE_RADIUS / 50.0, 100, 0.0);
        let locations: Vec<_> = world.locations(bounds).collect();

        let mut spots = biome_spots(world, centre);
        let placements =
            spots.iter().flat_map(|&spot| world.cave_placements(Bounds::around(spot, 320.0)));
        let caves = nearest_of_each(
            centre,
            placements.map(|cave_placement| {
                (cave_placement.biome, cave_placement.mouth(), cave_placement)
            }),
        );
        spots.extend(caves.iter().map(CavePlacement::mouth));

        let places = locations.iter().map(|(stage, location)| (*stage, location.position.xz()));
        spots.extend(nearest_of_each(centre, places.map(|(stage, at)| (stage, at, at))));
        let bridges = locations.iter().flat_map(|(_, location)| &location.bridges);
        spots.extend(nearest(centre, bridges.map(|bridge| bridge.deck[0].xz())));
        let is_fresh = |probe: &Probe| probe.water.is_some_and(|level| level > 0.0);
        let fresh_water = probes(&overview).filter(|(_, probe)| is_fresh(probe));
        spots.extend(nearest(centre, fresh_water.map(|(at, _)| at)));
        spots.extend([centre, FAR_AWAY]);

        // Objects are placed in squares whose corners are multiples of 4 m.
        let corner = |spot: DVec2| ((spot - CLOSE_UP_WIDTH / 2.0) / 4.0).floor() * 4.0;
        let close_ups: Vec<_> = spots.into_iter().map(corner).collect();
        let close_up = |&corner| world.sample_square(corner, CLOSE_UP_WIDTH / 64.0, 64, 0.0);
        let areas = close_ups.iter().map(close_up).chain([overview]).collect();
        Self { world, bounds, locations, caves, close_ups, areas }
    }

    /// Every sample of every area, with a record that holds its position.
    fn probes(&self) -> impl Iterator<Item = (Record, Probe)> {
        self.areas.iter().flat_map(probes).map(|(at, probe)| (Record::at(at), probe))
    }

    fn biome_name(&self, biome: usize) -> &str {
        &self.world.recipe().biomes[biome].name
    }

    /// Hashes the strongest biome and each biome's weight at every sample.
    fn biomes(&self) -> Digest {
        let weights = self.probes().flat_map(|(record, probe)| {
            let record = record.text(self.biome_name(probe.biome));
            let weights = probe.weights.into_iter();
            weights
                .map(move |(biome, weight)| record.text(self.biome_name(biome)).numbers([weight]))
        });
        weights.collect()
    }

    /// Hashes the ground's height at every sample.
    fn heights(&self) -> Digest {
        self.probes().map(|(record, probe)| record.numbers([probe.height])).collect()
    }

    /// Hashes flow, wetness and sediment at every sample.
    fn soil(&self) -> Digest {
        self.probes()
            .map(|(record, probe)| record.numbers([probe.flow, probe.wetness, probe.sediment]))
            .collect()
    }

    /// Hashes the water level at every sample that is under water.
    fn water(&self) -> Digest {
        self.probes().filter_map(|(record, probe)| Some(record.numbers([probe.water?]))).collect()
    }

    /// Hashes the form, position, size and rotation of every structure.
    fn buildings(&self) -> Digest {
        let structures = self.locations.iter().flat_map(|(_, location)| &location.structures);
        let records = structures.map(|structure| {
            Record::default()
                .text(form_name(structure.form))
                .points(&[structure.position])
                .numbers(structure.size.to_array())
                .numbers(structure.rotation().to_array())
        });
        records.collect()
    }

    /// Hashes the points of every road. A road starts along one of its village's lanes; the other
    /// lanes show only in `paving`.
    fn roads(&self) -> Digest {
        let networks = self.locations.iter().filter(|(stage, _)| *stage == ROAD_STAGE);
        let ways = networks.flat_map(|(_, network)| &network.centrelines);
        ways.map(|way| Record::default().points(way)).collect()
    }

    /// Hashes the deck, width and water level of every bridge.
    fn bridges(&self) -> Digest {
        let bridges = self.locations.iter().flat_map(|(_, location)| &location.bridges);
        let records = bridges.map(|bridge| {
            Record::default().points(&bridge.deck).numbers([bridge.half_width, bridge.water_level])
        });
        records.collect()
    }

    /// Hashes the texture, and the distance to its edge, at every paved sample.
    fn paving(&self) -> Digest {
        let samples =
            self.areas.iter().flat_map(|area| area.grid.positions().zip(&area.land.marks));
        let records = samples.filter(|(_, marks)| marks.to_paving < 0.0).map(|(at, marks)| {
            let Paving(paint) = marks.paving;
            let texture = self.world.palette.paints[usize::from(paint)].texture;
            Record::at(at).variant(texture).numbers([marks.to_paving])
        });
        records.collect()
    }

    /// Hashes the kind, name and position of every named place.
    fn names(&self) -> Digest {
        let records = self.world.places_in(self.bounds).into_iter().map(|place| {
            Record::default().text(&place.kind).text(&place.name).points(&[place.position])
        });
        records.collect()
    }

    /// Hashes each cave's entrance path and every sample of its volume.
    fn caves(&self) -> Digest {
        let records = self.caves.iter().map(|cave_placement| {
            let cave = self.world.cave_in(Bounds::around(cave_placement.mouth(), 0.0)).unwrap();
            let rock: Vec<_> = (cave.surface_heights.range.iter())
                .flat_map(|column| cave.levels.clone().map(move |level| (column, level)))
                .map(|(column, level)| cave.signed_distance(column, level))
                .collect();
            assert!(
                rock.iter().any(|&rock| rock < 0.0),
                "no air in the cave at {}",
                cave_placement.mouth()
            );
            Record::default().points(&cave_placement.path).numbers(rock)
        });
        records.collect()
    }

    /// Hashes the share of each ground layer, which decides where some objects stand. Colours may
    /// change between versions, so they are left out.
    fn ground(&self) -> Digest {
        let mut records = Vec::new();
        for area in &self.areas {
            for (index, canopy) in self.world.canopy(area).into_iter().enumerate() {
                let record = Record::at(area.grid.position(index));
                self.world.palette.for_each_paint_at(
                    area,
                    index,
                    canopy.cover,
                    |_, paint, share| {
                        records.push(record.variant(paint.texture).numbers([share]));
                    },
                );
            }
        }
        records.into_iter().collect()
    }

    /// Hashes the objects that `export` lists. Grass and flowers may change between versions, so
    /// they are left out.
    fn objects(&self) -> Digest {
        let objects = (self.close_ups.iter()).flat_map(|&corner| {
            self.world.objects(corner, CLOSE_UP_WIDTH, HeightPrecision::Exact, |_| true)
        });
        let records = objects.map(|object| {
            Record::default()
                .variant(object.rule.model)
                .text(self.biome_name(object.biome()))
                .points(&[object.position])
                .numbers([object.size])
                .numbers(object.rotation.to_array())
        });
        records.collect()
    }
}

/// Every sample of an area, with its position.
fn probes(area: &SampledArea) -> impl Iterator<Item = (DVec2, Probe)> {
    area.grid.positions().enumerate().map(|(index, at)| (at, area.land.probe(index)))
}

/// For each biome within 40 km, the nearest sample at which it is the only one.
fn biome_spots(world: &World, centre: DVec2) -> Vec<DVec2> {
    let grid = Grid::square(centre - 40_000.0, 800.0, 101);
    let weights = world.biomes().surface_weights(&grid);
    let pure = grid.positions().enumerate().filter(|&(index, _)| weights.at(index).count() == 1);
    nearest_of_each(centre, pure.map(|(index, at)| (weights.strongest(index), at, at)))
}

/// The one of `positions` that is nearest to `centre`.
fn nearest(centre: DVec2, positions: impl Iterator<Item = DVec2>) -> Option<DVec2> {
    nearest_of_each(centre, positions.map(|at| (0, at, at))).pop()
}

/// Takes items with their groups and positions, and gives the nearest item of each group.
fn nearest_of_each<T>(centre: DVec2, items: impl Iterator<Item = (usize, DVec2, T)>) -> Vec<T> {
    let mut nearest = BTreeMap::new();
    for (group, at, item) in items {
        // The position breaks ties, so that order does not.
        let rank = (at.distance(centre), at.x, at.y);
        if nearest.get(&group).is_none_or(|(best, _)| rank < *best) {
            nearest.insert(group, (rank, item));
        }
    }
    nearest.into_values().map(|(_, item)| item).collect()
}

/// The name of a form, as `export` spells it.
fn form_name(form: Form) -> &'static str {
    match form {
        Form::House => "House",
        Form::Tower => "Tower",
        Form::Stone => "Stone",
        Form::Wall => "Wall",
        Form::Well => "Well",
        Form::Fence => "Fence",
        Form::Inn => "Inn",
        Form::Hall => "Hall",
        Form::Barn => "Barn",
        Form::Windmill => "Windmill",
        Form::Stall => "Stall",
        Form::Quay => "Quay",
        Form::Lamp => "Lamp",
        Form::Haystack => "Haystack",
        Form::Signpost => "Signpost",
    }
}
