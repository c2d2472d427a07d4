//! A two-wheeled cart with a load of hay and sacks: its model, and how it rolls.

use std::f32::consts::TAU;

use glam::{Affine3A, DVec2, Quat, Vec3, Vec3Swizzles, vec3};

use super::{JointedMesh, Motion, hinged, jointed_mesh::Dye, placement};
use crate::world::life::Actor;

const BED: usize = 0;
const WHEELS: usize = 1;
// In metres.
const WHEEL_RADIUS: f32 = 0.62;
const HALF_TRACK: f32 = 0.78;
/// How far ahead of the axle the shafts end, at the horse's shoulders.
const SHAFT_LENGTH: f32 = 3.3;
const WOOD: Dye = Dye::Fixed(0x7a6244);
const DARK_WOOD: Dye = Dye::Fixed(0x4a3a2c);

pub(super) fn mesh() -> JointedMesh {
    let mut mesh = JointedMesh::default();
    mesh.add(BED, WOOD, |mesh, wood| {
        mesh.add_box(vec3(-0.64, 0.72, -1.05), vec3(0.64, 0.8, 1.1), wood);
        for side in [-0.64, 0.64] {
            for rail in [0.95, 1.2] {
                mesh.add_box(
                    vec3(side - 0.02, rail, -1.05),
                    vec3(side + 0.02, rail + 0.11, 1.1),
                    wood,
                );
            }
            for z in [-1.0, -0.3, 0.4, 1.05] {
                mesh.add_box(
                    vec3(side - 0.035, 0.75, z - 0.03),
                    vec3(side + 0.035, 1.38, z + 0.03),
                    wood,
                );
            }
            mesh.add_tube(
                &[
                    (vec3(0.8 * side, 0.76, 0.9), 0.04),
                    (vec3(0.58 * side, 1.15, SHAFT_LENGTH), 0.028),
                ],
                5,
                wood,
            );
        }
    });
    mesh.add_ellipsoid(BED, Dye::Fixed(0xa8935a), vec3(0.0, 1.25, 0.3), vec3(0.62, 0.55, 0.82));
    for x in [-0.3, 0.28] {
        mesh.add_ellipsoid(BED, Dye::Fixed(0xb5a482), vec3(x, 1.05, -0.75), vec3(0.27, 0.32, 0.25));
    }
    mesh.add(WHEELS, DARK_WOOD, |mesh, wood| {
        let hubs = [-HALF_TRACK, HALF_TRACK].map(|x| vec3(x, WHEEL_RADIUS, 0.0));
        mesh.add_capped_tube(&hubs.map(|hub| (hub, 0.07)), 6, wood);
        for hub in hubs {
            let on_rim = |step: usize| {
                let (sine, cosine) = (TAU * step as f32 / 20.0).sin_cos();
                hub + vec3(0.0, cosine, sine) * (WHEEL_RADIUS - 0.04)
            };
            mesh.add_tube(&(0..=20).map(|step| (on_rim(step), 0.04)).collect::<Vec<_>>(), 5, wood);
            for spoke in 0..10 {
                mesh.add_tube(&[(hub, 0.025), (on_rim(2 * spoke), 0.018)], 4, wood);
            }
        }
    });
    mesh.bake_occlusion()
}

/// It tilts to keep both wheels on the ground and its shafts at the horse, and its wheels turn as it goes.
pub(super) fn pose(motion: &Motion, actor: &Actor, floor: &dyn Fn(DVec2) -> f32) -> [Affine3A; 2] {
    let forward = actor.forward();
    let rise = |offset: glam::Vec2| {
        floor(actor.position.xz() + offset.as_dvec2()) - actor.position.y as f32
    };
    let [left, right] = [-1.0, 1.0].map(|side| rise(forward.perp() * side * HALF_TRACK));
    let middle = left.midpoint(right);
    let pitch = (rise(forward * SHAFT_LENGTH) - middle).atan2(SHAFT_LENGTH);
    let tilt = Quat::from_rotation_x(-pitch)
        * Quat::from_rotation_z((left - right).atan2(2.0 * HALF_TRACK));
    let bed = placement(actor) * Affine3A::from_rotation_translation(tilt, Vec3::Y * middle);
    [
        bed,
        bed * hinged(
            Vec3::Y * WHEEL_RADIUS,
            Quat::from_rotation_x(motion.travelled / WHEEL_RADIUS),
        ),
    ]
}
