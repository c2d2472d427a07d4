//! The spring arm that holds the camera behind the player and out of the ground.

use avian3d::prelude::*;
use bevy::{math::DVec3, prelude::*};

use crate::{
    game::{
        Look,
        player::{Gait, Overview, Player, PlayerSpawned},
    },
    mesh::chunk::height_field::GroundSample,
    terrain::{Ground, Origin, TerrainLayer, Viewer, WorldPosition},
};

/// How far above the player's feet the arm starts, in metres.
const EYE_HEIGHT: f32 = 1.66;
/// How far the camera keeps from the ground, in metres: more than its near plane reaches.
const CLEARANCE: f32 = 0.3;
/// The arm's direction in the camera's space: back, and a little up and to the right, so that the
/// traveller does not hide the view.
const ARM_DIRECTION: Vec3 = Vec3::new(0.09, 0.11, 1.0);
/// How quickly the arm grows back after an obstacle, as an exponential rate per second.
const EXTEND_RATE: f32 = 5.0;

/// On the camera, while it follows the player. It shortens when something is in the way.
#[derive(Component)]
pub(crate) struct SpringArm {
    /// The length that the player has chosen, in metres.
    pub length: f32,
    pub is_first_person: bool,
    /// Its length in this frame, in metres, which an obstacle may shorten.
    pub current_length: f32,
    /// How far a photographer has moved its pivot from the traveller, in metres.
    pub offset: Vec3,
    /// Whether a photographer wants the traveller left out.
    pub is_traveller_hidden: bool,
    /// How far above the feet it starts (`x`), and what its length is multiplied by (`y`). Both ease to suit
    /// the way of moving.
    framing: Vec2,
    /// The height of the feet, smoothed so that a step does not jolt the view.
    feet_height: f64,
}

impl Default for SpringArm {
    fn default() -> Self {
        Self {
            length: 5.2,
            is_first_person: false,
            current_length: f32::MAX,
            offset: Vec3::ZERO,
            is_traveller_hidden: false,
            framing: Vec2::new(EYE_HEIGHT, 1.0),
            feet_height: f64::MAX,
        }
    }
}

impl SpringArm {
    pub fn hides_traveller(&self) -> bool {
        /// Nearer than this, in metres, the camera would be inside the model.
        const MIN_DISTANCE: f32 = 0.7;
        self.is_traveller_hidden || self.current_length + self.offset.length() < MIN_DISTANCE
    }

    /// Eases toward the player, and returns the point over them that the arm starts from.
    fn follow(&mut self, player: &Player, feet: DVec3, seconds: f32) -> DVec3 {
        /// How far the view may trail below the feet and above them, in metres. Above, there may be a roof.
        const MAX_LAG: (f64, f64) = (0.8, 0.08);
        let framing = match player.gait {
            _ if player.is_mounted => Vec2::new(EYE_HEIGHT + 0.7, 1.3),
            Gait::Gliding if !self.is_first_person => Vec2::new(EYE_HEIGHT + 0.6, 1.8),
            Gait::Boating if !self.is_first_person => Vec2::new(EYE_HEIGHT + 0.3, 1.6),
            _ => Vec2::new(EYE_HEIGHT, 1.0),
        };
        self.framing.smooth_nudge(&framing, 3.0, seconds);
        if player.is_in_cave {
            self.framing.x = EYE_HEIGHT;
        }
        // A player at rest has been put there, and has not stepped.
        let motion = f64::from(player.velocity.length() / 3.0).min(1.0);
        let lag = (self.feet_height - feet.y).clamp(-MAX_LAG.0 * motion, MAX_LAG.1 * motion);
        self.feet_height = feet.y + lag * f64::from(-12.0 * seconds).exp();
        feet.with_y(self.feet_height + f64::from(self.framing.x))
    }
}

/// Looks from the traveller's eyes during an overview, so that they do not hide the land.
pub(super) fn hide_traveller_in_overview(overview: On<Overview>, mut arm: Single<&mut SpringArm>) {
    arm.is_first_person = *overview == Overview::Begin;
}

/// Puts the camera on an arm at the new player, and makes it the terrain's [`Viewer`].
pub(super) fn attach_to_player(
    spawned: On<PlayerSpawned>,
    mut commands: Commands,
    camera: Single<Entity, With<Camera3d>>,
) {
    commands.entity(*camera).insert((Viewer, SpringArm::default(), spawned.look, spawned.position));
}

/// Turns the camera to its [`Look`], and puts it at the end of the arm, clear of obstacles and water.
pub(crate) fn follow_player(
    camera: Single<(&mut WorldPosition, &mut Transform, &mut SpringArm, &Look), Without<Player>>,
    player: Single<(&Player, &WorldPosition)>,
    spatial: SpatialQuery,
    ground: Ground,
    origin: Res<Origin>,
    (time, real_time): (Res<Time>, Res<Time<Real>>),
) {
    let (mut position, mut transform, mut arm, look) = camera.into_inner();
    transform.rotation = look.rotation();
    let (player, feet) = *player;
    let mut head = arm.follow(player, feet.0, time.delta_secs());
    if let Ok((way, distance)) = Dir3::new_and_length(arm.offset) {
        arm.offset = way * unobstructed_length(&spatial, origin.to_rendered(head), way, distance);
        head += arm.offset.as_dvec3();
    }
    let direction = Dir3::new(transform.rotation * ARM_DIRECTION).unwrap_or(Dir3::Y);
    let wanted = if arm.is_first_person { 0.0 } else { arm.length * arm.framing.y };
    let room = unobstructed_length(&spatial, origin.to_rendered(head), direction, wanted);

    // It shortens at once, and lengthens smoothly.
    let blend = 1.0 - (-EXTEND_RATE * real_time.delta_secs()).exp();
    let eased = arm.current_length.min(wanted).lerp(room, blend);
    arm.current_length = room.min(eased);

    position.0 = head + (direction * arm.current_length).as_dvec3();
    if let Some(below) = ground.sample_below(position.0) {
        let lowest = lowest_camera_height(position.0.y as f32, below);
        position.0.y = position.0.y.max(lowest.into());
    }
}

/// How far the camera can move from `start`, in render space, before it hits something: at most
/// `max_length` metres.
fn unobstructed_length(
    spatial: &SpatialQuery,
    start: Vec3,
    direction: Dir3,
    max_length: f32,
) -> f32 {
    let ball = Collider::sphere(CLEARANCE);
    let obstacles = [TerrainLayer::Ground, TerrainLayer::Scenery, TerrainLayer::Buildings];
    let filter = SpatialQueryFilter::from_mask(TerrainLayer::mask(&obstacles));
    // The ball is wider than the player, so it may start in a wall that it is moving away from.
    let config = ShapeCastConfig {
        ignore_origin_penetration: true,
        ..ShapeCastConfig::from_max_distance(max_length)
    };
    let hit = spatial.cast_shape(&ball, start, Quat::IDENTITY, direction, &config, &filter);
    hit.map_or(max_length, |hit| hit.distance)
}

/// The least height allowed to a camera that is at `height`: clear of the ground, and also of the water
/// if the surface would cut through the view.
fn lowest_camera_height(height: f32, below: GroundSample) -> f32 {
    match below.water {
        Some(level) if (height - level).abs() < 0.5 * CLEARANCE => {
            level.max(below.height) + CLEARANCE
        }
        _ => below.height + CLEARANCE,
    }
}
