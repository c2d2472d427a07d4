//! Models of boulders, dry stone walls and fallen logs.

use glam::{Affine3A, Quat, Vec2, Vec3, vec3};

use super::{
    ModelLod, ModelMesh, Rng, Vertex,
    model_mesh::{VertexMaterial, bezier_path},
    textures::models::ModelTexture,
};
use crate::noise::{Seed, curve::smoothstep};

/// A boulder: a block broken along a few planes and chipped along more, with a third of it in the ground.
pub(super) fn rock_mesh(seed: Seed, lod: ModelLod) -> ModelMesh {
    const MIDDLE: Vec3 = vec3(0.0, 0.16, 0.0);
    /// How far its edges are worn down, as a share of their distance from the middle.
    const WEAR: f32 = 0.07;
    let mut rng = Rng(seed);
    let planes = boulder_planes(&mut rng);
    let stretch = vec3(rng.between(1.2, 1.65), 1.05, rng.between(1.0, 1.3));
    let material = VertexMaterial::tinted(ModelTexture::Stone);
    let mut mesh = ModelMesh::default();
    for (normal, corners) in faces(&planes) {
        let centre = corners.iter().sum::<Vec3>() / corners.len() as f32;
        // Neighbouring faces mostly share a projection, so that the texture runs on over their edge.
        let axis = normal.abs().max_position();
        let [across, down] = [[Vec3::Z, Vec3::Y], [Vec3::X, Vec3::Z], [Vec3::X, Vec3::Y]][axis];
        let vertex = |point: Vec3, normal: Vec3, roundness: f32| {
            let position = point * stretch + MIDDLE;
            let normal = (normal.lerp(point.normalize(), roundness) / stretch).normalize();
            let uv = Vec2::new(position.dot(across), position.dot(down)) * 0.75;
            Vertex::new(position, normal, uv, material)
                .with_openness(0.45 + 0.55 * smoothstep(-0.1, 0.6, position.y))
        };
        let corner = |index: usize| corners[index % corners.len()];
        let rim = |index: usize| vertex(corner(index) * (1.0 - WEAR), normal, 0.75);
        let first = mesh.vertices.len() as u32;
        if lod == ModelLod::Fine {
            // The flat of the face is uneven, and a bevel runs round it.
            let flat = |index: usize| {
                let tilt = Rng(seed.with((index % corners.len()) as i64)).in_cube();
                vertex(
                    centre.lerp(corner(index), 0.68) * (1.0 - 0.35 * WEAR),
                    normal + 0.1 * tilt,
                    0.1,
                )
            };
            mesh.vertices.extend((0..corners.len()).map(flat));
            mesh.add_grid(corners.len(), 1, |at, ring| if ring == 0 { rim(at) } else { flat(at) });
        } else {
            mesh.vertices.extend((0..corners.len()).map(rim));
        }
        let fan = (first + 1..first + corners.len() as u32 - 1).map(|at| [first, at, at + 1]);
        mesh.triangles.extend(fan);
    }
    mesh
}

/// The unit normal of each plane that bounds a boulder, and its distance from the middle.
fn boulder_planes(rng: &mut Rng) -> Vec<(Vec3, f32)> {
    const CHIPS: usize = 20;
    let sides = Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]);
    let mut planes: Vec<_> = sides
        .map(|axis| ((axis + 0.38 * rng.in_cube()).normalize(), rng.between(0.46, 0.62)))
        .collect();
    for chip in 0..CHIPS {
        let normal = rng.in_cube().normalize();
        let corners = faces(&planes).flat_map(|(_, corners)| corners);
        let reach = corners.fold(0.0, |reach, corner| corner.dot(normal).max(reach));
        // The first break off the most.
        let least_kept = if chip < CHIPS / 2 { 0.74 } else { 0.88 };
        planes.push((normal, (reach * rng.between(least_kept, 0.95)).clamp(0.45, 0.75)));
    }
    planes
}

/// The normal and the corners, anticlockwise, of each face of the convex solid behind some planes.
fn faces(planes: &[(Vec3, f32)]) -> impl Iterator<Item = (Vec3, Vec<Vec3>)> {
    let face = |(index, &(normal, distance)): (usize, &(Vec3, f32))| {
        let across = 9.0 * normal.any_orthonormal_vector();
        let up = normal.cross(across);
        let square = [across, up, -across, -up].map(|corner| normal * distance + corner).to_vec();
        let others = planes[..index].iter().chain(&planes[index + 1..]);
        (normal, others.fold(square, |corners, &plane| clipped(&corners, plane)))
    };
    planes.iter().enumerate().map(face).filter(|(_, corners)| corners.len() >= 3)
}

/// The part of a convex polygon that lies behind a plane (Sutherland and Hodgman 1974).
fn clipped(corners: &[Vec3], (normal, distance): (Vec3, f32)) -> Vec<Vec3> {
    let mut kept = Vec::with_capacity(corners.len() + 1);
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let [before, after] = [from, to].map(|corner| corner.dot(normal) - distance);
        if before <= 0.0 {
            kept.push(from);
        }
        if (before <= 0.0) != (after <= 0.0) {
            kept.push(from.lerp(to, before / (before - after)));
        }
    }
    kept
}

/// The height and half the thickness of a length of wall, as shares of that length.
pub(super) const WALL_SECTION: Vec2 = Vec2::new(0.42, 0.11);

/// A length of dry stone wall along X: two battered faces under a row of coping stones.
pub(super) fn wall_mesh(seed: Seed, lod: ModelLod) -> ModelMesh {
    const COPING_STONES: usize = 9;
    let Vec2 { x: height, y: half } = WALL_SECTION;
    let masonry = VertexMaterial::tinted(ModelTexture::Masonry);
    let top = lod.pick(0.86, 0.97) * height;
    // Across and up, from one foot to the other.
    let section =
        [(1.25 * half, -0.25), (0.72 * half, top), (-0.72 * half, top), (-1.25 * half, -0.25)];
    let shift = seed.with(0).jitter();
    let mut mesh = ModelMesh::default();
    let mut add_face = |corners: [Vec3; 4]| {
        let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize();
        mesh.add_grid(1, 1, |column, row| {
            let position = corners[column + 2 * row];
            let uv = 1.4 * Vec2::new(position.x + position.z, position.z * normal.y - position.y)
                + shift;
            Vertex::new(position, normal, uv, masonry).with_openness(0.6 + position.y.max(0.0))
        });
    };
    let point = |x: f32, (z, y): (f32, f32)| vec3(x, y, z);
    for pair in section.windows(2) {
        add_face([
            point(-0.5, pair[0]),
            point(0.5, pair[0]),
            point(-0.5, pair[1]),
            point(0.5, pair[1]),
        ]);
    }
    add_face([0, 3, 1, 2].map(|corner| point(0.5, section[corner])));
    add_face([3, 0, 2, 1].map(|corner| point(-0.5, section[corner])));
    let mut rng = Rng(seed);
    for stone in (0..COPING_STONES).filter(|_| lod == ModelLod::Fine) {
        let size = vec3(0.085, rng.between(0.09, 0.14), 0.17);
        let foot = vec3((stone as f32 + 0.5) / COPING_STONES as f32 - 0.5, top - 0.005, 0.0);
        let lean = Quat::from_rotation_z(rng.plus_minus(0.3));
        let rock = rock_mesh(rng.next_seed(), ModelLod::Coarse);
        mesh.append(&rock, Affine3A::from_scale_rotation_translation(size, lean, foot));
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
