//! Tests of a `.glb`: its ground and caves make one closed surface, and its colours are right.

use std::{collections::HashMap, path::Path};

use glam::{DVec2, Vec2, Vec3, Vec3Swizzles};
use serde_json::Value;

use crate::{
    Recipe, World,
    export::job::{ExportJob, PngLayer},
    world::SearchKind,
};

/// A world, and where `find cave` points in it.
fn world_with_cave() -> (World, DVec2) {
    let ron = "(erosion: (enabled: false), biomes: [(
        relief: (multiplier: 60, height_offset: 200), caves: (chance: 1, dripstones: 0))])";
    let world = World::new(Recipe::from_ron(ron).unwrap()).unwrap();
    let cave = world.find(SearchKind::Cave, DVec2::ZERO, 1)[0].ground_position();
    (world, cave)
}

fn glb_job(folder: &Path, centre: DVec2, span: f64) -> ExportJob {
    ExportJob {
        output: folder.join("land.glb"),
        centre,
        span,
        size: None,
        layer: PngLayer::default(),
        tiles: None,
        only_tile: None,
        height_range: None,
        is_bare: false,
    }
}

/// The triangles of the node called `name` in a `.glb` file.
fn triangles(file: &Path, name: &str) -> Vec<[Vec3; 3]> {
    let bytes = std::fs::read(file).unwrap();
    let model = gltf::Gltf::from_slice(&bytes).unwrap();
    let text: Value = serde_json::from_slice(&gltf::Glb::from_slice(&bytes).unwrap().json).unwrap();
    let node = model.nodes().find(|node| text["nodes"][node.index()]["name"] == name).unwrap();
    let primitive = node.mesh().unwrap().primitives().next().unwrap();
    let reader = primitive.reader(|_| model.blob.as_deref());
    let positions: Vec<_> = reader.read_positions().unwrap().map(Vec3::from).collect();
    let indices = reader.read_indices().unwrap().into_u32();
    let corners: Vec<_> = indices.map(|index| positions[index as usize]).collect();
    corners.as_chunks().0.to_vec()
}

/// The north-west and south-east corners of what some triangles cover.
fn bounding_corners(triangles: &[[Vec3; 3]]) -> [Vec2; 2] {
    let points = triangles.as_flattened().iter().map(|point| point.xz());
    [Vec2::min, Vec2::max].map(|pick| points.clone().reduce(pick).unwrap())
}

/// How many edges belong to only one triangle, other than those on the sides of the square.
fn count_open_edges(file: &Path) -> usize {
    let ground = triangles(file, "ground");
    let corners = bounding_corners(&ground);
    let is_on_side = |point: Vec3| corners.iter().any(|&corner| point.xz().cmpeq(corner).any());
    let mut edge_uses = HashMap::<_, u32>::new();
    for [a, b, c] in ground.into_iter().chain(triangles(file, "ground_caves")) {
        for ends in [[a, b], [b, c], [c, a]] {
            if !ends.into_iter().all(is_on_side) {
                // Adding zero turns −0 into 0, so that equal points have equal bits.
                let mut key = ends.map(|end| (end + 0.0).to_array().map(f32::to_bits));
                key.sort_unstable();
                *edge_uses.entry(key).or_default() += 1;
            }
        }
    }
    edge_uses.into_values().filter(|&uses| uses == 1).count()
}

#[test]
fn a_cave_mouth_meets_the_ground_wherever_the_square_lies() {
    let (world, cave) = world_with_cave();
    let folder = tempfile::tempdir().unwrap();
    let job = |centre, span| glb_job(folder.path(), centre, span);
    for job in [
        job(cave, 60.0),
        job(cave.round(), 61.0),
        job(cave.round(), 60.4),
        ExportJob { size: Some(61), ..job(cave, 60.0) },
        ExportJob { tiles: Some(3), only_tile: Some(glam::UVec2::ONE), ..job(cave, 200.0) },
    ] {
        let warnings = job.run(&world, &|_| ()).unwrap();
        assert_eq!(count_open_edges(&job.first_file()), 0, "{job:?}");
        assert!(warnings.len() == 1 && warnings[0].contains("whole metres"), "{warnings:?}");
    }
}

#[test]
fn a_snapped_square_keeps_its_origin_and_says_where_it_lies() {
    let (world, _) = world_with_cave();
    let folder = tempfile::tempdir().unwrap();
    let job = glb_job(folder.path(), DVec2::new(100.25, -7.75), 20.0);
    let warnings = job.run(&world, &|_| ()).unwrap();
    let expected = [Vec2::splat(-10.25), Vec2::splat(9.75)];
    assert_eq!(bounding_corners(&triangles(&job.output, "ground")), expected);
    assert!(warnings[0].contains("from 90,-18 to 110,2"), "{warnings:?}");

    // With no caves, there is no need to move it.
    let bare = ExportJob { is_bare: true, ..job };
    assert_eq!(bare.run(&world, &|_| ()).unwrap(), [""; 0]);
    assert_eq!(
        bounding_corners(&triangles(&bare.output, "ground")),
        [-10.0, 10.0].map(Vec2::splat)
    );
}

#[test]
fn a_warning_says_when_cave_mouths_are_closed() {
    let (world, cave) = world_with_cave();
    let folder = tempfile::tempdir().unwrap();
    let exact = glb_job(folder.path(), cave.round(), 60.0);
    assert_eq!(exact.run(&world, &|_| ()).unwrap(), [""; 0]);
    assert_eq!(count_open_edges(&exact.output), 0);

    let warnings = ExportJob { size: Some(31), ..exact }.run(&world, &|_| ()).unwrap();
    assert!(warnings.len() == 1 && warnings[0].contains("leave out --size"), "{warnings:?}");
}

#[test]
fn a_users_own_pictures_keep_their_colours() {
    let red = image::RgbaImage::from_pixel(8, 8, [255, 0, 0, 255].into());
    let (folder, model) =
        crate::io::gltf::tests::TestModel::with_picture(&red, image::ImageFormat::Png).write();
    let picture = folder.path().join("red.png");
    red.save(&picture).unwrap();
    let ron = format!(
        "(erosion: (enabled: false), textures: [(texture: Grass, file: {picture:?})],
        biomes: [(scatter: [(file: {model:?}, density: 200, sizes: (3, 3))])])"
    );
    let world = World::new(Recipe::from_ron(&ron).unwrap()).unwrap();
    let job = glb_job(folder.path(), DVec2::ZERO, 40.0);
    job.run(&world, &|_| ()).unwrap();

    let scene = crate::io::gltf::Scene::open(&job.output).unwrap();
    let (models, ground): (Vec<_>, Vec<_>) =
        scene.primitives.iter().partition(|part| part.material.picture.is_some());
    assert_eq!(scene.picture(0).unwrap().get_pixel(9, 9).0, [255, 0, 0, 255]);
    assert!(models[0].colours[0].abs_diff_eq(Vec3::ONE, 0.005), "{}", models[0].colours[0]);
    assert!(ground[0].colours[0].abs_diff_eq(Vec3::X, 0.005), "{}", ground[0].colours[0]);

    let colour_map = ExportJob {
        output: folder.path().join("colour.png"),
        layer: PngLayer::Colour,
        size: Some(3),
        ..job
    };
    colour_map.run(&world, &|_| ()).unwrap();
    assert_eq!(image::open(&colour_map.output).unwrap().into_rgb8().get_pixel(1, 1).0, [255, 0, 0]);
}
