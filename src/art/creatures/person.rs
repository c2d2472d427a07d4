//! A person's skeleton, and how it is posed. They are 1.74 m tall.

use std::f32::consts::{PI, TAU};

use glam::{Affine3A, DVec2, Quat, Vec3, vec3};

use super::{
    Motion,
    gait::{self, Gait, Stance},
    hinged, placement,
};
use crate::{
    noise::curve::smoothstep,
    world::life::{Actor, Tool},
};

pub(super) const HIPS: usize = 0;
pub(super) const CHEST: usize = 1;
pub(super) const HEAD: usize = 2;
/// The first bones of the limbs on the left (+X) and on the right. An arm has two bones, and a leg three.
pub(super) const ARMS: [usize; 2] = [3, 5];
pub(super) const LEGS: [usize; 2] = [7, 10];
/// It is modelled with its grip at the origin.
pub(super) const TOOL: usize = 13;
pub(super) const BONES: usize = 14;
pub(super) const SIDES: [f32; 2] = [1.0, -1.0];

pub(super) const WAIST: Vec3 = vec3(0.0, 1.02, 0.0);
pub(super) const NECK: Vec3 = vec3(0.0, 1.47, 0.0);
/// From the grip of a hoe to its blade, which lies along +Z, in metres.
pub(super) const HOE_LENGTH: f32 = 1.25;

/// The shoulder, the elbow and the hand on one side, at rest.
pub(super) fn arm(side: f32) -> [Vec3; 3] {
    [vec3(0.19 * side, 1.38, 0.0), vec3(0.235 * side, 1.1, -0.03), vec3(0.245 * side, 0.82, 0.04)]
}

/// The hip, the knee and the ankle on one side, at rest.
pub(super) fn leg(side: f32) -> [Vec3; 3] {
    [vec3(0.09 * side, 0.9, 0.0), vec3(0.095 * side, 0.49, 0.035), vec3(0.1 * side, 0.08, 0.0)]
}

pub(super) fn pose(
    tool: Tool,
    motion: &mut Motion,
    actor: &Actor,
    floor: &dyn Fn(DVec2) -> f32,
    seconds: f32,
) -> [Affine3A; BONES] {
    let stride = 0.75 + 0.36 * actor.speed;
    let gait = Gait { beats: [0.0, 0.5, 0.0, 0.0], duty: 0.58, stride, lift: 0.07 };
    let homes = SIDES.map(|side| vec3(0.105 * side, 0.0, 0.04 * side));
    motion.feet.advance(
        &Stance { actor, homes: &homes, gait, floor },
        motion.last.map(|(position, _)| position),
        seconds,
    );
    let placement = placement(actor);
    let to_model = placement.inverse();
    let feet = [0, 1].map(|index| to_model.transform_point3(motion.feet.offset(index, actor)));

    // How far the left foot is ahead of the right, which everything else swings against.
    let spread = feet[0].z - feet[1].z;
    let hoeing = motion.working * f32::from(tool == Tool::Hoe);
    let stroke = motion.wave(0.55);
    let sink = 0.11 * spread * spread + 0.05 * hoeing - feet[0].y.min(feet[1].y).min(0.0);
    let sway =
        0.018 * (TAU * motion.feet.phase).sin() * actor.speed.min(1.0) + 0.012 * motion.wave(0.09);
    let hips = Affine3A::from_translation(vec3(-sway, -sink, -0.08 * hoeing))
        * Affine3A::from_rotation_y(-0.14 * spread);
    let stoop = 0.04 * actor.speed + hoeing * (0.5 + 0.1 * stroke) + 0.008 * motion.wave(0.25);
    let chest = hips
        * hinged(
            WAIST,
            Quat::from_rotation_y(0.26 * spread + 0.3 * motion.head_turn)
                * Quat::from_rotation_x(stoop),
        );
    let glance = 0.7 * motion.head_turn
        + 0.25 * motion.wave(0.06) * f32::from(actor.gaze.is_none())
        - 0.12 * spread;
    let nod = 0.07 * motion.talking * motion.wave(0.7) - 0.4 * stoop;
    let mut bones = [hips; BONES];
    bones[CHEST] = chest;
    bones[HEAD] = chest * hinged(NECK, Quat::from_rotation_y(glance) * Quat::from_rotation_x(nod));

    let mut hands = SIDES.map(|side| {
        chest.transform_point3(arm(side)[2] + vec3(0.0, 0.06 * spread.abs(), -0.38 * side * spread))
    });
    let gesture = motion.talking * smoothstep(0.0, 0.5, motion.wave(0.14));
    hands[0] = hands[0]
        .lerp(vec3(0.2 + 0.06 * motion.wave(0.8), 1.12 + 0.04 * motion.wave(1.1), 0.3), gesture);
    bones[TOOL] = hold(tool, &mut hands, hoeing, stroke);
    for (index, side) in SIDES.into_iter().enumerate() {
        let shoulder = chest.transform_point3(arm(side)[0]);
        [bones[ARMS[index]], bones[ARMS[index] + 1]] =
            gait::reach(arm(side), shoulder, hands[index], vec3(0.35 * side, -0.2, -1.0));

        let rest = leg(side);
        let ankle = feet[index] + Vec3::Y * rest[2].y;
        let first = LEGS[index];
        [bones[first], bones[first + 1]] =
            gait::reach(rest, hips.transform_point3(rest[0]), ankle, Vec3::Z);
        // The toes trail as the foot lifts, and rise before it lands.
        let tilt =
            motion.feet.swing(index).map_or(0.0, |share| (PI * share).sin() * (0.8 - 1.2 * share));
        bones[first + 2] = Affine3A::from_translation(ankle - rest[2])
            * hinged(rest[2], Quat::from_rotation_y(0.12 * side) * Quat::from_rotation_x(tilt));
    }
    bones.map(|bone| placement * bone)
}

/// Moves the `hands` to hold a tool, and returns its transform. A hoe is shouldered unless it is in use.
fn hold(tool: Tool, hands: &mut [Vec3; 2], hoeing: f32, stroke: f32) -> Affine3A {
    if tool != Tool::Hoe {
        return Affine3A::from_translation(hands[1]);
    }
    let grip = vec3(-0.17, 1.16, 0.3).lerp(vec3(-0.12, 0.88, 0.1 + 0.1 * stroke), hoeing);
    let shouldered = vec3(0.0, 0.68, -0.73);
    let chopping = vec3(0.12, -0.6 + 0.2 * (-stroke).max(0.0), 0.78);
    let along = shouldered.lerp(chopping, hoeing).normalize_or(Vec3::Y);
    hands[1] = grip;
    hands[0] = hands[0].lerp(grip + along * 0.35, hoeing);
    Affine3A::from_rotation_translation(
        Quat::from_rotation_y(0.15 * hoeing) * Quat::from_rotation_x((-along.y).atan2(along.z)),
        grip,
    )
}
