//! Models of spreading trees and bushes: clusters of leaves fill a crown, and branches grow out to them.

use glam::{Vec2, Vec3, vec3};

use super::{Form, bark_material, crown_profile, trunk_path};
use crate::{
    art::{
        GOLDEN_ANGLE, ModelLod, ModelMesh, Rng, Vertex,
        model_mesh::{TubePoint, VertexMaterial, bezier_path},
        textures::models::ModelTexture,
    },
    noise::curve::{lerp, smoothstep},
    recipe::{Foliage, Species},
};

/// The space over which a tree's clusters of leaves are spread.
#[derive(Clone, Copy)]
struct Crown {
    centre: Vec3,
    /// Those of the ellipsoid that about holds the centres of the clusters.
    radii: Vec3,
    clusters: usize,
    cluster_radii: Vec3,
}

pub(super) fn generate_mesh(
    species: &Species,
    form: Form,
    mut rng: Rng,
    lod: ModelLod,
) -> ModelMesh {
    let mut mesh = ModelMesh::default();
    let crown = Crown::new(species, &mut rng);
    let bark = bark_material(species);
    let radius = 0.5 * species.girth;
    let mut branch_points = add_stems(&mut mesh, species, crown, &mut rng, lod);
    for cluster in 0..crown.clusters {
        let tip = crown.cluster_centre(species, cluster, &mut rng);
        let (root, parent_radius) = best_branch_point(&branch_points, tip, species.droop);
        let arch = Vec3::Y * (species.droop - 0.4);
        let bend = (rng.in_cube() * (0.7 + species.crooked) + arch) * 0.2 * root.distance(tip);
        let curve = [root, root.midpoint(tip) + bend, tip];
        let radii = [0.66 * parent_radius, 0.1 * radius];
        // The coarse model has only the thick branches.
        if lod == ModelLod::Fine || parent_radius > 0.55 * radius || form == Form::Dead {
            mesh.add_tube(&bezier_path(curve, radii, lod.pick(3, 2)), lod.pick(4, 3), bark);
        }
        branch_points.extend(&bezier_path(curve, radii, 3)[1..3]);
        let mut cluster_rng = Rng(rng.next_seed());
        if form == Form::Dead || (form == Form::Old && cluster_rng.chance(0.1)) {
            for _ in 0..lod.pick(3, 1) {
                let end = tip + (cluster_rng.in_cube() + Vec3::Y * 0.5) * crown.cluster_radii.x;
                mesh.add_tube(&[(tip, 0.1 * radius), (end, 0.03 * radius)], 3, bark);
            }
        } else {
            add_leaf_cluster(&mut mesh, species, tip, crown, cluster_rng, lod);
        }
    }
    if form != Form::Dead {
        bake_ambient_occlusion(&mut mesh, crown);
    }
    mesh
}

impl Crown {
    fn new(species: &Species, rng: &mut Rng) -> Self {
        let outer =
            Vec2::new(0.5 * species.width * rng.between(0.9, 1.1), 0.5 - 0.5 * species.crown_base);
        // A shrub is small, so its leaves are larger for its height.
        let is_shrub = species.stems > 1 && species.crown_base < 0.13;
        let clusters = if is_shrub { 13.0 } else { 40.0 };
        let area = outer.x * (outer.x + 2.0 * outer.y) * 4.2;
        let cluster_radius = 0.47 * (area / clusters).sqrt();
        let cluster_radii = cluster_radius * vec3(1.0, lerp(0.85, 0.3, species.tiers), 1.0);
        let lean = rng.direction() * 0.2 * species.crooked * species.crooked;
        let radii = (vec3(outer.x, outer.y, outer.x) - 0.7 * cluster_radii).max(Vec3::splat(0.03));
        Self {
            centre: vec3(lean.x, 1.0 - outer.y, lean.y),
            radii,
            clusters: (clusters * lerp(0.45, 1.0, species.fullness)) as usize,
            cluster_radii,
        }
    }

    /// The centre of a cluster of leaves, on a spiral from the crown's bottom to its top.
    fn cluster_centre(self, species: &Species, index: usize, rng: &mut Rng) -> Vec3 {
        let height = 0.04 + 0.96 * (index as f32 + 0.6) / self.clusters as f32;
        let bearing = Vec2::from_angle(index as f32 * GOLDEN_ANGLE + rng.plus_minus(0.5));
        let raggedness = 0.15 + 0.3 * species.crooked;
        // Every fourth lies further in.
        let reach = if index % 4 == 3 { 0.45 } else { 0.95 + rng.plus_minus(raggedness) };
        let across = bearing * reach * crown_profile(species, height);
        let up = 2.0 * height - 1.0 - rng.between(0.0, 0.5 * raggedness);
        self.centre + vec3(across.x, up, across.y) * self.radii
    }
}

/// Adds the trunks, and returns the points on them from which a branch may start. Those are the same
/// at both levels of detail.
fn add_stems(
    mesh: &mut ModelMesh,
    species: &Species,
    crown: Crown,
    rng: &mut Rng,
    lod: ModelLod,
) -> Vec<TubePoint> {
    let mut branch_points = Vec::new();
    let radius = 0.5 * species.girth;
    // The trunk of a slim tree runs on to near its top.
    let height = crown.centre.y + crown.radii.y * 0.7 * smoothstep(0.9, 0.4, species.width);
    let splay = if species.stems > 1 { 0.45 * crown.radii.x } else { 0.0 };
    for stem in 0..species.stems {
        let aside = Vec2::from_angle(stem as f32 * GOLDEN_ANGLE + rng.plus_minus(0.4)) * splay;
        let top = (crown.centre + vec3(aside.x, 0.0, aside.y)).with_y(height);
        let kink = rng.in_cube() * (0.02 + 0.12 * species.crooked);
        let control = (top * 0.3 + kink).with_y(0.45 * height);
        let trunk = |segments| trunk_path(control, top, [radius, 0.28 * radius], segments);
        let sides = if species.stems > 2 { lod.pick(6, 3) } else { lod.pick(10, 5) };
        mesh.add_tube(&trunk(lod.pick(6, 3)), sides, bark_material(species));
        let fork = (0.8 * species.crown_base).min(0.7 * height);
        branch_points.extend(trunk(8).into_iter().filter(|(point, _)| point.y >= fork));
    }
    branch_points
}

/// The point from which to grow a branch to `tip`: a near one, from which the branch would rise.
fn best_branch_point(points: &[TubePoint], tip: Vec3, droop: f32) -> TubePoint {
    let rise = (0.6 - 0.7 * droop).max(0.2);
    let cost = |root: Vec3| {
        let level_distance = (tip - root).with_y(0.0).length();
        let missing_rise = (root.y - tip.y + rise * level_distance).max(0.0);
        root.distance(tip) + 1.2 * missing_rise
    };
    *points.iter().min_by(|a, b| cost(a.0).total_cmp(&cost(b.0))).expect("a trunk")
}

/// Adds quads of leaves at random angles around `centre`. Strands hang from there instead.
fn add_leaf_cluster(
    mesh: &mut ModelMesh,
    species: &Species,
    centre: Vec3,
    crown: Crown,
    mut rng: Rng,
    lod: ModelLod,
) {
    let texture = match species.foliage {
        Foliage::Leaves => ModelTexture::Leaves,
        Foliage::SmallLeaves | Foliage::Strands => ModelTexture::SmallLeaves,
        Foliage::Needles => ModelTexture::NeedleTufts,
    };
    let leaves = VertexMaterial::leaves(texture, rng.between(0.8, 1.0));
    let radii = crown.cluster_radii * rng.between(0.85, 1.25);
    let half_size = radii.x * lod.pick(0.7, 0.98);
    for quad in 0..lod.pick(14, 6) {
        let outward = rng.in_cube().normalize();
        let mut middle = centre + outward * radii * lod.pick(0.7, 0.5);
        let facing = (outward + rng.in_cube() * 0.8 + Vec3::Y * 2.2 * species.tiers).normalize();
        let (first, second) = facing.any_orthonormal_pair();
        let spin = rng.direction();
        let mut right = (first * spin.x + second * spin.y) * half_size;
        let mut down = right.cross(facing);
        let mut material = leaves;
        if species.foliage == Foliage::Strands && quad % 3 != 0 {
            let length = (3.6 * half_size).min(0.9 * middle.y);
            right = vec3(spin.x, 0.0, spin.y) * 0.75 * half_size;
            down = ((centre - crown.centre).with_y(0.0) * 0.35 - Vec3::Y) * 0.5 * length;
            middle += 0.8 * down;
            material.layer = ModelTexture::Strands as u16;
        }
        mesh.add_grid(1, 1, |column, row| {
            let uv = Vec2::new(column as f32, row as f32);
            let position = middle + right * (2.0 * uv.x - 1.0) + down * (2.0 * uv.y - 1.0);
            // Leaves are lit as the round masses that they belong to, rather than as flat quads.
            let crown_normal = ((position - crown.centre) / crown.radii).normalize_or_zero();
            let cluster_normal = ((position - centre) / radii).normalize_or_zero();
            let normal = crown_normal * 0.8 + cluster_normal * 0.85 + Vec3::Y * 0.4;
            Vertex::new(position, normal.normalize_or(Vec3::Y), uv, material)
        });
    }
}

/// Sets each vertex's openness, which is least deep inside the crown and on its underside.
fn bake_ambient_occlusion(mesh: &mut ModelMesh, crown: Crown) {
    let outer_radii = crown.radii + crown.cluster_radii * 0.6;
    for vertex in &mut mesh.vertices {
        let offset = ((vertex.position - crown.centre) / outer_radii).clamp_length_max(1.1);
        let exposure = smoothstep(0.35, 1.1, offset.length());
        vertex.openness = (0.36 + 0.64 * exposure) * (0.8 + 0.18 * offset.y);
    }
}
