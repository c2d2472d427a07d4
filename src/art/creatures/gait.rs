//! Plants feet on the ground in the rhythm of a gait, and bends legs to reach them.
//!
//! A foot is either planted, and then stays exactly where it is, or swinging to where it will be needed.

use std::f32::consts::PI;

use glam::{Affine3A, DVec2, DVec3, Mat3A, Quat, Vec3, Vec3Swizzles};

use crate::{noise::curve::smoothstep, world::life::Actor};

/// The longest step of the simulation, in seconds, and the most steps in a frame.
const MAX_STEP: f32 = 1.0 / 30.0;
const MAX_STEPS: f32 = 24.0;
/// How many times a second an actor steps as it shuffles its feet into place.
const SHUFFLE_RATE: f32 = 1.1;

/// A way of moving. Lengths are in metres.
#[derive(Clone, Copy)]
pub(super) struct Gait {
    /// The share of a cycle at which each foot lifts.
    pub beats: [f32; 4],
    /// The share of a cycle for which a foot is planted.
    pub duty: f32,
    /// The distance covered in a cycle.
    pub stride: f32,
    /// How high a foot is lifted.
    pub lift: f32,
}

#[derive(Clone, Copy, Default)]
struct Foot {
    position: DVec3,
    /// Where it lifted from, and how far through its swing it is.
    swing: Option<(DVec3, f32)>,
}

#[derive(Default)]
pub(super) struct Feet {
    feet: [Foot; 4],
    /// How far through its cycle the gait is, from 0 to 1.
    pub phase: f32,
}

/// What feet need to know for one frame.
pub(super) struct Stance<'a> {
    pub actor: &'a Actor,
    /// Where each foot stands at rest, in the model.
    pub homes: &'a [Vec3],
    pub gait: Gait,
    pub floor: &'a dyn Fn(DVec2) -> f32,
}

impl Feet {
    /// Moves the feet on by `seconds`, in which the actor came from `last`. With no `last`, they are put
    /// where they would be had it come straight on.
    pub fn advance(&mut self, stance: &Stance, last: Option<DVec3>, seconds: f32) {
        let here = stance.actor.position;
        let velocity = (stance.actor.forward() * stance.actor.speed).as_dvec2();
        let (start, seconds) = match last
            .filter(|last| seconds < MAX_STEPS * MAX_STEP && last.distance(here) < 10.0)
        {
            Some(last) => (last.xz(), seconds),
            None => {
                let seconds = MAX_STEPS * MAX_STEP * f32::from(stance.actor.speed > 0.0);
                let start = here.xz() - velocity * f64::from(seconds);
                self.phase = stance.actor.seed.with(25).unit();
                for (index, foot) in self.feet.iter_mut().enumerate().take(stance.homes.len()) {
                    *foot = Foot { position: stance.footing(index, start), swing: None };
                }
                (start, seconds)
            }
        };
        let steps = (seconds / MAX_STEP).ceil();
        for step in 1..=steps as usize {
            self.step(
                stance,
                start.lerp(here.xz(), step as f64 / f64::from(steps)),
                velocity,
                seconds / steps,
            );
        }
    }

    /// Where a foot is, measured from the actor's position.
    pub fn offset(&self, index: usize, actor: &Actor) -> Vec3 {
        (self.feet[index].position - actor.position).as_vec3()
    }

    /// How far through its swing a foot is, unless it is planted.
    pub fn swing(&self, index: usize) -> Option<f32> {
        self.feet[index].swing.map(|(_, share)| share)
    }

    fn step(&mut self, stance: &Stance, centre: DVec2, velocity: DVec2, seconds: f32) {
        let Gait { beats, duty, stride, lift } = stance.gait;
        let scale = stance.actor.scale;
        let strain = |index: usize, foot: &Foot| {
            foot.position.xz().distance(stance.home(index, centre)) as f32
        };
        let feet = &mut self.feet[..stance.homes.len()];
        let is_awry = feet
            .iter()
            .enumerate()
            .any(|(index, foot)| foot.swing.is_some() || strain(index, foot) > 0.07 * scale);
        let rate = (stance.actor.speed / (stride * scale)).max(SHUFFLE_RATE * f32::from(is_awry));
        let before = self.phase;
        self.phase = (self.phase + rate * seconds).fract();

        for (index, foot) in feet.iter_mut().enumerate() {
            let is_due = (beats[index] - before).rem_euclid(1.0) < rate * seconds
                && strain(index, foot) > 0.04 * scale;
            let is_overstretched = strain(index, foot) > (0.62 * duty * stride + 0.08) * scale;
            if foot.swing.is_none() && (is_due || is_overstretched) {
                foot.swing = Some((foot.position, 0.0));
            }
            let Some((from, share)) = foot.swing else { continue };
            let rate = rate.max(SHUFFLE_RATE);
            let share = (share + seconds * rate / (1.0 - duty)).min(1.0);
            // It lands as far ahead of its home as it will be behind it when it lifts again.
            let lead = ((1.0 - share) * (1.0 - duty) + 0.5 * duty) / rate;
            let target = stance.footing(index, centre + velocity * f64::from(lead));
            let eased = 0.5 * (share + smoothstep(0.0, 1.0, share));
            let height = lift * scale * (PI * share).sin().max(0.0);
            foot.position = from.lerp(target, eased.into()) + DVec3::Y * f64::from(height);
            foot.swing = (share < 1.0).then_some((from, share));
        }
    }
}

impl Stance<'_> {
    /// Where a foot would rest, along X and Z, with the actor at `centre`.
    fn home(&self, index: usize, centre: DVec2) -> DVec2 {
        let (home, forward) = (self.homes[index] * self.actor.scale, self.actor.forward());
        centre + (forward * home.z - forward.perp() * home.x).as_dvec2()
    }

    /// The same on the floor.
    fn footing(&self, index: usize, centre: DVec2) -> DVec3 {
        let home = self.home(index, centre);
        DVec3::new(home.x, (self.floor)(home).into(), home.y)
    }
}

/// The transforms of a limb's two bones that take its joints from `rest` to reach from `root` to `end`,
/// with the middle one toward `bend`: two-bone inverse kinematics. It stretches rather than fall short.
pub(super) fn reach(rest: [Vec3; 3], root: Vec3, end: Vec3, bend: Vec3) -> [Affine3A; 2] {
    let [upper, lower] = [rest[0].distance(rest[1]), rest[1].distance(rest[2])];
    let (along, distance) = (end - root).normalize_and_length();
    let distance = distance.max(1e-3);
    let stretch = (distance / (upper + lower)).max(1.0);
    let [upper, lower] = [upper * stretch, lower * stretch];
    let to_middle = ((distance * distance + upper * upper - lower * lower) / (2.0 * distance))
        .clamp(-upper, upper);
    let outward = bend.reject_from_normalized(along).normalize_or_zero();
    let middle = root
        + along * to_middle
        + outward * (upper * upper - to_middle * to_middle).max(0.0).sqrt();
    [segment([rest[0], rest[1]], [root, middle]), segment([rest[1], rest[2]], [middle, end])]
}

/// The transform that takes one line segment to another, and stretches only along it.
fn segment([from, to]: [Vec3; 2], [new_from, new_to]: [Vec3; 2]) -> Affine3A {
    let (along, length) = (to - from).normalize_and_length();
    let (new_along, new_length) = (new_to - new_from).normalize_and_length();
    let extra = along * (new_length / length - 1.0);
    let stretch = Mat3A::IDENTITY
        + Mat3A::from_cols(
            (extra * along.x).into(),
            (extra * along.y).into(),
            (extra * along.z).into(),
        );
    let matrix3 = Mat3A::from_quat(Quat::from_rotation_arc(along, new_along)) * stretch;
    Affine3A { matrix3, translation: (new_from - matrix3 * from).into() }
}
