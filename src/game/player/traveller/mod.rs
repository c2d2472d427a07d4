//! The traveller: the jointed model that shows the player.

mod gear;
mod pose;
mod postures;

use bevy::prelude::*;
pub(in crate::game) use pose::Animation;

use super::{AwaitingGround, Gait, Player};
use crate::{
    art::traveller::Bone,
    game::{
        GameSystems,
        camera::arm::{self, SpringArm},
    },
    noise::curve::smoothstep,
    terrain::{Companion, Ground, PropAssets, PropMaterial, Terrain, add_material, prop_mesh},
};

/// On the entity that draws one bone.
#[derive(Component)]
struct Joint(Bone);

/// On anything that is drawn with the traveller's material.
#[derive(Component)]
pub(in crate::game) struct OwnModel;

pub(in crate::game) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (
            spawn_model,
            follow_quality.run_if(crate::terrain::quality_changed).before(spawn_model),
            (animate_model, gear::show_gear).chain().after(arm::follow_player),
        )
            .in_set(GameSystems::Follow),
    );
}

/// Spawns a mesh for each bone under the player, once they stand on the ground and the props' textures
/// are ready.
fn spawn_model(
    mut commands: Commands,
    player: Single<Entity, (With<Player>, Without<Animation>, Without<AwaitingGround>)>,
    prop_assets: Res<PropAssets>,
) {
    let player = *player;
    let Some(prop_textures) = prop_assets.model_textures() else { return };
    commands.queue(move |world: &mut World| {
        let quality = world.resource::<Terrain>().quality;
        let material = add_material(world, quality, PropMaterial { textures: prop_textures });
        let mut bones = vec![(Bone::Hips, player)];
        while let Some((bone, parent)) = bones.pop() {
            let mesh = Mesh3d(world.add_asset(prop_mesh(&bone.mesh())));
            let joint =
                world.spawn((Joint(bone), OwnModel, mesh, material.clone(), ChildOf(parent))).id();
            bones.extend(bone.children().into_iter().map(|child| (child, joint)));
        }
        for piece in gear::Piece::ALL {
            let mesh = Mesh3d(world.add_asset(prop_mesh(&piece.mesh())));
            world.spawn((
                piece,
                OwnModel,
                mesh,
                material.clone(),
                Visibility::Hidden,
                ChildOf(player),
            ));
        }
        // It starts in the pose that it would have settled into.
        let mut animation = Animation::default();
        if let Some(player) = world.get(player) {
            animation.advance(player, 1.0);
        }
        world.entity_mut(player).insert(animation);
    });
}

/// Gives the model a material of the terrain's present quality.
fn follow_quality(
    mut commands: Commands,
    joints: Query<Entity, With<OwnModel>>,
    (terrain, prop_assets): (Res<Terrain>, Res<PropAssets>),
) {
    let Some(textures) = prop_assets.model_textures() else { return };
    let (joints, quality): (Vec<_>, _) = (joints.iter().collect(), terrain.quality);
    commands.queue(move |world: &mut World| {
        let material = add_material(world, quality, PropMaterial { textures });
        world.insert_batch(joints.into_iter().map(|joint| (joint, material.clone())));
    });
}

/// Turns and poses the model for this frame, and hides it when the camera is too close.
fn animate_model(
    player: Single<(&Player, &mut Animation, &mut Transform, &mut Visibility)>,
    mut joints: Query<(&Joint, &mut Transform), Without<Player>>,
    (arm, horse): (Single<&SpringArm>, Option<Single<&Companion>>),
    ground: Ground,
    time: Res<Time>,
) {
    let (player, mut animation, mut transform, mut visibility) = player.into_inner();
    animation.advance(player, time.delta_secs());
    // A boat rocks, and anything else leans into its turns.
    let rocking = 0.035 * animation.cycle.sin() * f32::from(player.gait == Gait::Boating);
    transform.rotation = player.rotation() * Quat::from_rotation_z(rocking - animation.bank);
    visibility.set_if_neq(if arm.hides_traveller() {
        Visibility::Hidden
    } else {
        Visibility::Inherited
    });
    let bob = horse.filter(|_| player.is_mounted).map_or(0.0, |horse| horse.bob);
    let below = ground.surface(transform.translation).filter(|_| player.is_on_ground());
    let sink = below.map_or(0.0, |below| slope_sink(transform.translation.y - below.height));
    for (joint, mut transform) in &mut joints {
        *transform = animation.pose(joint.0);
        if joint.0 == Bone::Hips {
            transform.translation.y += bob - sink;
        }
    }
}

/// How far to lower the model, in metres, when the capsule's foot is `gap` above the ground.
///
/// On a slope the capsule rests on its side, which leaves such a gap. One that is wider than a slope
/// can make means that it stands on something else, and is left.
fn slope_sink(gap: f32) -> f32 {
    gap.clamp(0.0, 0.25) * smoothstep(0.4, 0.25, gap)
}
