//! The ground, its caves and its water.

use std::collections::HashSet;

use glam::{I64Vec2, Vec3, Vec3Swizzles};
use serde_json::json;

use super::document::{Document, Part};
use crate::{
    export::{Progress, tile::Tile},
    mesh::{ChunkKey, cave::CaveMesh, sewing::grid_triangles},
    world::{World, lattice::patch::CellRange},
};

#[derive(Clone, Copy, Default)]
struct Sample {
    height: f32,
    normal: Vec3,
    colour: Vec3,
    /// The height of the water's surface, and whether that is needed here.
    water: (f32, bool),
}

/// Gives the nodes that it adds.
pub(super) fn add(
    document: &mut Document,
    world: &World,
    tile: &Tile,
    has_caves: bool,
    progress: Progress,
) -> Vec<usize> {
    let samples = tile.survey(world, progress, |tract| {
        let samples = world.ground_colours(tract).into_iter().enumerate().map(|(at, colour)| {
            let (height, water) = (tract.land.heights[at], tract.land.water[at]);
            Sample {
                height,
                normal: tract.normal(at),
                colour,
                water: (water.drawn_level(height), water.depth > 0.0),
            }
        });
        samples.collect()
    });
    let material = document
        .material(json!({ "name": "ground", "pbrMetallicRoughness": { "metallicFactor": 0 } }));
    let (caves, holes) =
        if has_caves { caves(world, tile, &samples, material) } else { Default::default() };
    let point = |at: usize, height: f32| {
        let offset = (tile.grid.position(at) - tile.centre).as_vec2();
        Vec3::new(offset.x, height, offset.y)
    };
    // Only samples on the world's own lattice meet the rim of a cave's mouth.
    let is_on_lattice = tile.is_on_whole_metres();
    let is_open = |at: usize| is_on_lattice && holes.contains(&tile.grid.position(at).as_i64vec2());
    let ground = Part {
        positions: samples
            .iter()
            .enumerate()
            .map(|(at, sample)| point(at, sample.height))
            .collect(),
        normals: samples.iter().map(|sample| sample.normal).collect(),
        colours: samples.iter().map(|sample| sample.colour).collect(),
        triangles: grid_triangles(tile.side(), |corners| !is_open(corners[0])),
        material,
        ..Part::default()
    };

    let mut water = Part {
        triangles: grid_triangles(tile.side(), |corners| {
            corners.iter().any(|&at| samples[at].water.1)
        }),
        ..Part::default()
    };
    let mut renumbered = vec![u32::MAX; samples.len()];
    for corner in water.triangles.as_flattened_mut() {
        let at = *corner as usize;
        if renumbered[at] == u32::MAX {
            renumbered[at] = water.positions.len() as u32;
            water.positions.push(point(at, samples[at].water.0));
            water.normals.push(Vec3::Y);
        }
        *corner = renumbered[at];
    }
    if !water.triangles.is_empty() {
        let surface = json!({ "baseColorFactor": [0.03, 0.13, 0.19, 0.8], "metallicFactor": 0, "roughnessFactor": 0.1 });
        water.material = document.material(
            json!({ "name": "water", "alphaMode": "BLEND", "pbrMetallicRoughness": surface }),
        );
    }
    let nodes =
        [("ground", ground), ("ground_caves", caves), ("water", water)].map(|(name, part)| {
            let mesh = document.mesh(name, [part])?;
            Some(document.node(json!({ "name": name, "mesh": mesh })))
        });
    nodes.into_iter().flatten().collect()
}

/// With the cells, a metre wide, that the ground must leave out.
fn caves(
    world: &World,
    tile: &Tile,
    samples: &[Sample],
    material: usize,
) -> (Part, HashSet<I64Vec2>) {
    let (mut part, mut holes) = (Part { material, ..Part::default() }, HashSet::new());
    for site in
        world.cave_sites(tile.bounds()).iter().filter(|site| site.bounds.overlaps(tile.bounds()))
    {
        let settings = &world.recipe().biomes[site.biome].caves;
        for key in CellRange::touching(site.bounds, ChunkKey::size_of(0))
            .iter()
            .map(|cell| ChunkKey { level: 0, cell })
        {
            let Some(cave) = world.cave_in(key.bounds()) else { continue };
            let mesh = CaveMesh::new(&cave, key, settings.blocky).with_dripstones(
                &cave,
                key,
                settings.dripstones,
            );
            let (corner, first) = (key.north_west(), part.positions.len() as u32);
            let place = |point: Vec3| corner + point.xz().as_dvec2();
            holes.extend(mesh.holes.iter().map(|&hole| hole + corner.as_i64vec2()));
            let own = mesh.triangles.iter().filter(|corners| {
                tile.bounds().holds(place(
                    corners.iter().map(|&at| mesh.positions[at as usize]).sum::<Vec3>() / 3.0,
                ))
            });
            part.triangles.extend(own.map(|corners| corners.map(|at| first + at)));
            for (&point, &normal) in mesh.positions.iter().zip(&mesh.normals) {
                let above =
                    samples[tile.grid.index_of(place(point).round().min(tile.bounds().max))];
                let offset = (place(point) - tile.centre).as_vec2();
                part.positions.push(Vec3::new(offset.x, point.y, offset.y));
                part.normals.push(normal.normalize_or(Vec3::Y));
                part.colours.push(if point.y > above.height - 0.3 {
                    above.colour
                } else {
                    settings.colour.linear()
                });
            }
        }
    }
    (part, holes)
}
