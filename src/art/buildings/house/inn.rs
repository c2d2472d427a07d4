//! What makes a house an inn: a doorway into a furnished taproom, and a sign.

use std::f32::consts::FRAC_PI_2;

use glam::{Affine3A, Vec2, Vec3, vec2, vec3};

use super::{HouseDesign, PLINTH_HEIGHT};
use crate::{
    art::{
        ModelMesh,
        buildings::{
            BuildingMeshes, FOUNDATION_DEPTH, Light,
            primitives::{dark_wood, glass},
            street::{add_lantern, add_text_on_both_sides},
            village_props::add_barrel,
        },
        model_mesh::VertexMaterial,
        textures::models::ModelTexture,
    },
    world::locations::{Structure, Taproom},
};

// All lengths are in metres.
const WALL_THICKNESS: f32 = 0.3;
const CEILING_HEIGHT: f32 = 3.1;
/// The half width and the height of the doorway.
const DOORWAY: Vec2 = vec2(0.8, 2.45);
/// The share of the sky's light that gets indoors.
const INDOOR_OPENNESS: f32 = 0.05;

impl HouseDesign {
    /// Adds four walls with a doorway in one, and a solid storey over them. The ridge is along Z.
    pub(super) fn add_hollow_walls(&self, meshes: &mut BuildingMeshes, front_side: usize) {
        let Self { half_size: Vec2 { x, y: z }, eaves_height: eaves, ridge_height: ridge, .. } =
            *self;
        let ceiling = CEILING_HEIGHT.min(0.9 * eaves);
        let upper = [
            vec2(-x, ceiling),
            vec2(x, ceiling),
            vec2(x, eaves),
            vec2(0.0, ridge),
            vec2(-x, eaves),
        ];
        meshes.add_solid(|body| body.add_prism(&upper, [-z, z], self.walls));
        for side in 0..4 {
            let (half_width, from_centre) = if side % 2 == 0 { (x, z) } else { (z, x) };
            let transform = Affine3A::from_rotation_y(FRAC_PI_2 * side as f32)
                * Affine3A::from_translation(Vec3::Z * from_centre);
            let whole = [(vec2(-half_width, -0.5), vec2(half_width, ceiling))];
            let around_doorway = [
                (vec2(-half_width, -0.5), vec2(-DOORWAY.x, ceiling)),
                (vec2(DOORWAY.x, -0.5), vec2(half_width, ceiling)),
                (vec2(-DOORWAY.x, DOORWAY.y), vec2(DOORWAY.x, ceiling)),
            ];
            meshes.add_transformed(transform, |wall| {
                for &(min, max) in if side == front_side { &around_doorway[..] } else { &whole[..] }
                {
                    wall.add_solid(|body| {
                        body.add_box(min.extend(-WALL_THICKNESS), max.extend(0.0), self.walls)
                    });
                    if min.y < 0.0 {
                        let [min, max] = [
                            vec3(min.x, -FOUNDATION_DEPTH, -0.1),
                            vec3(max.x, PLINTH_HEIGHT, 0.07),
                        ];
                        wall.body.add_box(min, max, self.stone);
                    }
                }
            });
        }
    }

    /// Adds the floor, the furniture, the open door and the sign. The front is toward +Z.
    pub(super) fn furnish_inn(&self, meshes: &mut BuildingMeshes, plan: &Structure) {
        let half = 0.5 * plan.size;
        let floor = Taproom::FLOOR_HEIGHT;
        let mut room = BuildingMeshes::default();
        self.line_room(&mut room, half - WALL_THICKNESS - 0.01);
        let taproom = Taproom::of(plan);
        room.add_transformed(Affine3A::from_translation(Vec3::Y * floor), |room| {
            self.add_hearth(room, vec3(half.x - WALL_THICKNESS, 0.0, 0.0));
            add_bar(room, taproom.bar);
            for table in taproom.tables {
                add_table(room, vec3(table.x, 0.0, table.y));
            }
        });
        for vertex in room.body.vertices.iter_mut().chain(&mut room.trim.vertices) {
            vertex.openness = INDOOR_OPENNESS;
        }
        meshes.append(&room, Affine3A::IDENTITY);

        meshes.add_transformed(Affine3A::from_translation(Vec3::Z * half.z), |front| {
            // The doorstep is a ramp, which a walker need not jump.
            front.add_transformed(Affine3A::from_rotation_y(-FRAC_PI_2), |step| {
                let ramp = [
                    vec2(-0.4, -0.5),
                    vec2(1.5, -0.5),
                    vec2(1.5, -0.3),
                    vec2(0.2, floor),
                    vec2(-0.4, floor),
                ];
                step.add_solid(|body| body.add_prism(&ramp, [-1.0, 1.0], self.stone));
            });
            for side in [-1.0, 1.0] {
                front.trim.add_beam(
                    [vec2(side * DOORWAY.x, 0.0), DOORWAY * vec2(side, 1.0)],
                    0.18,
                    [-0.34, 0.12],
                    dark_wood(),
                );
            }
            front.trim.add_beam(
                [vec2(-1.0, DOORWAY.y), vec2(1.0, DOORWAY.y)],
                0.22,
                [-0.35, 0.16],
                dark_wood(),
            );
            let door = VertexMaterial { layer: ModelTexture::Bark as u16, ..self.paint };
            front.trim.add_box(
                vec3(DOORWAY.x + 0.1, 0.15, 0.08),
                vec3(DOORWAY.x + 1.3, DOORWAY.y - 0.1, 0.15),
                door,
            );
            add_lantern(front, vec3(-DOORWAY.x - 0.45, 2.1, 0.2));
            let bracket = Affine3A::from_translation(vec3(-2.0, 3.4, 0.0))
                * Affine3A::from_rotation_y(-FRAC_PI_2);
            front.trim.add_transformed(bracket, |sign| {
                sign.add_box(vec3(0.0, 0.0, -0.04), vec3(1.45, 0.08, 0.04), dark_wood());
                sign.add_box(vec3(0.3, -0.68, -0.03), vec3(1.4, -0.02, 0.03), self.paint);
                add_text_on_both_sides(sign, "Inn", vec3(0.85, -0.35, 0.0), 0.3, 0.03, 0xe0c070);
            });
        });
    }

    /// Adds the boards of the floor, the plaster of the walls with their windows, and the beams of the ceiling.
    fn line_room(&self, room: &mut BuildingMeshes, half: Vec3) {
        let boards = VertexMaterial::from_hex(ModelTexture::Boards, 0x75593b);
        let plaster = VertexMaterial::from_hex(ModelTexture::Plaster, 0xb5a484);
        let ceiling = CEILING_HEIGHT.min(0.9 * self.eaves_height) - 0.02;
        room.add_solid(|body| {
            body.add_box(vec3(-half.x, -1.0, -half.z), half.with_y(Taproom::FLOOR_HEIGHT), boards)
        });
        room.trim.add_box(vec3(-half.x, ceiling, -half.z), half.with_y(ceiling + 0.01), boards);
        for beam in -3..=3 {
            let x = half.x * beam as f32 / 3.5;
            room.trim.add_box(
                vec3(x - 0.1, ceiling - 0.22, -half.z),
                vec3(x + 0.1, ceiling, half.z),
                dark_wood(),
            );
        }
        for side in 0..4 {
            let (half_width, from_centre) =
                if side % 2 == 0 { (half.x, half.z) } else { (half.z, half.x) };
            let transform = Affine3A::from_rotation_y(FRAC_PI_2 * side as f32)
                * Affine3A::from_translation(Vec3::NEG_Z * from_centre);
            // The third is the front.
            let gap = if side == 2 { DOORWAY.x } else { 0.0 };
            room.trim.add_transformed(transform, |wall| {
                wall.add_panel(vec2(-gap, DOORWAY.y), vec2(gap + 0.01, ceiling), 0.0, plaster);
                for [left, right] in [[-half_width, -gap], [gap, half_width]] {
                    wall.add_panel(vec2(left, 0.0), vec2(right, ceiling), 0.0, plaster);
                    wall.add_box(vec3(left, 0.0, 0.0), vec3(right, 1.0, 0.04), boards);
                    if side % 2 == 0 {
                        add_inner_window(wall, vec2(left.midpoint(right), 1.7));
                    }
                }
            });
        }
    }

    /// Adds a fireplace against the wall at +X, whose foot is at `foot`.
    fn add_hearth(&self, room: &mut BuildingMeshes, foot: Vec3) {
        room.add_transformed(
            Affine3A::from_translation(foot) * Affine3A::from_rotation_y(-FRAC_PI_2),
            |hearth| {
                hearth.add_solid(|body| {
                    body.add_box(vec3(-1.2, 0.0, 0.0), vec3(1.2, 2.9, 0.6), self.stone)
                });
                let soot = VertexMaterial::from_hex(ModelTexture::Masonry, 0x1a1512);
                hearth.trim.add_panel(vec2(-0.75, 0.0), vec2(0.75, 1.2), 0.61, soot);
                hearth.trim.add_box(vec3(-1.3, 1.25, 0.0), vec3(1.3, 1.42, 0.78), dark_wood());
                for (x, height) in [(-0.3, 0.38), (-0.1, 0.62), (0.12, 0.5), (0.32, 0.3)] {
                    let flame =
                        [vec2(x - 0.13, 0.12), vec2(x + 0.13, 0.12), vec2(x + 0.03, 0.12 + height)];
                    hearth.trim.add_prism(&flame, [0.64, 0.66 + 0.1 * height], flame_material());
                }
                hearth.trim.add_tube(
                    &[(vec3(-0.5, 0.09, 0.74), 0.08), (vec3(0.5, 0.09, 0.7), 0.08)],
                    6,
                    dark_wood(),
                );
                hearth.lights.push(Light { position: vec3(0.0, 1.0, 1.5), is_indoors: true });
            },
        );
    }
}

/// A surface that shines by day too.
fn flame_material() -> VertexMaterial {
    VertexMaterial { is_aflame: true, ..glass(true) }
}

fn add_inner_window(wall: &mut ModelMesh, centre: Vec2) {
    let half = vec2(0.42, 0.5);
    wall.add_box(
        (centre - half - 0.08).extend(0.0),
        (centre + half + 0.08).extend(0.03),
        dark_wood(),
    );
    for pane in [vec2(-1.0, -1.0), vec2(-1.0, 1.0), vec2(1.0, -1.0), vec2(1.0, 1.0)] {
        let [inner, outer] = [centre + 0.02 * pane, centre + half * pane];
        wall.add_panel(
            inner.min(outer),
            inner.max(outer),
            0.035,
            VertexMaterial::from_hex(ModelTexture::Plain, 0x8fa0ae),
        );
    }
}

/// Adds a counter along Z whose middle is at `middle`, with barrels behind it and a lamp over it.
fn add_bar(room: &mut BuildingMeshes, middle: Vec2) {
    let oak = VertexMaterial::from_hex(ModelTexture::Boards, 0x5e4229);
    room.add_transformed(Affine3A::from_translation(vec3(middle.x, 0.0, middle.y)), |bar| {
        bar.add_solid(|body| body.add_box(vec3(-0.3, 0.0, -1.8), vec3(0.3, 1.0, 1.8), oak));
        bar.trim.add_box(vec3(-0.38, 1.0, -1.9), vec3(0.42, 1.06, 1.9), dark_wood());
        for z in [-1.6, -0.9, 1.2] {
            bar.trim.add_transformed(Affine3A::from_translation(Vec3::Z * (z - 0.4)), |trim| {
                add_barrel(trim, -1.5)
            });
            add_mug(&mut bar.trim, vec3(0.1, 1.06, 0.8 * z + 0.3));
        }
        add_candle(&mut bar.trim, vec3(0.0, 1.06, 0.3));
        bar.lights.push(Light { position: vec3(1.8, 2.3, 0.3), is_indoors: true });
    });
}

/// Adds a table with a bench along each side, mugs and a candle.
fn add_table(room: &mut BuildingMeshes, foot: Vec3) {
    let oak = VertexMaterial::from_hex(ModelTexture::Boards, 0x6e5133);
    room.add_transformed(Affine3A::from_translation(foot), |table| {
        table.add_solid(|body| {
            body.add_box(vec3(-0.8, 0.7, -0.4), vec3(0.8, 0.77, 0.4), oak);
            for x in [-0.6, 0.6] {
                body.add_box(vec3(x - 0.04, 0.0, -0.3), vec3(x + 0.04, 0.7, 0.3), dark_wood());
            }
        });
        for z in [-0.7, 0.7] {
            table.trim.add_box(vec3(-0.75, 0.4, z - 0.14), vec3(0.75, 0.45, z + 0.14), oak);
            for x in [-0.6, 0.6] {
                table.trim.add_box(
                    vec3(x - 0.03, 0.0, z - 0.1),
                    vec3(x + 0.03, 0.4, z + 0.1),
                    dark_wood(),
                );
            }
            add_mug(&mut table.trim, vec3(0.6 * z, 0.77, 0.3 * z));
        }
        add_candle(&mut table.trim, Vec3::Y * 0.77);
    });
}

fn add_mug(trim: &mut ModelMesh, foot: Vec3) {
    let pewter = VertexMaterial::from_hex(ModelTexture::Plain, 0x8a8a84);
    trim.add_tube(
        &[(foot, 0.055), (foot + Vec3::Y * 0.13, 0.045), (foot + Vec3::Y * 0.131, 0.0)],
        7,
        pewter,
    );
}

fn add_candle(trim: &mut ModelMesh, foot: Vec3) {
    let wick = foot + Vec3::Y * 0.17;
    trim.add_tube(
        &[(foot, 0.02), (wick, 0.018)],
        5,
        VertexMaterial::from_hex(ModelTexture::Plain, 0xe0d6b8),
    );
    trim.add_tube(
        &[(wick, 0.006), (wick + Vec3::Y * 0.025, 0.016), (wick + Vec3::Y * 0.07, 0.0)],
        4,
        flame_material(),
    );
}
