//! Birds, bats and insects: their models, and how they flap and bank.

use std::f32::consts::TAU;

use glam::{Affine3A, Quat, Vec3, vec3};

use super::{JointedMesh, Motion, hinged, jointed_mesh::Dye, placement};
use crate::{
    noise::curve::{lerp, smoothstep},
    recipe::Animal,
    world::life::Actor,
};

const BODY: usize = 0;
/// The inner bone of the wing on +X and of that on −X. Each one's outer bone follows it.
pub(super) const WINGS: [usize; 2] = [1, 3];
/// How far out along a wing its wrist is, as a share of its length.
pub(super) const WRIST: f32 = 0.45;

#[derive(Clone)]
pub(super) struct Anatomy {
    /// From the middle to the tip of a wing, in metres.
    pub half_span: f32,
    /// How many times a second it flaps, and how far up and down, in radians.
    hertz: f32,
    stroke: [f32; 2],
    /// Whether it is a light that blinks.
    blinks: bool,
}

impl Anatomy {
    pub fn of(animal: Animal) -> Self {
        let (half_span, hertz, stroke) = match animal {
            Animal::Eagle => (1.15, 2.2, [0.55, -0.4]),
            Animal::Gull => (0.68, 2.9, [0.65, -0.45]),
            Animal::Bat => (0.2, 7.0, [0.9, -0.8]),
            Animal::Butterfly => (0.06, 6.5, [1.35, -0.2]),
            Animal::Firefly => (0.02, 0.0, [0.0; 2]),
            _ => (0.21, 7.5, [0.85, -0.75]),
        };
        Self { half_span, hertz, stroke, blinks: animal == Animal::Firefly }
    }
}

pub(super) fn mesh(animal: Animal) -> JointedMesh {
    let span = Anatomy::of(animal).half_span;
    let mut mesh = JointedMesh::default();
    if animal == Animal::Firefly {
        mesh.add_ellipsoid(BODY, Dye::Coat, Vec3::ZERO, Vec3::splat(span));
        for vertex in &mut mesh.mesh.vertices {
            (vertex.material.is_emissive, vertex.material.is_aflame) = (true, true);
        }
        return mesh;
    }
    // The outlines of the inner wing, the outer wing and its tip, as how far out and how far forward each
    // corner is, in half spans.
    type Outline = &'static [(f32, f32)];
    let (inner, outer, tip): (Outline, Outline, Outline) = match animal {
        Animal::Eagle => (
            &[(0.0, 0.15), (WRIST, 0.2), (WRIST, -0.2), (0.0, -0.17)],
            &[(WRIST, 0.2), (0.78, 0.17), (0.76, -0.14), (WRIST, -0.2)],
            &[],
        ),
        Animal::Bat => (
            &[(0.0, 0.15), (WRIST, 0.32), (WRIST, -0.14), (0.0, -0.3)],
            &[(WRIST, 0.32), (1.0, -0.02), (0.7, -0.06), (WRIST, -0.22)],
            &[],
        ),
        Animal::Butterfly => (
            &[(0.0, 0.0), (0.62, -0.1), (0.64, -0.5), (0.3, -0.68), (0.0, -0.25)],
            &[(0.0, 0.14), (0.45, 0.52), (0.8, 0.58), (0.7, -0.08), (0.0, -0.02)],
            &[(0.8, 0.58), (1.0, 0.5), (0.84, 0.0), (0.7, -0.08)],
        ),
        Animal::Gull => (
            &[(0.0, 0.1), (WRIST, 0.17), (WRIST, -0.07), (0.0, -0.12)],
            &[(WRIST, 0.17), (0.8, 0.05), (0.78, -0.1), (WRIST, -0.07)],
            &[(0.8, 0.05), (1.0, -0.13), (0.78, -0.1)],
        ),
        _ => (
            &[(0.0, 0.2), (WRIST, 0.25), (WRIST, -0.17), (0.0, -0.17)],
            &[(WRIST, 0.25), (1.0, -0.18), (WRIST, -0.17)],
            &[],
        ),
    };
    let wing = if matches!(animal, Animal::Gull | Animal::Bat) { Dye::Trim } else { Dye::Coat };
    for (bone, side) in WINGS.into_iter().zip([1.0, -1.0]) {
        let mut add = |bone, dye, outline: &[(f32, f32)]| {
            let corners: Vec<_> =
                outline.iter().map(|&(out, ahead)| vec3(side * out, 0.0, ahead) * span).collect();
            if !corners.is_empty() {
                mesh.add_sheet(bone, dye, &corners);
            }
        };
        let outer_bone = bone + usize::from(animal != Animal::Butterfly);
        add(bone, wing, inner);
        add(outer_bone, wing, outer);
        add(outer_bone, if animal == Animal::Gull { Dye::Fixed(0x2c2c30) } else { Dye::Trim }, tip);
        // An eagle's flight feathers spread like fingers.
        for finger in (0..5).filter(|_| animal == Animal::Eagle).map(|finger| finger as f32) {
            let root = 0.17 - 0.062 * finger;
            add(
                outer_bone,
                wing,
                &[
                    (0.76, root),
                    (1.0 - 0.012 * finger * finger, 1.3 * root - 0.04),
                    (0.76, root - 0.065),
                ],
            );
        }
    }
    add_body(&mut mesh, animal, span);
    mesh
}

fn add_body(mesh: &mut JointedMesh, animal: Animal, span: f32) {
    // Half its length, and its radius, in metres.
    let (length, radius) = match animal {
        Animal::Butterfly => (0.3 * span, 0.055 * span),
        Animal::Starling => (0.36 * span, 0.14 * span),
        Animal::Bat => (0.2 * span, 0.11 * span),
        _ => (0.26 * span, 0.085 * span),
    };
    let at = |ahead: f32| Vec3::Z * ahead * length;
    let dye = if animal == Animal::Butterfly { Dye::Fixed(0x2a2420) } else { Dye::Coat };
    mesh.add_limb(
        BODY,
        dye,
        &[(at(-0.9), 0.4 * radius), (at(0.1), radius), (at(0.6), 0.8 * radius)],
        1.0,
    );
    let head = if animal == Animal::Eagle { Dye::Trim } else { dye };
    mesh.add_ellipsoid(BODY, head, at(0.95), Vec3::splat(0.62 * radius));
    if !matches!(animal, Animal::Butterfly | Animal::Bat) {
        mesh.add_limb(
            BODY,
            Dye::Fixed(0xc9a040),
            &[(at(1.05), 0.3 * radius), (at(1.35), 0.06 * radius)],
            1.0,
        );
        let fan = Vec3::X * radius * if animal == Animal::Eagle { 1.7 } else { 1.1 };
        mesh.add_sheet(
            BODY,
            Dye::Coat,
            &[at(-0.6) + 0.4 * fan, at(-1.6) + fan, at(-1.7), at(-1.6) - fan, at(-0.6) - 0.4 * fan],
        );
    }
}

pub(super) fn pose(anatomy: &Anatomy, motion: &Motion, actor: &Actor) -> [Affine3A; 5] {
    let Anatomy { half_span, hertz, stroke: [up, down], blinks } = *anatomy;
    if blinks {
        let glow = smoothstep(-0.3, 0.5, motion.wave(0.35));
        return [placement(actor) * Affine3A::from_scale(Vec3::splat(glow.max(0.01))); 5];
    }
    let beat = |lag: f32| (TAU * (hertz * motion.clock - lag)).sin();
    let flapping = 1.0 - motion.gliding;
    let raised = lerp(0.14, lerp(down, up, 0.5 + 0.5 * beat(0.0)), flapping);
    let bent = lerp(-0.14, 0.45 * beat(0.22) - 0.1, flapping);
    // It banks so that its lift balances the turn.
    let bank = (motion.turn_rate * actor.speed / 9.8).atan().clamp(-0.9, 0.9);
    let climb = motion.climb_rate.atan2(actor.speed.max(1.0));
    let bob = -0.06 * half_span * beat(0.0) * flapping;
    let body = placement(actor)
        * Affine3A::from_rotation_translation(
            Quat::from_rotation_x(-climb) * Quat::from_rotation_z(-bank),
            Vec3::Y * bob,
        );
    let mut bones = [body; 5];
    for (bone, side) in WINGS.into_iter().zip([1.0, -1.0]) {
        bones[bone] = body * Affine3A::from_rotation_z(side * raised);
        bones[bone + 1] = bones[bone]
            * hinged(Vec3::X * side * WRIST * half_span, Quat::from_rotation_z(side * bent));
    }
    bones
}
