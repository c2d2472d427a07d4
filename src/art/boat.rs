//! The model of a small sailing boat, in metres. Its waterline is at the origin, and its bow is toward +Z.

use glam::{Vec2, Vec3, vec2, vec3};

use super::{ModelMesh, Rng, Vertex, model_mesh::VertexMaterial, textures::models::ModelTexture};
use crate::noise::portable;

const HALF_LENGTH: f32 = 2.5;
const HALF_BEAM: f32 = 0.9;
/// The height of the bottom boards. They are above the waterline, so that no water shows inside.
const FLOOR_HEIGHT: f32 = 0.1;
const MAST_HEIGHT: f32 = 5.0;
/// The colours that the top strake comes in, in sRGB.
const PAINTS: [u32; 4] = [0x3f6078, 0x8f4030, 0xcfc7b0, 0x47664c];

/// A boat with its sail furled along the boom.
pub(super) fn moored_mesh(rng: &mut Rng) -> ModelMesh {
    let mut mesh = hull_mesh(PAINTS[portable::index(rng.next_seed(), PAINTS.len())]);
    let mast = [(vec3(0.0, 0.0, 1.0), 0.06), (vec3(0.0, MAST_HEIGHT, 0.95), 0.03)];
    mesh.add_tube(&mast, 6, VertexMaterial::from_hex(ModelTexture::Bark, 0x7d6548));
    let furled =
        [(vec3(0.0, 1.3, 0.9), 0.1), (vec3(0.0, 1.25, -0.4), 0.13), (vec3(0.0, 1.2, -1.9), 0.06)];
    mesh.add_capped_tube(&furled, 6, VertexMaterial::from_hex(ModelTexture::Cloth, 0xb9a07a));
    mesh
}

/// The hull and its thwarts. `paint` is the colour of its top strake, in sRGB.
pub(super) fn hull_mesh(paint: u32) -> ModelMesh {
    const STATIONS: usize = 12;
    /// Across and up, from the keel to the gunwale, as shares of the half beam and of the sheer.
    const SECTION: [Vec2; 5] =
        [vec2(0.0, -0.5), vec2(0.55, -0.25), vec2(0.84, 0.2), vec2(0.96, 0.72), vec2(1.0, 1.0)];
    let wood = VertexMaterial::from_hex(ModelTexture::Bark, 0x7d6548);
    let planks = VertexMaterial::from_hex(ModelTexture::Cloth, 0x6a5238);
    let strake = VertexMaterial::from_hex(ModelTexture::Cloth, paint);
    // From −1 at the stern to 1 at the bow.
    let along = |station: usize| 2.0 * station as f32 / STATIONS as f32 - 1.0;
    let point = |station: usize, section: Vec2, side: f32| {
        let along = along(station);
        let beam = HALF_BEAM * (1.0 - along.abs().powf(if along > 0.0 { 2.2 } else { 3.5 }));
        let sheer = 0.5 + 0.22 * along * along + 0.06 * along;
        vec3(
            side * beam * section.x,
            sheer * section.y,
            HALF_LENGTH * along * (0.9 + 0.1 * section.y),
        )
    };
    let mut mesh = ModelMesh::default();
    for side in [-1.0, 1.0] {
        for (rows, material) in [(&SECTION[..4], planks), (&SECTION[3..], strake)] {
            mesh.add_grid(STATIONS, rows.len() - 1, |station, row| {
                let position = point(station, rows[row], side);
                let normal = vec3(side, 0.4 * rows[row].y - 0.1, 0.6 * along(station)).normalize();
                Vertex::new(position, normal, vec2(3.0 * position.y, 0.3 * position.z), material)
            });
        }
        let gunwale: Vec<_> =
            (0..=STATIONS).map(|station| (point(station, SECTION[4], side), 0.04)).collect();
        mesh.add_tube(&gunwale, 5, wood);
    }
    mesh.add_grid(1, STATIONS, |side, station| {
        let position = point(station, SECTION[2], 1.0 - 2.0 * side as f32).with_y(FLOOR_HEIGHT);
        Vertex::new(position, Vec3::Y, vec2(position.x, 0.3 * position.z), planks)
            .with_openness(0.7)
    });
    for (z, half_width) in [(-1.3, 0.74), (-0.1, 0.84), (1.0, 0.7)] {
        mesh.add_box(vec3(-half_width, 0.34, z - 0.14), vec3(half_width, 0.38, z + 0.14), wood);
    }
    mesh
}
