//! What makes a house a hall: tall pointed windows between buttresses, and a bell tower over its door.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, SQRT_2};

use glam::{Affine3A, Vec2, Vec3, vec2, vec3};

use super::HouseDesign;
use crate::{
    art::{
        ModelMesh, Rng,
        buildings::{BuildingMeshes, FOUNDATION_DEPTH, primitives::glass, street::add_lantern},
        model_mesh::VertexMaterial,
        textures::models::ModelTexture,
    },
    recipe::HouseStyle,
    world::locations::Structure,
};

/// About the distance between buttresses, in metres.
const BAY_WIDTH: f32 = 4.0;

impl HouseDesign {
    /// Adds the windows and buttresses of a wall that faces +Z. The front has the tower instead.
    pub(super) fn add_hall_windows(
        &self,
        wall: &mut BuildingMeshes,
        half_width: f32,
        is_front: bool,
    ) {
        let bays =
            if is_front { 0 } else { (2.0 * half_width / BAY_WIDTH).round().max(1.0) as usize };
        let at = |bay: f32| half_width * (2.0 * bay / bays as f32 - 1.0);
        let eaves = self.eaves_height;
        for bay in 0..bays {
            let sill = vec2(at(bay as f32 + 0.5), 0.3 * eaves);
            self.add_pointed_opening(&mut wall.body, sill, vec2(0.5, 0.52 * eaves), glass(true));
            if bay > 0 {
                wall.body.add_box(
                    vec3(at(bay as f32) - 0.3, -1.0, 0.0),
                    vec3(at(bay as f32) + 0.3, 0.72 * eaves, 0.3),
                    self.stone,
                );
            }
        }
    }

    /// Adds a square tower at the front, under a spire, battlements or a dome.
    pub(super) fn add_bell_tower(
        &self,
        meshes: &mut BuildingMeshes,
        plan: &Structure,
        rng: &mut Rng,
    ) {
        let half = 0.3 * plan.size.x.min(plan.size.z);
        let height = self.ridge_height.max(1.4 * self.eaves_height) + 2.6 * half;
        let middle = Vec3::Z * (0.5 * plan.size.z - half + 0.25);
        meshes.add_transformed(Affine3A::from_translation(middle), |tower| {
            tower.add_solid(|body| {
                body.add_box(
                    vec3(-half, -FOUNDATION_DEPTH, -half),
                    vec3(half, height, half),
                    self.walls,
                )
            });
            for level in [0.36, 0.7, 1.0].map(|share| share * height) {
                let ledge = half + 0.14;
                tower.body.add_box(
                    vec3(-ledge, level - 0.25, -ledge),
                    vec3(ledge, level + 0.02, ledge),
                    self.stone,
                );
            }
            let has_spire = self.style != HouseStyle::Adobe && rng.chance(0.65);
            for side in 0..4 {
                let face = Affine3A::from_rotation_y(FRAC_PI_2 * side as f32)
                    * Affine3A::from_translation(Vec3::Z * half);
                tower.body.add_transformed(face, |face| {
                    self.add_pointed_opening(
                        face,
                        Vec2::Y * 0.76 * height,
                        vec2(0.28 * half, 0.17 * height),
                        glass(false),
                    );
                    for merlon in (0..3).filter(|_| !has_spire) {
                        let left = half * (0.72 * merlon as f32 - 1.0);
                        face.add_box(
                            vec3(left, height, -0.4),
                            vec3(left + 0.4 * half, height + 0.8, 0.0),
                            self.walls,
                        );
                    }
                });
            }
            if has_spire {
                let corner = SQRT_2 * (half + 0.3);
                tower.body.add_transformed(Affine3A::from_rotation_y(FRAC_PI_4), |roof| {
                    let profile = [
                        (height, corner),
                        (height + 0.6 * half, 0.62 * corner),
                        (height + 4.2 * half, 0.0),
                    ];
                    roof.add_sharp_lathe(
                        &profile,
                        4,
                        VertexMaterial { colour: 0.75 * self.roof.colour, ..self.roof },
                    );
                });
            } else if self.style == HouseStyle::Adobe {
                let dome = [(0.0, 0.75), (0.5, 0.78), (0.95, 0.55), (1.25, 0.2), (1.5, 0.0)];
                tower.body.add_lathe(
                    &dome.map(|(up, out)| (height + up * half, out * half)),
                    14,
                    self.roof,
                );
            }
            tower.add_transformed(Affine3A::from_translation(Vec3::Z * half), |front| {
                let door = VertexMaterial { layer: ModelTexture::Bark as u16, ..self.paint };
                self.add_pointed_opening(&mut front.body, Vec2::ZERO, vec2(0.85, 3.1), door);
                self.add_pointed_opening(
                    &mut front.body,
                    Vec2::Y * 0.44 * height,
                    vec2(0.4, 0.15 * height),
                    glass(true),
                );
                add_lantern(front, vec3(1.4, 2.3, 0.2));
            });
        });
    }

    /// Adds a pointed arch of `filling` in a pale surround. `size` is its half width and its height.
    fn add_pointed_opening(
        &self,
        mesh: &mut ModelMesh,
        sill: Vec2,
        size: Vec2,
        filling: VertexMaterial,
    ) {
        let outline = |margin: f32| {
            let corners = [
                (-1.0, 0.0),
                (1.0, 0.0),
                (1.0, 0.7),
                (0.65, 0.88),
                (0.0, 1.0),
                (-0.65, 0.88),
                (-1.0, 0.7),
            ];
            corners.map(|corner| {
                sill - Vec2::Y * margin + Vec2::from(corner) * (size + margin * vec2(1.0, 2.2))
            })
        };
        let dressed = VertexMaterial::from_linear(
            ModelTexture::Plaster,
            1.5 * self.walls.colour.min(Vec3::splat(0.4)),
        );
        mesh.add_prism(&outline(0.18), [0.0, 0.08], dressed);
        mesh.add_prism(&outline(0.0), [0.0, 0.1], filling);
    }
}
