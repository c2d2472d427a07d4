//! The skeleton of a four-legged animal, and how it is posed.

use std::f32::consts::TAU;

use glam::{Affine3A, DVec2, Quat, Vec2, Vec3, Vec3Swizzles, vec3};

use super::{
    Motion,
    gait::{self, Gait, Stance},
    hinged, placement,
};
use crate::{noise::curve::smoothstep, world::life::Actor};

pub(super) const BODY: usize = 0;
pub(super) const NECK: usize = 1;
pub(super) const HEAD: usize = 2;
pub(super) const TAIL: usize = 3;
/// Each leg has an upper and a lower bone. They are in the order left fore, right fore, left hind, right hind.
pub(super) const FIRST_LEG: usize = 4;
const BONES: usize = FIRST_LEG + 8;

/// Lengths are in metres, and angles in radians above level.
#[derive(Clone)]
pub(super) struct Anatomy {
    /// The height of the body's axis, and the body's radius.
    pub height: f32,
    pub girth: f32,
    /// The Z of the forelegs and the hind legs, and half the distance between a pair.
    pub fore: f32,
    pub hind: f32,
    pub track: f32,
    /// The length and the angle of the neck, and of the head.
    pub neck: Vec2,
    pub head: Vec2,
    pub slow: Footfall,
    pub fast: Footfall,
}

/// The order in which feet fall.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Footfall {
    /// One at a time.
    Walk,
    /// Diagonal pairs.
    Trot,
    /// Both legs of one side together.
    Pace,
    Gallop,
    /// The forelegs together, and then the hind legs.
    Bound,
}

impl Anatomy {
    /// The hip or shoulder, the knee or hock, and the foot of a leg at rest.
    pub fn leg(&self, index: usize) -> [Vec3; 3] {
        let is_fore = index < 2;
        let foot = vec3(
            self.track * [1.0, -1.0][index % 2],
            0.0,
            if is_fore { self.fore } else { self.hind },
        );
        let bend = if is_fore { vec3(0.0, 0.42, 0.035) } else { vec3(0.0, 0.44, -0.13) };
        [foot.with_y(self.height), foot + bend * self.height, foot]
    }

    /// The root of the neck, the poll and the muzzle at rest.
    pub fn neck_joints(&self) -> [Vec3; 3] {
        let along = |Vec2 { x: length, y: angle }| vec3(0.0, angle.sin(), angle.cos()) * length;
        let root = vec3(0.0, self.height + 0.2 * self.girth, self.fore + 0.15 * self.girth);
        [root, root + along(self.neck), root + along(self.neck) + along(self.head)]
    }

    pub fn tail_root(&self) -> Vec3 {
        vec3(0.0, self.height + 0.6 * self.girth, self.hind - 0.7 * self.girth)
    }

    /// Its way of moving at a speed in metres a second, as if it were of its usual size.
    fn gait(&self, speed: f32) -> (Footfall, Gait) {
        // Animals change gait at about the same Froude number (Alexander 1984).
        let is_fast = speed * speed > 0.4 * 9.8 * self.height;
        let footfall = if is_fast { self.fast } else { self.slow };
        let beats = match footfall {
            Footfall::Walk => [0.25, 0.75, 0.0, 0.5],
            Footfall::Trot => [0.0, 0.5, 0.5, 0.0],
            Footfall::Pace => [0.04, 0.54, 0.0, 0.5],
            Footfall::Gallop => [0.42, 0.56, 0.0, 0.13],
            Footfall::Bound => [0.45, 0.5, 0.0, 0.02],
        };
        let is_leaping = is_fast || footfall == Footfall::Bound;
        let stride = if is_leaping {
            (1.1 * self.height + 0.26 * speed).max(0.45)
        } else {
            (0.72 + 0.22 * speed) * self.height
        };
        // However long the stride, a planted foot sweeps no further than its leg can reach.
        let duty = (0.72 * self.height / stride).min(0.66);
        (
            footfall,
            Gait { beats, duty, stride, lift: self.height * if is_leaping { 0.3 } else { 0.1 } },
        )
    }
}

pub(super) fn pose(
    anatomy: &Anatomy,
    motion: &mut Motion,
    actor: &Actor,
    floor: &dyn Fn(DVec2) -> f32,
    seconds: f32,
) -> [Affine3A; BONES] {
    let legs = [0, 1, 2, 3].map(|index| anatomy.leg(index));
    let (footfall, gait) = anatomy.gait(actor.speed / actor.scale);
    let stance = Stance { actor, homes: &legs.map(|[.., foot]| foot), gait, floor };
    motion.feet.advance(&stance, motion.last.map(|(position, _)| position), seconds);
    let placement = placement(actor);
    let to_model = placement.inverse();

    let body = body_pose(anatomy, motion, actor, floor, footfall);
    let mut bones = [body; BONES];
    let [neck_root, poll, _] = anatomy.neck_joints();
    let (neck_drop, head_drop) = grazing_angles(anatomy);
    let grazing = smoothstep(0.0, 1.0, motion.working);
    let stretched = 0.4 * smoothstep(2.0, 6.0, actor.speed) * anatomy.neck.y.max(0.0);
    let nod = 0.05 * (2.0 * TAU * motion.feet.phase).sin() * actor.speed.min(1.0)
        + 0.02 * motion.wave(0.9) * grazing;
    let turn =
        motion.head_turn + 0.2 * motion.wave(0.07) + 0.25 * motion.turn_rate.clamp(-1.0, 1.0);
    bones[NECK] = body
        * hinged(
            neck_root,
            Quat::from_rotation_y(0.5 * turn)
                * Quat::from_rotation_x(grazing * neck_drop + stretched + nod),
        );
    bones[HEAD] = bones[NECK]
        * hinged(
            poll,
            Quat::from_rotation_y(0.5 * turn * (1.0 - grazing))
                * Quat::from_rotation_x(grazing * head_drop - stretched),
        );
    let swish = 0.35 * motion.wave(0.8) * motion.wave(0.11).max(0.0);
    bones[TAIL] = body
        * hinged(
            anatomy.tail_root(),
            Quat::from_rotation_z(swish)
                * Quat::from_rotation_x(0.8 * smoothstep(2.0, 7.0, actor.speed)),
        );

    for (index, rest) in legs.into_iter().enumerate() {
        let foot = to_model.transform_point3(motion.feet.offset(index, actor));
        // The shoulder or hip swings with its leg, and gives where the ground is lower.
        let mut root = body.transform_point3(rest[0]);
        root.z += (0.2 * (foot.z - root.z)).clamp(-0.4 * anatomy.girth, 0.4 * anatomy.girth);
        root.y -= (root.distance(foot) - anatomy.height).clamp(0.0, 0.4 * anatomy.girth);
        let bend = if index < 2 { Vec3::Z } else { Vec3::NEG_Z };
        let first = FIRST_LEG + 2 * index;
        [bones[first], bones[first + 1]] = gait::reach(rest, root, foot, bend);
    }
    bones.map(|bone| placement * bone)
}

/// Tilts the body to the ground under it, lowers it to rest, and rocks it with the gait.
fn body_pose(
    anatomy: &Anatomy,
    motion: &Motion,
    actor: &Actor,
    floor: &dyn Fn(DVec2) -> f32,
    footfall: Footfall,
) -> Affine3A {
    let [fore, hind] = [anatomy.fore, anatomy.hind].map(|z| {
        let under = actor.position.xz() + (actor.forward() * z * actor.scale).as_dvec2();
        (floor(under) - actor.position.y as f32) / actor.scale
    });
    let slope = (fore - hind).atan2(anatomy.fore - anatomy.hind);
    let cycle = TAU * motion.feet.phase;
    let vigour = smoothstep(0.1, 0.7, actor.speed);
    let (rise, pitch, roll) = match footfall {
        Footfall::Walk => (0.012 * (2.0 * cycle).sin() - 0.02, 0.0, 0.015 * cycle.sin()),
        Footfall::Trot => (0.035 * (2.0 * cycle - 1.0).sin() - 0.04, 0.0, 0.0),
        Footfall::Pace => (0.015 * (2.0 * cycle).sin() - 0.025, 0.0, 0.05 * cycle.sin()),
        Footfall::Gallop => (0.07 * (cycle - 2.2).sin() - 0.04, -0.11 * (cycle + 1.2).sin(), 0.0),
        Footfall::Bound => (0.2 * (cycle - 1.4).sin() + 0.08, -0.22 * (cycle + 1.2).sin(), 0.0),
    };
    let lowering = smoothstep(0.0, 1.0, motion.resting) * (anatomy.height - 0.95 * anatomy.girth);
    let breath = 0.003 * motion.wave(0.3);
    let lift = 0.5 * (fore + hind) + anatomy.height * (vigour * rise + breath) - lowering;
    let tilt = Quat::from_rotation_x(vigour * pitch - slope + 0.05 * motion.working)
        * Quat::from_rotation_z(vigour * roll);
    Affine3A::from_translation(Vec3::Y * lift) * hinged(Vec3::Y * anatomy.height, tilt)
}

/// How far the neck and then the head turn down, in radians, to bring the muzzle to the grass.
fn grazing_angles(anatomy: &Anatomy) -> (f32, f32) {
    /// The angle of a grazing head.
    const HEAD_ANGLE: f32 = -1.25;
    let [root, ..] = anatomy.neck_joints();
    let poll_height = 0.1 - anatomy.head.x * HEAD_ANGLE.sin();
    let neck_angle = ((poll_height - root.y) / anatomy.neck.x).clamp(-0.87, 0.0).asin();
    let neck_drop = anatomy.neck.y - neck_angle;
    (neck_drop, anatomy.head.y - HEAD_ANGLE - neck_drop)
}
