//! Ducks and fish: their models, and how they move.

use std::f32::consts::TAU;

use glam::{Affine3A, Quat, Vec3, vec3};

use super::{JointedMesh, Motion, hinged, jointed_mesh::Dye, placement};
use crate::world::life::Actor;

const BODY: usize = 0;
/// A duck's head, or a fish's tail.
pub(super) const END: usize = 1;
const DUCK_NECK: Vec3 = vec3(0.0, 0.06, 0.13);

/// A duck whose waterline is at the origin.
pub(super) fn duck_mesh() -> JointedMesh {
    let mut mesh = JointedMesh::default();
    let body = [
        (vec3(0.0, 0.11, -0.24), 0.015),
        (vec3(0.0, 0.05, -0.13), 0.075),
        (vec3(0.0, 0.02, 0.0), 0.105),
        (vec3(0.0, 0.02, 0.1), 0.085),
    ];
    mesh.add_limb(BODY, Dye::Coat, &body, 1.05);
    for side in [-1.0, 1.0] {
        mesh.add_ellipsoid(
            BODY,
            Dye::Fixed(0x5a4a3a),
            vec3(0.06 * side, 0.075, -0.05),
            vec3(0.05, 0.045, 0.14),
        );
    }
    let head = vec3(0.0, 0.2, 0.16);
    mesh.add_limb(END, Dye::Trim, &[(DUCK_NECK, 0.04), (head, 0.03)], 1.0);
    mesh.add_ellipsoid(END, Dye::Trim, head, vec3(0.036, 0.04, 0.05));
    mesh.add_ellipsoid(
        END,
        Dye::Fixed(0xc99a34),
        head + vec3(0.0, -0.014, 0.065),
        vec3(0.02, 0.009, 0.04),
    );
    mesh.bake_occlusion()
}

/// It bobs, tips up to dabble, and tucks its head in to sleep.
pub(super) fn duck_pose(motion: &Motion, actor: &Actor) -> [Affine3A; 2] {
    let dabbling = motion.working * crate::noise::curve::smoothstep(0.2, 0.6, motion.wave(0.2));
    let tilt = Quat::from_rotation_x(1.35 * dabbling + 0.04 * motion.wave(0.7))
        * Quat::from_rotation_z(0.05 * motion.wave(0.53));
    let body = placement(actor)
        * Affine3A::from_rotation_translation(tilt, Vec3::Y * 0.008 * motion.wave(0.6));
    let nod = 0.15 * motion.wave(1.6) * actor.speed.min(1.0) + 0.6 * motion.working
        - 0.8 * motion.resting;
    [
        body,
        body * hinged(
            DUCK_NECK,
            Quat::from_rotation_y(0.5 * motion.wave(0.13)) * Quat::from_rotation_x(nod),
        ),
    ]
}

pub(super) fn fish_mesh() -> JointedMesh {
    let mut mesh = JointedMesh::default();
    let at = |ahead: f32, up: f32| vec3(0.0, up, ahead);
    mesh.add_limb(
        BODY,
        Dye::Coat,
        &[(at(0.0, 0.0), 0.046), (at(0.07, 0.0), 0.048), (at(0.14, 0.0), 0.026)],
        0.6,
    );
    mesh.add_limb(
        END,
        Dye::Coat,
        &[(at(0.0, 0.0), 0.045), (at(-0.08, 0.0), 0.03), (at(-0.15, 0.0), 0.012)],
        0.6,
    );
    for (vertex, joint) in mesh.mesh.vertices.iter().zip(&mut mesh.joints) {
        joint[3] += u8::from(vertex.normal.y < -0.1);
    }
    mesh.add_sheet(END, Dye::Coat, &[at(-0.14, 0.0), at(-0.23, 0.055), at(-0.23, -0.055)]);
    mesh.add_sheet(BODY, Dye::Coat, &[at(0.07, 0.04), at(0.02, 0.085), at(-0.01, 0.04)]);
    mesh.add_sheet(
        BODY,
        Dye::Trim,
        &[at(0.1, -0.02), vec3(0.07, -0.03, 0.04), vec3(-0.07, -0.03, 0.04)],
    );
    mesh.bake_occlusion()
}

/// Its tail beats once in about its own length.
pub(super) fn fish_pose(motion: &Motion, actor: &Actor) -> [Affine3A; 2] {
    let beat = (TAU * (motion.travelled / (0.3 * actor.scale) + 0.5 * motion.clock)).sin();
    let body = placement(actor) * Affine3A::from_rotation_y(-0.1 * beat);
    [body, body * Affine3A::from_rotation_y(0.5 * beat)]
}
