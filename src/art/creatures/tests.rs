//! Tests of the creatures' models, and of their feet.

use glam::Vec3Swizzles;

use super::*;
use crate::recipe::Recipe;
use crate::{io::gltf::tests::TestModel, noise::Seed, world::life::Activity};

const FRAME: f32 = 1.0 / 60.0;

/// A hillside that rises along both axes, far from the origin.
fn hillside(position: DVec2) -> Option<f32> {
    Some((0.2 * (position.y - 1e9) + 0.1 * position.x) as f32)
}

fn actor(body: Body, speed: f32) -> Actor {
    Actor {
        body,
        seed: Seed(5),
        scale: 1.0,
        position: DVec3::Z * 1e9,
        heading: 0.3,
        speed,
        activity: Activity::Idle,
        gaze: None,
        is_on_deck: false,
        presence: 1.0,
    }
}

/// The poses of an actor that goes round a bend for three seconds, each with where it then was.
fn poses(library: &CreatureLibrary, mut actor: Actor) -> Vec<(DVec3, Vec<Affine3A>)> {
    let mut figure = library.figure(&actor);
    let frames = (0..180).map(|_| {
        actor.heading += 0.3 * FRAME;
        let next = actor.position.xz() + (actor.forward() * actor.speed * FRAME).as_dvec2();
        actor.position = DVec3::new(next.x, hillside(next).unwrap().into(), next.y);
        let mut bones = Vec::new();
        figure.pose(library, &actor, &hillside, FRAME, &mut bones);
        (actor.position, bones)
    });
    frames.collect()
}

#[test]
fn every_model_is_sound_and_has_a_bone_for_each_vertex() {
    let library = CreatureLibrary::new(&Recipe::default().wildlife);
    let animals = Animal::ALL.iter().map(|&animal| Body::Animal(animal, None));
    for body in animals.chain([Body::Cart, Body::Person(Tool::Hoe), Body::Person(Tool::Bucket)]) {
        let actor = actor(body, 1.0);
        let JointedMesh { mesh, joints } = &library.models[library.figure(&actor).model].mesh;
        let (_, bones) = poses(&library, actor).pop().unwrap();
        assert!(bones.len() <= MAX_BONES && bones.iter().all(Affine3A::is_finite), "{body:?}");
        assert!(joints.len() == mesh.vertices.len() && mesh.triangles.len() < 5000, "{body:?}");
        assert!(
            joints.iter().all(|joint| usize::from(joint[0].max(joint[1])) < bones.len()),
            "{body:?}"
        );
        assert!(
            mesh.vertices.iter().all(|at| at.position.is_finite() && at.normal.is_normalized()),
            "{body:?}"
        );
    }
}

#[test]
fn a_foot_on_the_ground_does_not_slide_and_none_floats_or_sinks() {
    let library = CreatureLibrary::new(&Recipe::default().wildlife);
    let beasts = Animal::ALL.iter().filter_map(|&animal| {
        let foot = beasts::anatomy(animal)?.leg(0)[2];
        Some((Body::Animal(animal, None), quadruped::FIRST_LEG + 1, foot, 0.0, [0.7, 6.0]))
    });
    let ankle = person::leg(1.0)[2];
    for (body, bone, joint, sole, speeds) in beasts.chain([(
        Body::Person(Tool::Nothing),
        person::LEGS[0] + 1,
        ankle,
        ankle.y,
        [0.8, 1.5],
    )]) {
        for speed in speeds {
            let feet: Vec<_> = poses(&library, actor(body, speed))
                .iter()
                .map(|(at, bones)| at + bones[bone].transform_point3(joint).as_dvec3())
                .collect();
            let clearance = |foot: DVec3| foot.y as f32 - hillside(foot.xz()).unwrap() - sole;
            let planted: Vec<_> = feet
                .windows(2)
                .filter(|pair| pair.iter().all(|&foot| clearance(foot).abs() < 0.002))
                .collect();
            assert!(
                planted.len() > 3,
                "{body:?} at {speed} m/s is planted for {} frames",
                planted.len()
            );
            // The last frame of a swing may end this near the ground.
            let sliding = planted.iter().filter(|pair| pair[0].distance(pair[1]) > 1e-3).count();
            assert!(
                8 * sliding <= planted.len(),
                "{body:?} at {speed} m/s slides in {sliding} of {}",
                planted.len()
            );
            assert!(
                feet.iter().all(|&foot| (-0.01..0.5).contains(&clearance(foot))),
                "{body:?} at {speed} m/s"
            );
        }
    }
}

#[test]
fn a_users_model_takes_the_size_and_the_legs_of_its_animal() {
    let (_folder, path) = TestModel::triangle().write();
    let recipe = Recipe::from_ron(&format!(
        "(wildlife: [(animal: Horse, file: {path:?}), (file: \"none.glb\")])"
    ))
    .unwrap();
    let library = CreatureLibrary::new(&recipe.wildlife);
    let [own, usual] = [Some(0), None].map(|rule| {
        &library.models[library.figure(&actor(Body::Animal(Animal::Horse, rule), 0.0)).model].mesh
    });
    assert!(own.mesh.vertices.len() == 3 && (own.mesh.top() - usual.mesh.top()).abs() < 0.1);
    assert!(own.joints.iter().any(|joint| usize::from(joint[1]) >= quadruped::FIRST_LEG));
    assert!(library.errors.len() == 1 && library.errors[0].to_string().contains("none.glb"));
}
