//! Towers, standing stones and ruins.

use std::f32::consts::TAU;

use glam::{Affine3A, Quat, Vec3, vec2, vec3};

use super::{
    BuildingMeshes, FOUNDATIONS,
    parts::{SHEET, glass},
};
use crate::{
    art::{
        ModelLod, ModelMesh,
        model_mesh::VertexMaterial,
        rocks_and_logs,
        textures::{Rng, models::ModelTexture},
    },
    noise::curve::{smoothstep, square},
    world::site::Structure,
};

pub(super) fn tower(built: &mut BuildingMeshes, plan: &Structure, rng: &mut Rng) {
    const SIDES: usize = 20;
    let (radius, height) = (0.5 * plan.size.x, plan.size.y);
    let stone = VertexMaterial::shaded(ModelTexture::Masonry, plan.walls.linear());
    let (shaft, gallery) = (0.86 * radius, 1.04 * radius);
    // A summit stands lower on a coarse chunk than it truly does.
    let foot =
        [(-4.0 * FOUNDATIONS, 1.5 * radius), (0.0, 1.08 * radius), (0.16 * height, 0.92 * radius)];
    built.solid(|body| body.drum(&[foot[1], foot[2], (0.86 * height, shaft)], SIDES, stone));
    built.body.drum(&foot[..2], SIDES, stone);
    built.body.drum(
        &[(0.86 * height, shaft), (0.9 * height, gallery), (height, gallery), (height, 0.0)],
        SIDES,
        stone,
    );

    let facing = |turns: f32, out: f32| {
        Affine3A::from_rotation_y(TAU * turns) * Affine3A::from_translation(Vec3::Z * out)
    };
    if rng.between(0.0, 1.0) < 0.5 {
        let cone = [(height, gallery), (height - 0.1, gallery + 0.6), (height + 2.0 * radius, 0.0)];
        built.body.drum(&cone, SIDES, VertexMaterial::coloured(ModelTexture::Tiles, 0x5d5a5c));
    } else {
        for merlon in 0..10 {
            built.body.placed(facing(merlon as f32 / 10.0, gallery), |body| {
                body.block(
                    vec3(-0.17 * radius, height, -0.6),
                    vec3(0.17 * radius, height + 1.2, -0.05),
                    stone,
                );
            });
        }
    }
    let slits = (0..5)
        .map(|slit| (0.37 * slit as f32, 0.9 * radius, (0.3 + 0.11 * slit as f32) * height, 0.18));
    let lookouts = (0..5).map(|window| (0.2 * window as f32, gallery, 0.925 * height, 0.35));
    for (turns, out, sill, half) in slits.chain(lookouts) {
        built.body.placed(facing(turns, out), |body| {
            body.block(vec3(-half, sill, -0.4), vec3(half, sill + 1.2, 0.03), glass(half > 0.3));
        });
    }
    built.body.placed(facing(0.0, 1.08 * radius), |body| {
        let arch = [
            vec2(-0.6, -0.5),
            vec2(0.6, -0.5),
            vec2(0.6, 1.8),
            vec2(0.35, 2.25),
            vec2(-0.35, 2.25),
            vec2(-0.6, 1.8),
        ];
        body.prism(&arch.map(|corner| corner * vec2(1.6, 1.2)), [-1.0, 0.05], stone);
        body.prism(&arch, [-1.0, 0.08], VertexMaterial::coloured(ModelTexture::Bark, 0x4a3a2c));
    });
}

pub(super) fn standing_stone(built: &mut BuildingMeshes, plan: &Structure, rng: &mut Rng) {
    let lean = Quat::from_rotation_x(rng.about(0.07)) * Quat::from_rotation_z(rng.about(0.07));
    let size = plan.size * vec3(0.55, 1.05, 0.7);
    let place = Affine3A::from_scale_rotation_translation(size, lean, Vec3::Y * -0.1 * size.y);
    let mut stone = boulder(plan, rng, ModelLod::Fine);
    for vertex in &mut stone.vertices {
        // The picture would stretch with the stone.
        let point = vertex.position * size;
        vertex.uv = vec2(point.x + 0.8 * point.z, point.y + 0.3 * point.z) / SHEET;
    }
    built.solid(|body| body.append(&stone, place));
}

/// Stands as columns of stone, whose heights make its broken top. A tall one has a window.
pub(super) fn broken_wall(built: &mut BuildingMeshes, plan: &Structure, rng: &mut Rng) {
    const COURSE: f32 = 0.24;
    let (half, stone) =
        (0.5 * plan.size, VertexMaterial::shaded(ModelTexture::Masonry, plan.walls.linear()));
    let columns = (plan.size.x / 0.4).ceil();
    let (crest, phase) = (rng.about(0.35), rng.between(0.0, TAU));
    let (sill, lancet) = (0.22 * plan.size.y, 0.14 * half.x + 0.5);
    for column in 0..columns as i32 {
        let [from, to] =
            [column, column + 1].map(|edge| half.x * (2.0 * edge as f32 / columns - 1.0));
        let x = from.midpoint(to);
        let share = 1.0 - 0.55 * (x / half.x - crest).abs() + 0.05 * (1.9 * x + phase).sin();
        let top = ((plan.size.y * share + rng.about(0.25)) / COURSE).round().max(1.0) * COURSE;
        let head = 0.62 * plan.size.y - 1.3 * square(x / lancet);
        let is_pierced = plan.size.y > 5.5 && x.abs() < lancet;
        let stretches = if is_pierced {
            vec![(-FOUNDATIONS, sill), (head, top)]
        } else {
            vec![(-FOUNDATIONS, top)]
        };
        for (low, high) in stretches.into_iter().filter(|(low, high)| high > low) {
            let first = built.body.vertices.len();
            built.solid(|body| body.block(vec3(from, low, -half.z), vec3(to, high, half.z), stone));
            for vertex in &mut built.body.vertices[first..] {
                let moss = smoothstep(0.5, 1.0, vertex.normal.y)
                    .max(0.7 * smoothstep(3.0, -2.0, vertex.position.y));
                vertex.skin.colour *= Vec3::ONE.lerp(vec3(0.55, 0.7, 0.4), moss);
            }
        }
    }
    for _ in 0..columns as i32 / 3 {
        let foot = vec3(
            rng.about(half.x),
            0.0,
            rng.about(1.0).signum() * (half.z + rng.between(0.2, 1.6)),
        );
        let (size, turn) =
            (Vec3::splat(rng.between(0.2, 0.55)), Quat::from_rotation_y(rng.between(0.0, TAU)));
        built.trim.append(
            &boulder(plan, rng, ModelLod::Coarse),
            Affine3A::from_scale_rotation_translation(size, turn, foot),
        );
    }
}

/// About a unit tall.
fn boulder(plan: &Structure, rng: &mut Rng, detail: ModelLod) -> ModelMesh {
    let mut shape = rocks_and_logs::rock(rng.seed(), detail);
    let skin =
        VertexMaterial::shaded(ModelTexture::Stone, plan.walls.linear() * rng.between(0.8, 1.1));
    shape.vertices.iter_mut().for_each(|vertex| vertex.skin = skin);
    shape
}
