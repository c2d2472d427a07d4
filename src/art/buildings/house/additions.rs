//! What makes one house differ from the next: porches, dormers and window boxes. And the front of a barn.

use std::f32::consts::FRAC_PI_2;

use glam::{Affine3A, Vec2, Vec3, vec2, vec3};

use super::HouseDesign;
use crate::{
    art::{
        Rng,
        buildings::{BuildingMeshes, primitives::dark_wood, street::add_lantern, village_props},
        model_mesh::VertexMaterial,
        textures::models::ModelTexture,
    },
    noise::portable,
    recipe::HouseStyle,
    world::locations::Structure,
};

/// The colours of the flowers in window boxes, in sRGB.
const BLOOMS: [u32; 3] = [0xb8403a, 0xd08aa0, 0xe0d8c0];

impl HouseDesign {
    /// May add a hood over the door at `x` of a wall that faces +Z, and a lantern beside it.
    pub(super) fn add_porch(&self, wall: &mut BuildingMeshes, x: f32, rng: &mut Rng) {
        if self.style != HouseStyle::Adobe && self.eaves_height > 4.0 && rng.chance(0.6) {
            wall.trim.add_transformed(Affine3A::from_translation(vec3(x, 0.0, 0.4)), |hood| {
                hood.add_gable_roof(vec2(1.0, 2.2), 2.8, 0.45, 0.12, self.roof);
            });
        }
        if rng.chance(0.4) {
            wall.trim.add_box(vec3(x + 0.88, 2.16, 0.0), vec3(x + 0.92, 2.2, 0.3), dark_wood());
            add_lantern(wall, vec3(x + 0.9, 1.9, 0.26));
        }
    }

    /// Adds a box of flowers under a window's `sill`.
    pub(super) fn add_window_box(&self, wall: &mut BuildingMeshes, sill: Vec2, rng: &mut Rng) {
        wall.trim.add_box(
            (sill - vec2(0.45, 0.24)).extend(0.0),
            (sill + vec2(0.45, -0.06)).extend(0.24),
            self.paint,
        );
        let bloom = BLOOMS[portable::index(rng.next_seed(), BLOOMS.len())];
        for clump in 0..9 {
            let middle = sill.extend(0.16)
                + vec3(0.1 * clump as f32 - 0.4, rng.plus_minus(0.04), rng.plus_minus(0.05));
            let petals = VertexMaterial::from_hex(ModelTexture::Bark, [0x4f6a35, bloom][clump % 2]);
            wall.trim.add_transformed(Affine3A::from_translation(middle), |trim| {
                trim.add_lathe(&[(-0.07, 0.0), (0.0, 0.09), (0.09, 0.0)], 4, petals);
            });
        }
    }

    /// May add gabled windows to the slopes of a steep roof.
    pub(super) fn add_dormers(&self, meshes: &mut BuildingMeshes, rng: &mut Rng) {
        const HALF_WIDTH: f32 = 0.7;
        const WALL_HEIGHT: f32 = 1.35;
        let rise = self.ridge_height - self.eaves_height;
        if rise < 2.5 || !rng.chance(0.45) {
            return;
        }
        let count = (self.half_size.y / 2.1) as usize;
        let front = 0.82 * self.half_size.x;
        let foot = self.eaves_height + 0.18 * rise + 0.15;
        for (dormer, side) in (0..count).flat_map(|dormer| [(dormer, 1.0), (dormer, -1.0)]) {
            let along = self.half_size.y * ((2 * dormer + 1) as f32 / count as f32 - 1.0);
            let transform = Affine3A::from_rotation_y(side * FRAC_PI_2)
                * Affine3A::from_translation(vec3(along, foot, front));
            meshes.add_transformed(transform, |dormer| {
                let ridge = WALL_HEIGHT + 0.55;
                let gable = [
                    (-1.0, -0.3),
                    (1.0, -0.3),
                    (1.0, WALL_HEIGHT),
                    (0.0, ridge),
                    (-1.0, WALL_HEIGHT),
                ];
                dormer.body.add_prism(
                    &gable.map(|(x, y)| vec2(x * HALF_WIDTH, y)),
                    [-front, 0.0],
                    self.walls,
                );
                dormer.body.add_transformed(
                    Affine3A::from_translation(Vec3::Z * (0.2 - 0.5 * front)),
                    |roof| {
                        roof.add_gable_roof(
                            vec2(HALF_WIDTH + 0.2, WALL_HEIGHT - 0.15),
                            ridge,
                            0.5 * front,
                            0.14,
                            self.roof,
                        );
                    },
                );
                self.add_window(dormer, Vec2::Y * 0.75, rng);
            });
        }
    }

    /// Adds a barn's framing, some clutter, and at the front its great doors.
    pub(super) fn add_barn_front(
        &self,
        wall: &mut BuildingMeshes,
        half_width: f32,
        is_front: bool,
        rng: &mut Rng,
    ) {
        self.add_framing(wall, half_width, [Structure::bays(half_width), 1], is_front);
        village_props::add_wall_clutter(&mut wall.trim, 0.65 * half_width, rng);
        if !is_front {
            return;
        }
        let top = vec2(0.3 * half_width, 0.82 * self.eaves_height).min(vec2(1.9, 3.3));
        let boards = VertexMaterial { layer: ModelTexture::Bark as u16, ..self.paint };
        wall.body.add_panel(vec2(-top.x, 0.0), top, 0.09, boards);
        for side in [-1.0, 1.0] {
            let [foot, head] = [0.1, top.y].map(|y| vec2(side * top.x, y));
            let [inner_foot, inner_head] = [foot, head].map(|corner| corner.with_x(side * 0.07));
            for beam in
                [[foot, head], [inner_foot, inner_head], [head, inner_head], [foot, inner_head]]
            {
                wall.trim.add_beam(
                    beam,
                    0.13,
                    [0.0, 0.14 + 0.01 * (beam[0].y - beam[1].y).signum()],
                    dark_wood(),
                );
            }
        }
    }
}
