//! Takes out the glider or the boat where there is room for it, and puts it away again.

use std::f32::consts::TAU;

use avian3d::prelude::*;
use bevy::{math::DVec3, prelude::*};

use super::{AwaitingGround, Gait, Gear, Intent, Player, motion};
use crate::{
    game::ui::Notice,
    terrain::{Ground, Origin, WorldPosition},
};

/// The speeds, ahead and up, of the run and the leap that launch a glider, in metres a second.
const LAUNCH_SPEEDS: (f32, f32) = (9.0, 5.5);
/// The least depth of water that a boat is launched on, in metres.
const MIN_DEPTH: f32 = 0.3;
/// The furthest up or down that the player gets into a boat from, in metres.
const MAX_STEP: f64 = 2.5;

pub(super) fn switch_glider_or_boat(
    mut commands: Commands,
    player: Single<(&mut Player, &mut WorldPosition, &Intent), Without<AwaitingGround>>,
    (slider, ground, origin): (MoveAndSlide, Ground, Res<Origin>),
    mut was_afloat: Local<bool>,
) {
    let (mut player, mut feet, intent) = player.into_inner();
    if *was_afloat && !matches!(player.gait, Gait::Boating | Gait::Flying) {
        commands.trigger(Notice::info("You step ashore, and stow the boat."));
    }
    let outcome = match (intent.toggles_gear, player.gait) {
        (Some(Gear::Glider), Gait::Gliding) | (Some(Gear::Boat), Gait::Boating) => {
            player.gait = Gait::Airborne;
            Ok(())
        }
        (Some(Gear::Glider | Gear::Boat), _) if player.is_in_cave => {
            Err("There is no room for that in a cave.")
        }
        (Some(Gear::Glider), Gait::Swimming | Gait::Boating) => {
            Err("The glider cannot rise from the water.")
        }
        (Some(Gear::Glider), _) => {
            open_glider(&mut player);
            Ok(())
        }
        (Some(Gear::Boat), _) if is_deep_under_water(feet.0, &ground) => {
            Err("Swim up to the surface first.")
        }
        (Some(Gear::Boat), _) => {
            let is_clear = |to: DVec3| {
                let from = feet.0.with_y(feet.0.y.max(to.y) + 0.5);
                let way = (to - from).as_vec3().with_y(0.0);
                way == Vec3::ZERO || motion::sweep(&slider, origin.to_rendered(from), way).is_none()
            };
            let berth = berths(&player, feet.0, &ground).find(|&berth| is_clear(berth));
            berth.ok_or("The boat needs water. Stand at a shore, or wade in.").map(|berth| {
                feet.0 = berth;
                player.gait = Gait::Boating;
                player.velocity = Vec3::ZERO;
            })
        }
        _ => Ok(()),
    };
    *was_afloat = player.gait == Gait::Boating;
    if let Err(reason) = outcome {
        commands.trigger(Notice::info(reason));
    }
}

fn is_deep_under_water(feet: DVec3, ground: &Ground) -> bool {
    let surface = ground.sample(feet.xz()).and_then(|below| below.water);
    surface.is_some_and(|surface| f64::from(surface + motion::BOAT_FLOOR) - feet.y >= MAX_STEP)
}

/// From the ground, the player runs and leaps. From a cliff, they kick away from it.
fn open_glider(player: &mut Player) {
    if player.gait == Gait::Climbing {
        player.heading += 0.5 * TAU;
    }
    if player.gait != Gait::Airborne {
        let run = player.forward() * LAUNCH_SPEEDS.0;
        player.velocity = Vec3::new(run.x, LAUNCH_SPEEDS.1, run.y);
    }
    player.gait = Gait::Gliding;
}

/// Where the feet would be in a boat on the water within a few steps, from the nearest and most ahead.
fn berths(player: &Player, feet: DVec3, ground: &Ground) -> impl Iterator<Item = DVec3> {
    let forward = player.forward();
    let turns = [0.0, 0.125, -0.125, 0.25, -0.25, 0.5];
    let offsets = [0.0, 2.0, 4.0, 6.0].into_iter().flat_map(move |distance| {
        turns.map(|turn| Vec2::from_angle(TAU * turn).rotate(forward) * distance)
    });
    offsets.filter_map(move |offset| {
        let position = feet.xz() + offset.as_dvec2();
        let below = ground.sample_full_detail(position)?;
        let surface = below.water.filter(|surface| surface - below.height > MIN_DEPTH)?;
        let berth = DVec3::new(position.x, (surface + motion::BOAT_FLOOR).into(), position.y);
        ((berth.y - feet.y).abs() < MAX_STEP).then_some(berth)
    })
}
