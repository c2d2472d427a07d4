//! Moves the player's capsule among the colliders, and finds the floor under it.

use std::time::Duration;

use avian3d::prelude::*;
use bevy::{math::DVec3, prelude::*};

use super::{CAPSULE_HEIGHT, GRAVITY, MIN_FLOOR_NORMAL_Y, Surroundings};
use crate::{
    game::player::{Gait, Player},
    terrain::TerrainLayer,
};

const CAPSULE_RADIUS: f32 = 0.28;
/// How far down a walker snaps to the floor, and how near it a fall ends.
const STEP_DOWN: f32 = 0.4;
const LANDING_DISTANCE: f32 = 0.05;

/// Where a sweep of the capsule ended.
pub(in crate::game::player) struct Contact {
    pub distance: f32,
    pub normal: Vec3,
}

impl Contact {
    pub(super) fn is_floor(&self) -> bool {
        self.normal.y >= MIN_FLOOR_NORMAL_Y
    }
}

fn capsule() -> Collider {
    Collider::capsule(CAPSULE_RADIUS, CAPSULE_HEIGHT - 2.0 * CAPSULE_RADIUS)
}

fn solid_layers() -> LayerMask {
    !LayerMask::from(TerrainLayer::Scenery)
}

/// The first thing that the capsule would touch if it moved `by` some offset from `feet`, in render space.
pub(in crate::game::player) fn sweep(
    slider: &MoveAndSlide,
    feet: Vec3,
    by: Vec3,
) -> Option<Contact> {
    sweep_layers(slider, feet, by, solid_layers())
}

fn sweep_layers(slider: &MoveAndSlide, feet: Vec3, by: Vec3, layers: LayerMask) -> Option<Contact> {
    let centre = feet + Vec3::Y * 0.5 * CAPSULE_HEIGHT;
    let skin = MoveAndSlideConfig::default().skin_width;
    let filter = SpatialQueryFilter::from_mask(layers);
    let hit = slider.cast_move(&capsule(), centre, Quat::IDENTITY, by, skin, &filter)?;
    Some(Contact { distance: hit.distance, normal: hit.normal1 })
}

impl Surroundings<'_, '_, '_> {
    /// As [`sweep`], from `feet` in world space.
    pub(super) fn sweep(&self, feet: DVec3, by: Vec3) -> Option<Contact> {
        sweep(self.slider, self.origin.to_rendered(feet), by)
    }

    /// The same against the land and its crags alone.
    pub(super) fn sweep_rock(&self, feet: DVec3, by: Vec3) -> Option<Contact> {
        sweep_layers(self.slider, self.origin.to_rendered(feet), by, TerrainLayer::Ground.into())
    }
}

/// Moves the capsule by the player's velocity, sliding along what it hits. Then snaps it down to any
/// floor within reach, which decides whether the player is grounded. Returns the normal of any wall that it met.
pub(super) fn move_and_land(
    player: &mut Player,
    feet: &mut DVec3,
    around: &Surroundings,
    seconds: f32,
) -> Option<Vec3> {
    let start = around.origin.to_rendered(*feet) + Vec3::Y * 0.5 * CAPSULE_HEIGHT;
    let is_grounded = player.is_on_ground();
    let is_falling = player.gait == Gait::Airborne && player.velocity.y <= 0.0;

    let mut wall = None;
    let mut has_met_floor = false;
    let moved = around.slider.move_and_slide(
        &capsule(),
        start,
        Quat::IDENTITY,
        player.velocity,
        Duration::from_secs_f32(seconds),
        &MoveAndSlideConfig::default(),
        &SpatialQueryFilter::from_mask(solid_layers()),
        |hit| {
            if hit.normal.y >= MIN_FLOOR_NORMAL_Y {
                has_met_floor = true;
            } else if let Ok(upright) = Dir3::new(hit.normal.with_y(0.0)) {
                wall = Some(**hit.normal);
                // What is too steep to walk up is a wall to a walker, not a ramp.
                if is_grounded {
                    *hit.normal = upright;
                }
            }
            MoveAndSlideHitResponse::Accept
        },
    );
    if !is_grounded || wall.is_some() {
        player.velocity = moved.projected_velocity;
    }
    let shift = moved.position - start;
    *feet += shift.as_dvec3();

    let has_crashed = wall.is_some() && player.velocity.xz().length() < 3.0;
    if player.gait == Gait::Gliding && (has_met_floor || has_crashed) {
        player.gait = Gait::Airborne;
    } else if is_grounded || is_falling {
        let reach = if is_grounded { STEP_DOWN } else { LANDING_DISTANCE };
        // A player who is wedged between two steep faces counts as standing, so as to be able to jump out.
        let is_wedged = is_falling && -shift.y < 0.05 * GRAVITY * seconds * seconds;
        let floor =
            around.sweep(*feet, Vec3::NEG_Y * reach).filter(|hit| hit.is_floor() || is_wedged);
        match floor {
            Some(floor) => {
                feet.y -= f64::from(floor.distance);
                player.floor_normal = if floor.is_floor() { floor.normal } else { Vec3::Y };
                player.gait = if is_grounded { player.gait } else { Gait::Grounded };
            }
            None => player.gait = Gait::Airborne,
        }
    }
    wall
}
