//! Poses actors, and sends their poses to the GPU.
//!
//! Each drawn actor is one entity. Its mesh's tag points to its record in a buffer: its colours, and
//! then three rows of each bone's transform in this frame and three in the last.

use bevy::{
    math::{Affine3A, DVec3},
    mesh::MeshTag,
    prelude::*,
};

use super::population::{CreatureAssets, PoseBuffer, Puppet};
use crate::{
    art::creatures::GroundHeight,
    noise::curve::smoothstep,
    terrain::render::{
        gpu_writes::{GpuWrite, GpuWrites},
        prop_assets::BUILDING_TAG,
    },
    world::life::Actor,
};

/// The poses of one frame, and what is the same for all of them.
pub(super) struct Stage<'a> {
    assets: &'a CreatureAssets,
    ground: GroundHeight<'a>,
    seconds: f32,
    viewer: DVec3,
    /// The buffer's new contents.
    records: Vec<Vec4>,
    /// Scratch space for one pose.
    bones: Vec<Affine3A>,
}

impl<'a> Stage<'a> {
    pub fn new(
        assets: &'a CreatureAssets,
        ground: GroundHeight<'a>,
        seconds: f32,
        viewer: DVec3,
    ) -> Self {
        Self { assets, ground, seconds, viewer, records: Vec::new(), bones: Vec::new() }
    }

    /// Writes the poses to a buffer, if there is a renderer.
    pub fn send(self, buffer: &PoseBuffer, writes: Option<ResMut<GpuWrites>>) {
        if let Some(mut writes) = writes.filter(|_| !self.records.is_empty()) {
            let bytes = bytemuck::cast_slice(&self.records).to_vec();
            writes.0.push(GpuWrite::Buffer { buffer: buffer.0.clone(), offset: 0, bytes });
        }
    }

    /// Poses an actor and adds its record, unless it is absent or further than `sight` metres away.
    /// Returns its entity's transform from the `corner` of its square, and its tag.
    pub fn pose(
        &mut self,
        actor: &Actor,
        puppet: &mut Puppet,
        sight: f32,
        corner: DVec3,
    ) -> Option<(Transform, MeshTag)> {
        let distance = actor.position.distance(self.viewer) as f32;
        if actor.presence == 0.0 || distance >= sight {
            puppet.figure.forget();
            puppet.last_pose.clear();
            return None;
        }
        self.bones.clear();
        puppet.figure.pose(
            self.assets.library.get()?,
            actor,
            self.ground,
            self.seconds,
            &mut self.bones,
        );
        // The entity has the scale, so that its bounds grow too.
        let unscaled = Affine3A::from_scale(Vec3::splat(actor.scale.recip()));
        self.bones.iter_mut().for_each(|bone| *bone = unscaled * *bone);
        if puppet.last_pose.is_empty() {
            puppet.last_pose.clone_from(&self.bones);
        }

        let tag = MeshTag(BUILDING_TAG.0 | self.records.len() as u32);
        let opacity = actor.presence * smoothstep(sight, 0.85 * sight, distance);
        self.records.extend(puppet.figure.dyes.map(|dye| dye.extend(opacity)));
        for bone in self.bones.iter().zip(&puppet.last_pose).flat_map(|(now, last)| [now, last]) {
            let rows = Mat4::from(*bone).transpose();
            self.records.extend([rows.x_axis, rows.y_axis, rows.z_axis]);
        }
        std::mem::swap(&mut puppet.last_pose, &mut self.bones);
        let transform = Transform::from_translation((actor.position - corner).as_vec3());
        Some((transform.with_scale(Vec3::splat(actor.scale)), tag))
    }
}
