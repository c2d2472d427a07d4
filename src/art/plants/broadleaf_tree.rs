//! Models of leafy trees and bushes: clusters of leaves fill a crown, and branches grow out to them.

use glam::{Vec2, Vec3, vec3};

use super::trunk_path;
use crate::{
    art::{
        GOLDEN_ANGLE, ModelLod, ModelMesh, Rng, Vertex,
        model_mesh::{TubePoint, VertexMaterial, bezier_path},
        textures::models::ModelTexture,
    },
    noise::{Seed, curve::smoothstep},
};

/// The proportions and textures of a kind of tree. Lengths are in shares of its height.
pub(crate) struct TreeSpecies {
    crown_centre_height: f32,
    crown_half_width: f32,
    crown_half_height: f32,
    trunk_radius: f32,
    trunk_height: f32,
    /// No branch leaves the trunk below this height.
    fork_height: f32,
    clusters: usize,
    cluster_radius: f32,
    bark: ModelTexture,
    bark_colour: u32,
    leaves: ModelTexture,
}

pub(crate) const OAK: TreeSpecies = TreeSpecies {
    crown_centre_height: 0.6,
    crown_half_width: 0.34,
    crown_half_height: 0.3,
    trunk_radius: 0.022,
    trunk_height: 0.62,
    fork_height: 0.2,
    clusters: 30,
    cluster_radius: 0.115,
    bark: ModelTexture::Bark,
    bark_colour: 0x6a5d4d,
    leaves: ModelTexture::Leaves,
};

pub(crate) const BIRCH: TreeSpecies = TreeSpecies {
    crown_centre_height: 0.62,
    crown_half_width: 0.17,
    crown_half_height: 0.32,
    trunk_radius: 0.012,
    trunk_height: 0.88,
    fork_height: 0.26,
    clusters: 24,
    cluster_radius: 0.08,
    bark: ModelTexture::BirchBark,
    bark_colour: 0xbab5a8,
    leaves: ModelTexture::SmallLeaves,
};

pub(crate) const BUSH: TreeSpecies = TreeSpecies {
    crown_centre_height: 0.38,
    crown_half_width: 0.48,
    crown_half_height: 0.34,
    trunk_radius: 0.02,
    trunk_height: 0.3,
    fork_height: 0.0,
    clusters: 11,
    cluster_radius: 0.3,
    bark: ModelTexture::Bark,
    bark_colour: 0x5d5040,
    leaves: ModelTexture::Leaves,
};

/// The ellipsoid over which a tree's clusters of leaves are spread.
#[derive(Clone, Copy)]
struct Crown {
    centre: Vec3,
    radii: Vec3,
}

/// A tree or bush of a species, about one unit tall.
pub(crate) fn generate_mesh(species: &TreeSpecies, seed: Seed, lod: ModelLod) -> ModelMesh {
    let mut mesh = ModelMesh::default();
    let mut rng = Rng(seed);
    let bark = VertexMaterial::from_hex(species.bark, species.bark_colour);
    let lean = rng.in_cube().with_y(0.0) * 0.05;
    let half_width = species.crown_half_width * rng.between(0.85, 1.15);
    let crown = Crown {
        centre: lean.with_y(species.crown_centre_height),
        radii: vec3(half_width, species.crown_half_height, half_width),
    };

    let radius = species.trunk_radius;
    let control = (rng.in_cube() * 0.05).with_y(0.5 * species.trunk_height);
    let top = lean.with_y(species.trunk_height);
    let trunk = |segments| trunk_path(control, top, [radius, 0.3 * radius], segments);
    mesh.add_tube(&trunk(lod.pick(6, 3)), lod.pick(9, 5), bark);
    // Where a new branch may start. These are the same at both levels of detail.
    let mut branch_points = trunk(8);
    branch_points.retain(|(point, _)| point.y >= species.fork_height);

    for cluster in 0..species.clusters {
        let tip = cluster_centre(crown, cluster, species.clusters, &mut rng);
        let (root, parent_radius) = best_branch_point(&branch_points, tip);
        let bend = (rng.in_cube() - Vec3::Y * 0.4) * 0.2 * root.distance(tip);
        let curve = [root, root.midpoint(tip) + bend, tip];
        let radii = [0.62 * parent_radius, 0.12 * radius];
        // The coarse model has only the thick branches.
        if lod == ModelLod::Fine || parent_radius > 0.55 * radius {
            mesh.add_tube(&bezier_path(curve, radii, lod.pick(3, 2)), lod.pick(4, 3), bark);
        }
        branch_points.extend(&bezier_path(curve, radii, 3)[1..3]);
        add_leaf_cluster(&mut mesh, species, tip, crown, Rng(rng.next_seed()), lod);
    }
    bake_ambient_occlusion(&mut mesh, crown, species.cluster_radius);
    mesh
}

/// The centre of one of `count` clusters of leaves, on a spiral from the crown's bottom to its top.
fn cluster_centre(crown: Crown, index: usize, count: usize, rng: &mut Rng) -> Vec3 {
    let height = -0.8 + 1.8 * (index as f32 + 0.5) / count as f32;
    let angle = index as f32 * GOLDEN_ANGLE + rng.plus_minus(0.5);
    let on_sphere = Vec2::from_angle(angle) * (1.0 - height * height).sqrt();
    // Every fourth lies further in.
    let scale = if index % 4 == 3 { 0.55 } else { rng.between(0.8, 1.15) };
    crown.centre + vec3(on_sphere.x * scale, height, on_sphere.y * scale) * crown.radii
}

/// The point from which to grow a branch to `tip`: a near one, from which the branch would rise.
fn best_branch_point(points: &[TubePoint], tip: Vec3) -> TubePoint {
    let cost = |root: Vec3| {
        let level_distance = (tip - root).with_y(0.0).length();
        let missing_rise = (root.y - tip.y + 0.6 * level_distance).max(0.0);
        root.distance(tip) + 1.2 * missing_rise
    };
    *points.iter().min_by(|a, b| cost(a.0).total_cmp(&cost(b.0))).expect("a trunk")
}

/// Adds quads of leaves at random angles around `centre`.
fn add_leaf_cluster(
    mesh: &mut ModelMesh,
    species: &TreeSpecies,
    centre: Vec3,
    crown: Crown,
    mut rng: Rng,
    lod: ModelLod,
) {
    let material = VertexMaterial::leaves(species.leaves, rng.between(0.8, 1.0));
    let radius = species.cluster_radius * rng.between(0.85, 1.2);
    let half_size = radius * lod.pick(0.72, 0.98);
    for _ in 0..lod.pick(13, 6) {
        let outward = rng.in_cube().normalize();
        let quad_centre = centre + outward * radius * vec3(1.0, 0.7, 1.0) * lod.pick(0.62, 0.45);
        let facing = (outward + rng.in_cube() * 0.8).normalize();
        let (right, up) = facing.any_orthonormal_pair();
        let spin = rng.direction();
        mesh.add_grid(1, 1, |column, row| {
            let uv = Vec2::new(column as f32, row as f32);
            let corner = spin.rotate(uv * 2.0 - 1.0) * half_size;
            let position = quad_centre + right * corner.x + up * corner.y;
            // Leaves are lit as the round masses that they belong to, rather than as flat quads.
            let crown_normal = ((position - crown.centre) / crown.radii).normalize();
            let cluster_normal = (position - centre).normalize();
            let normal = (crown_normal + cluster_normal * 0.75 + Vec3::Y * 0.35).normalize();
            Vertex::new(position, normal, uv, material)
        });
    }
}

/// Sets each vertex's openness, which is least deep inside the crown and on its underside.
fn bake_ambient_occlusion(mesh: &mut ModelMesh, crown: Crown, cluster_radius: f32) {
    let outer_radii = crown.radii + cluster_radius * 0.6;
    for vertex in &mut mesh.vertices {
        let offset = ((vertex.position - crown.centre) / outer_radii).clamp_length_max(1.1);
        let exposure = smoothstep(0.35, 1.1, offset.length());
        vertex.openness = (0.3 + 0.7 * exposure) * (0.78 + 0.22 * offset.y);
    }
}
