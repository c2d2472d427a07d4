//! Boulders and logs.

use glam::{Vec2, Vec3, vec3};

use super::{
    ModelLod, ModelMesh, Vertex,
    model_mesh::{VertexMaterial, bend},
    textures::{Rng, models::ModelTexture},
};
use crate::noise::{Seed, curve::smoothstep};

/// A ball cut by planes, with its edges worn round, and a third of it in the ground.
pub(super) fn rock(seed: Seed, detail: ModelLod) -> ModelMesh {
    let (mut shape, mut rng) = (ModelMesh::default(), Rng(seed));
    let cuts: Vec<Vec3> =
        (0..20).map(|_| rng.in_cube().normalize() / rng.between(0.5, 0.9)).collect();
    let stretch = vec3(rng.between(1.1, 1.65), 1.05, rng.between(0.95, 1.2));
    let surface = |toward: Vec3| {
        let toward = toward.normalize();
        let crowding: f32 = cuts.iter().map(|cut| cut.dot(toward).max(0.0).powi(24)).sum();
        toward * stretch / (1.0 + crowding).powf(1.0 / 24.0) + Vec3::Y * 0.25
    };
    let cells = detail.pick(8, 3);
    for face in Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
        let (across, down) =
            (vec3(face.y, face.z, face.x), face.cross(vec3(face.y, face.z, face.x)));
        shape.grid(cells, cells, |column, row| {
            let uv = Vec2::new(column as f32, row as f32) / cells as f32;
            let toward = face + across * (2.0 * uv.x - 1.0) + down * (2.0 * uv.y - 1.0);
            let (position, (first, second)) =
                (surface(toward), toward.normalize().any_orthonormal_pair());
            let tangent =
                |step: Vec3| surface(toward + step * 0.08) - surface(toward - step * 0.08);
            let normal = tangent(first).cross(tangent(second)).normalize();
            let openness = 0.45 + 0.55 * smoothstep(-0.1, 0.6, position.y);
            Vertex {
                position,
                normal,
                uv: uv * 0.9 + face.truncate() * 0.3,
                skin: VertexMaterial::tinted(ModelTexture::Stone),
                openness,
            }
        });
    }
    shape
}

/// It lies along X.
pub(super) fn log(seed: Seed, detail: ModelLod) -> ModelMesh {
    let (mut shape, mut rng) = (ModelMesh::default(), Rng(seed));
    let (radius, bark) = (rng.between(0.04, 0.06), VertexMaterial::tinted(ModelTexture::Bark));
    let ends = [
        vec3(-0.5, 0.55 * radius, 0.0),
        vec3(0.0, 0.5 * radius, rng.about(0.09)),
        vec3(0.5, 0.35 * radius, 0.0),
    ];
    let (path, sides) = (bend(ends, [radius, 0.7 * radius], 4), detail.pick(10, 5));
    shape.tube(&path, sides, bark);
    for (end, inner) in [(path[0], path[1]), (path[4], path[3])] {
        let out = (end.0 - inner.0).normalize() * radius;
        let splinter = [
            (end.0 - out * 0.2, 0.96 * end.1),
            (end.0 + out * 0.25, 0.7 * end.1),
            (end.0 + out * 0.6, 0.0),
        ];
        shape.tube(&splinter, sides, VertexMaterial::coloured(ModelTexture::Bark, 0x9c8562));
    }
    for &(root, girth) in &path[1..4] {
        let out =
            vec3(0.5, rng.between(0.3, 1.0), rng.about(1.0)).normalize() * rng.between(0.07, 0.17);
        shape.tube(
            &[(root, 0.4 * girth), (root + out, 0.18 * girth), (root + out * 1.05, 0.0)],
            5,
            bark,
        );
    }
    for vertex in &mut shape.vertices {
        vertex.openness = 0.5 + 0.5 * smoothstep(0.0, radius, vertex.position.y);
        // Moss grows on top.
        vertex.skin.colour *=
            Vec3::ONE.lerp(vec3(0.6, 1.0, 0.5), smoothstep(0.4, 1.0, vertex.normal.y));
    }
    shape
}
