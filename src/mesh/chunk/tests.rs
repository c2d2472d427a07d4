//! Tests that chunks meet without cracks, and match their parents and the world.

use std::collections::HashMap;

use glam::{DVec2, DVec3, I64Vec2, Vec3, Vec3Swizzles};

use super::*;
use crate::{
    mesh::{
        lod_selection::LodSelector,
        sewing::{Seams, VERTICES_PER_SIDE},
    },
    noise::Seed,
    world::{
        SearchKind,
        edits::tests::EVERY_KIND,
        tests::{earth, with_edits},
    },
};

/// Where `shaders/ground/morph.wgsl` puts each vertex, if distance alone would morph it by `distance_morph`.
fn morphed_positions(
    key: ChunkKey,
    grid: &MorphGrid,
    seams: Seams,
    distance_morph: impl Fn(DVec2) -> f32,
) -> Vec<DVec3> {
    // The row or column of the seams' 3 × 3 mask that a row or column of vertices is in.
    let third = |step: usize| usize::from(step > 0) + usize::from(step == CELLS_PER_SIDE);
    let corner = DVec3::new(key.north_west().x, 0.0, key.north_west().y);
    let position = |at: usize| {
        let seam_bits =
            seams.0 >> (3 * third(at / VERTICES_PER_SIDE) + third(at % VERTICES_PER_SIDE));
        let (own, target) = (grid.positions[at], grid.targets[at]);
        let morph = match (seam_bits & 1, seam_bits >> 9 & 1) {
            (1, _) => 1.0,
            (_, 1) => 0.0,
            _ => distance_morph((corner + own.as_dvec3()).xz()),
        };
        corner + (own * (1.0 - morph) + target * morph).as_dvec3()
    };
    (0..VERTICES_PER_SIDE * VERTICES_PER_SIDE).map(position).collect()
}

#[test]
fn neighbouring_levels_share_their_edges_at_every_morph() {
    let world = earth(1);
    let position =
        world.find(world.search_kind_named("mountains").unwrap().1, DVec2::splat(-30_000.0), 1)[0]
            .ground_position();
    assert_no_cracks_around(&world, position);
}

#[test]
fn edits_leave_no_crack_between_chunks_or_levels() {
    let mountain = "Mountain(at: (1500, 900), radius: 1400, height: 900)";
    assert_no_cracks_around(
        &with_edits(&earth(1), &format!("{EVERY_KIND} {mountain}")),
        DVec2::splat(-70.0),
    );
}

#[test]
fn an_edit_changes_only_the_chunks_that_count_as_touched() {
    let terra = r#"(base: "terra", sky: (horizon: 500))"#;
    let before = World::new(crate::Recipe::from_ron(terra).unwrap()).unwrap();
    let at = DVec2::new(-2560.0, 7680.0);
    let after = before.with_edits(vec![crate::recipe::Edit::raise(at, 22.0, 19.0)]).unwrap();
    let edited = after.edits.differences_from(&before.edits);
    let (mut changed, mut touched) = (0, 0);
    for key in (0..7).flat_map(|level| ChunkKey::within(at, 80.0, level)) {
        let [old, new] = [&before, &after].map(|world| {
            let chunk = Chunk::build(world, key, Quality::Medium);
            (
                chunk.ground.targets,
                chunk.map.texels,
                chunk.parent_map.texels,
                chunk.canopy,
                chunk.rock.positions,
            )
        });
        let is_touched = Chunk::is_touched(&after, key, Quality::Medium, &edited);
        assert!(is_touched || old == new, "{key:?}");
        changed += usize::from(old != new);
        touched += usize::from(is_touched);
    }
    assert!(changed > 10 && touched < 2 * changed, "{changed} of {touched}");
}

/// Checks that the chunks that are drawn around a position close each other's edges.
fn assert_no_cracks_around(world: &World, position: DVec2) {
    let selector = LodSelector {
        position,
        lod_height: 0.0,
        view_distance: 7000.0,
        lod_distance_ratio: 1.8,
        max_level: 7,
    };
    let drawn = selector.chunks_to_draw(|_| true);
    assert_eq!(drawn.keys().map(|key| key.level).max(), Some(7));
    let chunks: Vec<_> = drawn
        .iter()
        .map(|(&key, &seams)| (key, seams, Chunk::build(world, key, Quality::Low)))
        .collect();
    let is_on_border = |at: u16| {
        [usize::from(at) % VERTICES_PER_SIDE, usize::from(at) / VERTICES_PER_SIDE]
            .iter()
            .any(|step| step % CELLS_PER_SIDE == 0)
    };
    let border_edges: Vec<_> = sewing::chunk_triangles(|_| true)
        .into_iter()
        .flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)])
        .filter(|&(from, to)| is_on_border(from) && is_on_border(to))
        .collect();
    for trial in 0..3 {
        // A directed edge is closed by the same edge running the other way.
        let mut open_edges = HashMap::new();
        for (key, seams, chunk) in &chunks {
            let distance_morph = |at: DVec2| {
                Seed(trial)
                    .with(key.level.into())
                    .at(at.as_i64vec2())
                    .between(-0.5, 1.5)
                    .clamp(0.0, 1.0)
            };
            let vertices = morphed_positions(*key, &chunk.ground, *seams, distance_morph);
            for &(from, to) in &border_edges {
                let [from, to] =
                    [from, to].map(|at| vertices[usize::from(at)].to_array().map(f64::to_bits));
                *open_edges.entry((from, to)).or_insert(0) += 1;
                *open_edges.entry((to, from)).or_insert(0) -= 1;
            }
        }
        for ((from, _), _) in open_edges.into_iter().filter(|&(_, count)| count != 0) {
            let from = DVec3::from(from.map(f64::from_bits));
            assert!(from.xz().distance(position) >= selector.view_distance, "a crack at {from}");
        }
    }
}

#[test]
fn neighbours_share_their_normals_at_negative_coordinates() {
    let world = earth(2);
    for level in [0, 3, 6] {
        let west = ChunkKey { level, cell: I64Vec2::new(-1, -2) };
        let [west, east] = [west, west.neighbour(I64Vec2::X)]
            .map(|key| Chunk::build(&world, key, Quality::Medium).map);
        for (west, east) in west.texels.chunks(west.side).zip(east.texels.chunks(east.side)) {
            assert_eq!(west.last(), east.first());
        }
    }
}

#[test]
fn a_fully_morphed_chunk_is_its_parent() {
    let world = earth(2);
    for level in [0, 1, 4] {
        let key = ChunkKey { level, cell: I64Vec2::new(-6, 4) };
        let [child, parent] =
            [key, key.parent()].map(|key| Chunk::build(&world, key, Quality::Medium));
        let spacing = key.parent().size() as f32 / CELLS_PER_SIDE as f32;
        for &target in &child.ground.targets {
            let corners = sewing::triangle_at(target.xz() / spacing);
            let on_parent: Vec3 =
                corners.iter().map(|&(at, weight)| parent.ground.positions[at] * weight).sum();
            assert!(on_parent.distance(target) < 1e-3);
        }
        let side = child.parent_map.side;
        for (own, parents) in
            child.parent_map.texels.chunks(side).zip(parent.map.texels.chunks(parent.map.side))
        {
            assert_eq!(own, &parents[..side]);
        }
    }
}

#[test]
fn the_finest_chunks_hold_what_a_probe_finds() {
    let world = earth(1);
    let key =
        ChunkKey::containing(world.find(SearchKind::River, DVec2::ZERO, 1)[0].ground_position(), 0);
    let chunk = Chunk::build(&world, key, Quality::Medium);
    assert_eq!(chunk.ground.positions[1].x, 1.0);
    assert!(chunk.water.is_some());
    for vertex in chunk.ground.positions.iter().step_by(5) {
        let position = key.north_west() + vertex.xz().as_dvec2();
        let probe = world.probe(position);
        let sample = chunk.height_field.sample_at(position);
        assert_eq!((vertex.y, sample.height), (probe.height, probe.height));
        assert!((sample.surface_height() - probe.water.unwrap_or(probe.height)).abs() < 0.05);
    }
}
