//! The models of what the traveller carries, in metres. Each is measured from their feet, and faces −Z.

use std::f32::consts::{PI, TAU};

use glam::{Affine3A, Quat, Vec3, vec2, vec3};

use super::{ModelMesh, Vertex, boat, model_mesh::VertexMaterial, textures::models::ModelTexture};

// Colours, in sRGB.
const CANVAS: u32 = 0xd9cdb0;
const MADDER: u32 = 0x9c4a30;
const WOOD: u32 = 0x7d6548;
const LEATHER: u32 = 0x4f3826;
const WOOL: u32 = 0x52646a;

/// Where the boat's mast is stepped, and where its right oar pivots.
pub(crate) const MAST_STEP: Vec3 = vec3(0.0, 0.0, -0.85);
pub(crate) const ROWLOCK: Vec3 = vec3(0.72, 0.36, -0.35);

fn cloth(rgb: u32) -> VertexMaterial {
    VertexMaterial::from_hex(ModelTexture::Cloth, rgb)
}

fn add_pole(mesh: &mut ModelMesh, from: Vec3, to: Vec3, radius: f32) {
    let wood = VertexMaterial::from_hex(ModelTexture::Bark, WOOD);
    mesh.add_capped_tube(&[(from, radius), (to, radius)], 6, wood);
}

/// Adds a sheet of cloth in `panels` along U, each of the colour that it is given. `point` takes U and V
/// from 0 to 1, and its normals are turned toward `lit_side`.
fn add_sheet(
    mesh: &mut ModelMesh,
    panels: &[u32],
    lit_side: Vec3,
    point: impl Fn(f32, f32) -> Vec3,
) {
    const STEPS: usize = 6;
    for (panel, &rgb) in panels.iter().enumerate() {
        mesh.add_grid(2, STEPS, |column, row| {
            let u = (panel as f32 + column as f32 / 2.0) / panels.len() as f32;
            let v = row as f32 / STEPS as f32;
            let position = point(u, v);
            let normal = (point(u + 0.01, v) - position).cross(point(u, v + 0.01) - position);
            let normal = normal.normalize_or(lit_side);
            Vertex::new(
                position,
                normal * normal.dot(lit_side).signum(),
                vec2(u, v) * 3.0,
                cloth(rgb),
            )
        });
    }
}

/// A hang glider: a delta of canvas over a frame, with the bar that its pilot holds.
pub(crate) fn glider_mesh() -> ModelMesh {
    const NOSE: Vec3 = vec3(0.0, 2.3, -1.9);
    const TAIL: Vec3 = vec3(0.0, 1.95, 0.9);
    let mut mesh = ModelMesh::default();
    let apex = NOSE.lerp(TAIL, 0.55);
    for side in [-1.0, 1.0] {
        let tip = vec3(3.5 * side, 2.05, 0.9);
        add_sheet(
            &mut mesh,
            &[MADDER, CANVAS, CANVAS, CANVAS, MADDER, CANVAS],
            Vec3::Y,
            |out, back| {
                let belly = (PI * out).sin();
                let trailing =
                    TAIL.lerp(tip + Vec3::Z * 0.15, out) + vec3(0.0, 0.22, -0.35) * belly;
                NOSE.lerp(tip, out).lerp(trailing, back)
                    + Vec3::Y * (0.03 + 0.16 * belly * (PI * back).sin())
            },
        );
        add_pole(&mut mesh, NOSE, tip, 0.028);
        add_pole(&mut mesh, apex, NOSE.lerp(tip, 0.6), 0.02);
        add_pole(&mut mesh, apex, vec3(0.55 * side, 0.84, -0.8), 0.018);
    }
    add_pole(&mut mesh, NOSE, TAIL, 0.028);
    add_pole(&mut mesh, vec3(-0.55, 0.84, -0.8), vec3(0.55, 0.84, -0.8), 0.018);
    mesh.add_tube(&[(apex, 0.012), (vec3(0.0, 1.3, -0.1), 0.012)], 5, cloth(LEATHER));
    mesh
}

/// A blanket and a saddle, on the back of a horse.
pub(crate) fn saddle_mesh() -> ModelMesh {
    let mut mesh = ModelMesh::default();
    for (rgb, radius, length, wrap) in [(WOOL, 0.36, 0.62, 2.9), (LEATHER, 0.385, 0.42, 1.9)] {
        add_sheet(&mut mesh, &[rgb; 4], Vec3::Y, |around, along| {
            let (sine, cosine) = (wrap * (around - 0.5)).sin_cos();
            vec3(0.9 * radius * sine, 1.16 + radius * cosine, length * (along - 0.5))
        });
    }
    mesh
}

/// The hull of the boat, with the traveller on its middle thwart.
pub(crate) fn boat_mesh() -> ModelMesh {
    let mut mesh = ModelMesh::default();
    let placement = Affine3A::from_scale_rotation_translation(
        Vec3::splat(0.8),
        Quat::from_rotation_y(PI),
        Vec3::Y * -0.08,
    );
    mesh.append(&boat::hull_mesh(MADDER), placement);
    mesh
}

/// The mast, the boom and the sail, from [`MAST_STEP`]. The boom points aft, and the sail fills toward +X.
pub(crate) fn sail_mesh() -> ModelMesh {
    const TACK: Vec3 = vec3(0.0, 1.35, 0.0);
    const HEAD: Vec3 = vec3(0.0, 4.4, 0.0);
    const CLEW: Vec3 = vec3(0.0, 1.45, 2.3);
    let mut mesh = ModelMesh::default();
    add_pole(&mut mesh, Vec3::ZERO, HEAD + Vec3::Y * 0.15, 0.04);
    add_pole(&mut mesh, TACK, CLEW, 0.03);
    add_sheet(&mut mesh, &[CANVAS, MADDER, CANVAS, CANVAS, CANVAS, CANVAS], Vec3::X, |up, aft| {
        let belly = 0.4 * (PI * aft).sin() * (PI * (0.12 + 0.88 * up)).sin();
        TACK.lerp(HEAD, up).lerp(CLEW.lerp(HEAD + Vec3::Z * 0.12, up), aft) + Vec3::X * belly
    });
    mesh
}

/// An oar along +X, from its rowlock.
pub(crate) fn oar_mesh() -> ModelMesh {
    let mut mesh = ModelMesh::default();
    add_pole(&mut mesh, Vec3::X * -0.5, Vec3::X * 1.2, 0.02);
    let wood = VertexMaterial::from_hex(ModelTexture::Bark, WOOD);
    mesh.add_box(vec3(1.15, -0.07, -0.01), vec3(1.6, 0.07, 0.01), wood);
    mesh
}

/// A ridge tent, with a fire before its door. Its walls reach into the ground, which may be uneven.
pub(crate) fn camp_mesh() -> ModelMesh {
    const RIDGE: f32 = 1.25;
    const HEARTH: Vec3 = vec3(0.0, 0.0, 2.3);
    let mut mesh = ModelMesh::default();
    let wall =
        |side: f32, down: f32, z: f32| vec3(1.15 * side * down, RIDGE - (RIDGE + 0.3) * down, z);
    for side in [-1.0, 1.0] {
        add_sheet(&mut mesh, &[CANVAS; 4], vec3(side, 1.0, 0.0), |along, down| {
            wall(side, down, 2.1 * along - 1.2)
                - Vec3::Y * 0.09 * (PI * along).sin() * (PI * down).sin()
        });
    }
    add_sheet(&mut mesh, &[CANVAS], Vec3::NEG_Z, |across, down| {
        wall(2.0 * across - 1.0, down, -1.2)
    });
    for z in [-1.2, 0.9] {
        add_pole(&mut mesh, vec3(0.0, -0.3, z), vec3(0.0, RIDGE + 0.1, z), 0.022);
    }

    let stone = VertexMaterial::from_hex(ModelTexture::Plain, 0x6f6b63);
    let flame = VertexMaterial { is_emissive: true, is_aflame: true, ..cloth(MADDER) };
    for step in 0..9 {
        let turn = Quat::from_rotation_y(TAU * step as f32 / 9.0);
        let at = |x: f32, y: f32, z: f32| HEARTH + turn * vec3(x, y, z);
        mesh.add_capped_tube(
            &[(at(0.42, 0.0, -0.04), 0.1), (at(0.43, 0.01, 0.05), 0.085)],
            6,
            stone,
        );
        if step % 2 == 0 {
            add_pole(&mut mesh, at(0.3, 0.0, 0.0), at(0.04, 0.22, 0.03), 0.03);
            let top = 0.3 + 0.03 * step as f32;
            let tongue = [
                (at(0.09, 0.03, 0.05), 0.05),
                (at(0.1, 0.4 * top, 0.02), 0.06),
                (at(0.03, top, 0.04), 0.003),
            ];
            mesh.add_tube(&tongue, 5, flame);
        }
    }
    mesh
}
