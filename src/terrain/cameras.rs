//! Where each 3D camera is: in the air, under water or in a cave.

use std::{collections::HashMap, marker::PhantomData};

use bevy::{
    camera::{Exposure, Hdr, RenderTarget},
    ecs::{component::Mutable, system::SystemParam},
    pbr::ScreenSpaceTransmission,
    prelude::*,
    window::PrimaryWindow,
};

use super::{Ground, Origin};

/// The systems that need cameras' final places in this frame, which physics may have changed.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct FollowCameras;

#[derive(Resource, Default, Deref)]
pub(super) struct CameraPlaces(Vec<CameraPlace>);

pub(super) struct CameraPlace {
    pub entity: Entity,
    /// In render space.
    pub position: Vec3,
    pub forward: Dir3,
    /// What it multiplies Bevy's lights by.
    pub exposure: f32,
    /// How far under water it is, in metres; zero in the air.
    pub submerged: f32,
    /// From 1 in the open to 0 deep in a cave.
    pub daylight: f32,
}

/// Marks a camera whose `C` is the terrain's, and not the app's.
#[derive(Component)]
struct SetByTerrain<C: Component>(PhantomData<C>);

/// Keeps a component up to date on cameras, unless the app gives one its own, changes it or removes it.
#[derive(SystemParam)]
pub(super) struct CameraDefaults<'w, 's, C: Component<Mutability = Mutable>> {
    commands: Commands<'w, 's>,
    cameras: Query<'w, 's, (Option<&'static mut C>, Option<Ref<'static, SetByTerrain<C>>>)>,
}

impl<C: Component<Mutability = Mutable>> CameraDefaults<'_, '_, C> {
    /// Call it for a camera in every frame, or a change that the app makes may go unseen.
    pub fn set(&mut self, camera: Entity, value: C) {
        match self.cameras.get_mut(camera) {
            Ok((None, None)) => {
                self.commands.entity(camera).try_insert((value, SetByTerrain::<C>(PhantomData)));
            }
            // A system does not see its own changes, other than those that it makes by commands.
            Ok((Some(current), Some(marker)))
                if current.is_changed() && current.last_changed() != marker.last_changed() =>
            {
                self.commands.entity(camera).try_remove::<SetByTerrain<C>>();
            }
            Ok((Some(mut current), Some(_))) => *current = value,
            _ => {}
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<CameraPlaces>().add_systems(
        PostUpdate,
        find_cameras.after(TransformSystems::Propagate).before(FollowCameras),
    );
    app.add_systems(Last, share_transmission_safely);
}

/// Bevy keeps one picture for transmission for all the cameras of a target, and fails if they differ in
/// `Hdr`. So those that differ from the first do without, and their water mirrors only the sky.
fn share_transmission_safely(
    mut cameras: Query<(&Camera, &RenderTarget, Has<Hdr>, &mut ScreenSpaceTransmission)>,
    primary_window: Query<Entity, With<PrimaryWindow>>,
) {
    let mut cameras: Vec<_> =
        cameras.iter_mut().filter(|(camera, .., own)| camera.is_active && own.steps > 0).collect();
    cameras.sort_by_key(|(camera, ..)| camera.order);
    let mut firsts = HashMap::new();
    for (_, target, is_hdr, mut transmission) in cameras {
        let target = target.normalize(primary_window.single().ok());
        if *firsts.entry(target).or_insert(is_hdr) != is_hdr {
            transmission.steps = 0;
        }
    }
}

fn find_cameras(
    mut places: ResMut<CameraPlaces>,
    cameras: Query<(Entity, &GlobalTransform, Option<&Exposure>), With<Camera3d>>,
    ground: Ground,
    origin: Res<Origin>,
) {
    places.0.clear();
    for (entity, transform, exposure) in &cameras {
        let position = transform.translation();
        let below = ground.sample_below(origin.to_world(position));
        let water_level = below.and_then(|below| below.water);
        places.0.push(CameraPlace {
            entity,
            position,
            forward: transform.forward(),
            exposure: exposure.copied().unwrap_or_default().exposure(),
            submerged: water_level.map_or(0.0, |level| (level - position.y).max(0.0)),
            daylight: below.map_or(1.0, |below| below.daylight),
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Component, PartialEq, Debug)]
    struct Frame(u32);

    #[test]
    fn a_default_is_kept_fresh_until_the_app_sets_or_removes_it() {
        let mut app = App::new();
        let [ours, changed, removed] = [(); 3].map(|()| app.world_mut().spawn_empty().id());
        let own = app.world_mut().spawn(Frame(70)).id();
        let cameras = [ours, changed, removed, own];
        app.add_systems(
            Update,
            move |mut defaults: CameraDefaults<Frame>, mut frame: Local<u32>| {
                *frame += 1;
                for camera in cameras {
                    defaults.set(camera, Frame(*frame));
                }
            },
        );
        app.update();
        app.world_mut().entity_mut(changed).insert(Frame(80));
        app.world_mut().entity_mut(removed).remove::<Frame>();
        app.update();
        app.update();
        let frames = cameras.map(|camera| app.world().get::<Frame>(camera));
        assert_eq!(frames, [Some(&Frame(3)), Some(&Frame(80)), None, Some(&Frame(70))]);
    }
}
