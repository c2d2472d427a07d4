//! Shows the glider, the saddle and the boat while they are in use.

use std::f32::consts::PI;

use bevy::prelude::*;

use super::{Animation, postures::Posture};
use crate::{
    art::{ModelMesh, gear},
    game::player::Player,
    terrain::{Companion, LocalWeather},
};

/// On a child of the player that draws one piece of their gear.
#[derive(Component, Clone, Copy)]
pub(super) enum Piece {
    Glider,
    Saddle,
    Hull,
    Sail,
    /// With −1 for the left and 1 for the right.
    Oar(i8),
}

impl Piece {
    pub const ALL: [Self; 6] =
        [Self::Glider, Self::Saddle, Self::Hull, Self::Sail, Self::Oar(-1), Self::Oar(1)];

    pub fn mesh(self) -> ModelMesh {
        match self {
            Self::Glider => gear::glider_mesh(),
            Self::Saddle => gear::saddle_mesh(),
            Self::Hull => gear::boat_mesh(),
            Self::Sail => gear::sail_mesh(),
            Self::Oar(_) => gear::oar_mesh(),
        }
    }
}

/// Unfolds each piece as the traveller takes up its posture, trims the sail, and pulls the oars.
pub(super) fn show_gear(
    player: Single<(&Player, &Animation)>,
    mut pieces: Query<(&Piece, &mut Transform, &mut Visibility), Without<Player>>,
    horse: Option<Single<&Companion>>,
    (weather, time): (Res<LocalWeather>, Res<Time>),
) {
    let (player, animation) = *player;
    let [gliding, rowing, sailing] = [Posture::Gliding, Posture::Rowing, Posture::Sailing]
        .map(|posture| animation.weight_of(posture));
    for (piece, mut transform, mut visibility) in &mut pieces {
        let unfolded = match *piece {
            Piece::Glider => {
                transform.scale = Vec3::new(gliding, 1.0, 1.0).max(Vec3::splat(0.01));
                gliding
            }
            Piece::Saddle => {
                transform.translation.y = horse.as_ref().map_or(0.0, |horse| horse.bob);
                f32::from(player.is_mounted)
            }
            Piece::Hull => rowing + sailing,
            Piece::Sail => {
                let wind = weather.conditions().wind.normalize_or(Vec2::X);
                let leeward = player.forward().perp().dot(wind).signum();
                let sheet = 0.75 + 0.55 * player.forward().dot(wind);
                let trimmed = Quat::from_rotation_y(leeward * sheet);
                transform.rotation.smooth_nudge(&trimmed, 3.0, time.delta_secs());
                transform.translation = gear::MAST_STEP;
                transform.scale = Vec3::new(leeward, sailing.max(0.01), 1.0);
                sailing
            }
            Piece::Oar(side) => {
                let effort = player.velocity.xz().length().min(1.0);
                let (reach, dip) = animation.cycle.sin_cos();
                let sweep = -0.45 * reach * effort;
                transform.translation = gear::ROWLOCK * Vec3::new(side.into(), 1.0, 1.0);
                transform.rotation =
                    Quat::from_rotation_y(if side > 0 { sweep } else { PI - sweep })
                        * Quat::from_rotation_z(-0.22 - 0.14 * dip * effort);
                rowing
            }
        };
        visibility.set_if_neq(if unfolded > 0.2 {
            Visibility::Inherited
        } else {
            Visibility::Hidden
        });
    }
}
