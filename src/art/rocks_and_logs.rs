//! Models of boulders and fallen logs.

use glam::{Vec2, Vec3, vec3};

use super::{
    ModelLod, ModelMesh, Rng, Vertex,
    model_mesh::{VertexMaterial, bezier_path},
    textures::models::ModelTexture,
};
use crate::noise::{Seed, curve::smoothstep};

/// A boulder: a ball cut by planes, with chipped faces, and nearly half of it in the ground.
pub(super) fn rock_mesh(seed: Seed, lod: ModelLod) -> ModelMesh {
    const PLANES: usize = 18;
    /// The exponent of the norm that blends the planes. A greater one gives sharper edges.
    const SHARPNESS: i32 = 64;
    let mut rng = Rng(seed);
    // Each is its normal divided by its distance from the centre.
    let planes: Vec<Vec3> =
        (0..PLANES).map(|_| rng.in_cube().normalize() / rng.between(0.48, 0.78)).collect();
    let stretch = vec3(rng.between(1.25, 1.75), 1.1, rng.between(1.05, 1.35));
    let surface_point = |direction: Vec3| {
        let direction = direction.normalize();
        let cut: f32 =
            planes.iter().map(|plane| plane.dot(direction).max(0.0).powi(SHARPNESS)).sum();
        // Creased ripples, which are like chips and cracks.
        let chips: f32 =
            planes[..5].iter().map(|plane| (3.0 * plane.dot(direction)).sin().abs()).sum();
        let radius = (0.9 + 0.035 * chips) / (1.0 + cut).powf(1.0 / SHARPNESS as f32);
        direction * stretch * radius + Vec3::Y * 0.16
    };

    // Projects a grid on each face of a cube onto that surface.
    let mut mesh = ModelMesh::default();
    let material = VertexMaterial::tinted(ModelTexture::Stone);
    let cells = lod.pick(9, 3);
    for face in Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
        let across = vec3(face.y, face.z, face.x);
        let down = face.cross(across);
        mesh.add_grid(cells, cells, |column, row| {
            let uv = Vec2::new(column as f32, row as f32) / cells as f32;
            let direction = face + across * (2.0 * uv.x - 1.0) + down * (2.0 * uv.y - 1.0);
            let position = surface_point(direction);
            let tangent = |step: Vec3| {
                surface_point(direction + step * 0.03) - surface_point(direction - step * 0.03)
            };
            let (first, second) = direction.normalize().any_orthonormal_pair();
            let normal = tangent(first).cross(tangent(second)).normalize();
            Vertex::new(position, normal, uv * 0.7 + face.truncate() * 0.3, material)
                .with_openness(0.45 + 0.55 * smoothstep(-0.1, 0.6, position.y))
        });
    }
    mesh
}

/// A fallen log that lies along X, with broken ends, stubs of branches, and moss on top.
pub(super) fn log_mesh(seed: Seed, lod: ModelLod) -> ModelMesh {
    let mut mesh = ModelMesh::default();
    let mut rng = Rng(seed);
    let bark = VertexMaterial::tinted(ModelTexture::Bark);
    let bare_wood = VertexMaterial::from_hex(ModelTexture::Bark, 0x9c8562);
    let sides = lod.pick(10, 5);
    let radius = rng.between(0.04, 0.06);
    let curve = [
        vec3(-0.5, 0.55 * radius, 0.0),
        vec3(0.0, 0.5 * radius, rng.plus_minus(0.09)),
        vec3(0.5, 0.35 * radius, 0.0),
    ];
    let path = bezier_path(curve, [radius, 0.7 * radius], 4);
    mesh.add_tube(&path, sides, bark);

    for ((end, end_radius), (inner, _)) in [(path[0], path[1]), (path[4], path[3])] {
        let outward = (end - inner).normalize() * radius;
        let broken_end = [
            (end - outward * 0.2, 0.96 * end_radius),
            (end + outward * 0.25, 0.7 * end_radius),
            (end + outward * 0.6, 0.0),
        ];
        mesh.add_tube(&broken_end, sides, bare_wood);
    }
    for &(root, log_radius) in &path[1..4] {
        let direction = vec3(0.5, rng.between(0.3, 1.0), rng.plus_minus(1.0)).normalize();
        let to_tip = direction * rng.between(0.07, 0.17);
        let stub = [
            (root, 0.4 * log_radius),
            (root + to_tip, 0.18 * log_radius),
            (root + to_tip * 1.05, 0.0),
        ];
        mesh.add_tube(&stub, 5, bark);
    }
    for vertex in &mut mesh.vertices {
        vertex.openness = 0.5 + 0.5 * smoothstep(0.0, radius, vertex.position.y);
        let moss = smoothstep(0.4, 1.0, vertex.normal.y);
        vertex.material.colour *= Vec3::ONE.lerp(vec3(0.6, 1.0, 0.5), moss);
    }
    mesh
}
