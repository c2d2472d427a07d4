//! The hedges, walls and trees between fields, and the trees of orchards.

use glam::{DVec2, Quat, Vec2, Vec3};

use super::{MAX_SLOPE, distance_to_obstacle};
use crate::{
    noise::{Bounds, Seed, curve::lerp, portable},
    recipe::{Crop, Farming, Model, ScatterRule},
    world::{
        SampledArea, World,
        lattice::patch::CellRange,
        locations::{Field, at_height},
        scatter::{ScatterObject, rule_id},
    },
};

/// The share of the boundaries between two ploughed fields that are left open.
const OPEN_SHARE: f32 = 0.3;
/// The width of the gateway in each side of a field, in metres.
const GATEWAY: f32 = 5.0;
/// The mean distance between the trees of a boundary, in metres.
const TREE_SPACING: f32 = 55.0;
/// The distance between an orchard's trees, and from them to its edge, in metres.
const ORCHARD_SPACING: f64 = 7.5;
const ORCHARD_MARGIN: f32 = 4.5;

/// A scatter rule that a biome's `farming` names, with its id.
type Plant<'w> = (&'w ScatterRule, u16);

/// Places the objects of the fields in one square.
struct Planter<'w, 'a> {
    area: &'a SampledArea,
    bounds: Bounds,
    fields: &'a [Field],
    objects: Vec<ScatterObject<'w>>,
}

impl World {
    /// The objects of fields within `bounds`, which `area` covers, by the rules that are `wanted`.
    pub(in crate::world) fn field_objects(
        &self,
        area: &SampledArea,
        bounds: Bounds,
        wanted: impl Fn(&ScatterRule) -> bool,
    ) -> Vec<ScatterObject<'_>> {
        let mut fields = Vec::new();
        if let Some(network) = self.network() {
            network.for_each_field(self, bounds.grown(2.0), |field| fields.push(field.clone()));
        }
        let recipe = &*self.scaled_recipe;
        let plant = |name: &String| {
            let (biome, index) = recipe.plant_rule(name)?;
            Some((&recipe.biomes[biome].scatter[index], rule_id(biome, index)))
        };
        let mut plants = vec![None; recipe.biomes.len()];
        let mut planter = Planter { area, bounds, fields: &fields, objects: Vec::new() };
        for field in &fields {
            let Farming { boundary, boundary_tree, orchard, .. } =
                &recipe.biomes[field.biome].farming;
            let [boundary, tree, orchard] = *plants[field.biome]
                .get_or_insert_with(|| [boundary, boundary_tree, orchard].map(plant));
            for (number, edge) in (0..).zip(field.edges()) {
                planter.line_edge(field, edge, field.seed.with(number), boundary, tree);
            }
            if let Some(orchard) = orchard.filter(|_| field.crop == Crop::Orchard) {
                planter.plant_orchard(field, orchard);
            }
        }
        planter.objects.retain(|object| wanted(object.rule));
        planter.objects
    }
}

impl<'w> Planter<'w, '_> {
    /// Sets a boundary along one side of a field, with a gateway in it and a tree here and there.
    fn line_edge(
        &mut self,
        field: &Field,
        [from, to]: [Vec2; 2],
        seed: Seed,
        boundary: Option<Plant<'w>>,
        tree: Option<Plant<'w>>,
    ) {
        let (along, length) = (to - from).normalize_and_length();
        let spacing = match boundary {
            Some((rule, _)) if rule.model == Model::Wall => 0.92 * rule.sizes.0,
            Some((rule, _)) => 0.8 * rule.sizes.0,
            None => 4.0,
        };
        let count = (length / spacing.max(0.8)).ceil();
        let gateway = seed.with(-1).between(0.2, 0.8) * length;
        for step in 0..count as i64 {
            let distance = (step as f32 + 0.5) * length / count;
            let position = field.centre + (from + along * distance).as_dvec2();
            if !self.bounds.contains(position)
                || (length > 6.0 * GATEWAY && (distance - gateway).abs() < 0.5 * GATEWAY)
                || !self.sets_boundary(field, position - along.perp().as_dvec2())
            {
                continue;
            }
            let seed = seed.with(step);
            if let Some(boundary) = boundary {
                self.add(boundary, position, along, seed);
            }
            if let Some(tree) = tree.filter(|_| seed.with(-1).unit() < spacing / TREE_SPACING) {
                self.add(tree, position, along, seed.with(-2));
            }
        }
    }

    /// Whether it falls to a field to set the boundary with whatever lies at `outside`.
    fn sets_boundary(&self, field: &Field, outside: DVec2) -> bool {
        self.fields.iter().find(|other| other.signed_distance(outside) < 0.0).is_none_or(|other| {
            let are_ploughed = field.crop.is_arable() && other.crop.is_arable();
            let is_open = are_ploughed && Seed(field.seed.0 ^ other.seed.0).unit() < OPEN_SHARE;
            field.seed.0 < other.seed.0 && !is_open
        })
    }

    fn plant_orchard(&mut self, field: &Field, tree: Plant<'w>) {
        let along = field.along().as_dvec2();
        let reach = (field.bounds.max - field.bounds.min).length() * 0.5 / ORCHARD_SPACING;
        for cell in CellRange::around(Default::default(), reach as i64).iter() {
            let position = field.centre + along.rotate(cell.as_dvec2() * ORCHARD_SPACING);
            if self.bounds.contains(position) && field.signed_distance(position) < -ORCHARD_MARGIN {
                self.add(tree, position, field.along(), field.seed.at(cell));
            }
        }
    }

    /// Adds an object of random size, unless the ground is taken or too steep. A wall runs `along`.
    fn add(&mut self, (rule, rule_id): Plant<'w>, position: DVec2, along: Vec2, seed: Seed) {
        let area = self.area;
        let corners = area.bilinear_weights(position).map(|(at, weight)| {
            weight * distance_to_obstacle(area.land.marks_at(at), area.land.water[at].depth)
        });
        if corners.iter().sum::<f32>() < 0.0
            || area.slope_degrees(area.cell_index(position)) > MAX_SLOPE
        {
            return;
        }
        let is_wall = rule.model == Model::Wall;
        let (along, up) = match is_wall {
            true => (along, -along * area.slope_at(position).dot(along)),
            false => (seed.with(0).jitter(), Vec2::ZERO),
        };
        let (sine, cosine) = libm::sincosf(0.5 * libm::atan2f(-along.y, along.x));
        let lean = portable::rotation_from_up(Vec3::new(up.x, 1.0, up.y).normalize());
        // No tree here is a sapling.
        let age = if is_wall { 0.0 } else { seed.with(1).between(0.15, 0.8) };
        self.objects.push(ScatterObject {
            rule,
            rule_id,
            position: at_height(position, area.height_at(position)),
            rotation: portable::mul_quat(lean, Quat::from_xyzw(0.0, sine, 0.0, cosine)),
            size: lerp(rule.sizes.0, rule.sizes.1, age),
            seed: seed.with(2),
            paint: 0,
        });
    }
}
