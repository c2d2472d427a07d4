//! The figure that shows the player.

mod pose;

use super::{Gait, Player, Unsettled};
use crate::{
    art::traveller::Bone,
    game::{
        GameSystems,
        camera::arm::{self, Arm},
    },
    noise::curve::smoothstep,
    terrain::{Ground, PropAssets, PropMaterial, SharedBindings, Terrain, prop_mesh},
};
use bevy::prelude::*;
use pose::Motion;

#[derive(Component)]
struct Joint(Bone);

pub(crate) fn plugin(app: &mut App) {
    app.add_systems(Update, (dress, animate.after(arm::follow)).in_set(GameSystems::Follow));
}

fn dress(
    mut commands: Commands,
    player: Single<Entity, (With<Player>, Without<Motion>, Without<Unsettled>)>,
    prop_assets: Res<PropAssets>,
) {
    let (player, Some(sheets)) = (*player, prop_assets.sheets()) else { return };
    commands.queue(move |world: &mut World| {
        let quality = world.resource::<Terrain>().quality;
        let material = world.resource::<SharedBindings>().clone().add_material(
            world,
            quality,
            PropMaterial { sheets },
        );
        let mut bones = vec![(Bone::Hips, player)];
        while let Some((bone, parent)) = bones.pop() {
            let mesh = Mesh3d(world.add_asset(prop_mesh(&bone.shape())));
            let joint = world.spawn((Joint(bone), mesh, material.clone(), ChildOf(parent))).id();
            bones.extend(bone.children().into_iter().map(|child| (child, joint)));
        }
        // It starts in the pose that it would have settled into.
        let mut motion = Motion::default();
        world.get(player).into_iter().for_each(|player| motion.advance(player, 1.0));
        world.entity_mut(player).insert(motion);
    });
}

fn animate(
    player: Single<(&Player, &mut Motion, &mut Transform, &mut Visibility)>,
    mut joints: Query<(&Joint, &mut Transform), Without<Player>>,
    arm: Single<&Arm>,
    (ground, time): (Ground, Res<Time>),
) {
    /// Nearer than this, in metres, the camera would be inside the figure.
    const NEAREST_VIEW: f32 = 0.7;
    let (player, mut motion, mut transform, mut visibility) = player.into_inner();
    transform.rotation = player.rotation();
    visibility.set_if_neq(if arm.extended < NEAREST_VIEW {
        Visibility::Hidden
    } else {
        Visibility::Inherited
    });
    motion.advance(player, time.delta_secs());
    let below = ground.surface(transform.translation).filter(|_| player.gait == Gait::Grounded);
    let sink = below.map_or(0.0, |below| sink(transform.translation.y - below.height));
    for (joint, mut transform) in &mut joints {
        *transform = motion.pose(joint.0);
        transform.translation.y -= sink * f32::from(joint.0 == Bone::Hips);
    }
}

/// On a slope, the player's capsule rests on its side, with its foot `gap` metres in the air. A
/// wider gap than a slope can make is one of standing on something else.
fn sink(gap: f32) -> f32 {
    gap.clamp(0.0, 0.25) * smoothstep(0.4, 0.25, gap)
}
