//! Models of houses, inns, halls and barns. Each is built with its ridge along Z, and then turned to put its door at the front.

mod additions;
mod facade;
mod hall;
mod inn;

use std::f32::consts::FRAC_PI_2;

use glam::{Affine3A, Vec2, Vec3, vec2, vec3};

use super::{BuildingMeshes, FOUNDATION_DEPTH, primitives::dark_wood};
use crate::{
    art::{Rng, model_mesh::VertexMaterial, textures::models::ModelTexture},
    noise::portable,
    recipe::HouseStyle::{self, *},
    world::locations::{Form, Structure},
};

/// The height of the stone base, in metres.
const PLINTH_HEIGHT: f32 = 0.45;
/// The least height of each storey of a house that has several, in metres.
const STOREY_HEIGHT: f32 = 2.5;
/// The colours that doors and shutters come in, in sRGB.
const DOOR_COLOURS: [u32; 5] = [0x4b6252, 0x4d6073, 0x74402f, 0x5c4632, 0x77704f];

/// The dimensions, in metres, and the materials of one house.
struct HouseDesign {
    form: Form,
    style: HouseStyle,
    /// Half its width across the ridge, and half its length along it.
    half_size: Vec2,
    eaves_height: f32,
    ridge_height: f32,
    walls: VertexMaterial,
    roof: VertexMaterial,
    /// Of its plinth, doorstep and chimney.
    stone: VertexMaterial,
    /// Of its door and shutters.
    paint: VertexMaterial,
}

/// Adds a house or its like, with its foot at the origin and its door toward +Z.
pub(super) fn add_house(meshes: &mut BuildingMeshes, plan: &Structure, rng: &mut Rng) {
    let house = HouseDesign::new(plan, rng);
    // Sides are counted in quarter turns from +Z, so the even ones are the gable ends.
    let front_side = usize::from(plan.size.x > plan.size.z);
    meshes.add_transformed(Affine3A::from_rotation_y(-FRAC_PI_2 * front_side as f32), |meshes| {
        if house.form == Form::Inn {
            house.add_hollow_walls(meshes, front_side);
        } else {
            house.add_walls(meshes);
        }
        if house.style == Adobe {
            house.add_flat_roof(meshes, rng);
        } else {
            house.add_pitched_roof(meshes);
            if matches!(house.form, Form::House | Form::Inn) {
                house.add_chimney(meshes, rng);
                house.add_dormers(meshes, &mut Rng(plan.seed().with(1)));
            }
        }
        for side in 0..4 {
            let is_gable = side % 2 == 0;
            let Vec2 { x, y: z } = house.half_size;
            let (half_width, from_centre) = if is_gable { (x, z) } else { (z, x) };
            let transform = Affine3A::from_rotation_y(FRAC_PI_2 * side as f32)
                * Affine3A::from_translation(Vec3::Z * from_centre);
            meshes.add_transformed(transform, |wall| {
                house.add_facade(wall, half_width, is_gable, side == front_side, rng)
            });
        }
    });
    match plan.form {
        Form::Inn => house.furnish_inn(meshes, plan),
        Form::Hall => house.add_bell_tower(meshes, plan, rng),
        _ => {}
    }
}

impl HouseDesign {
    /// Picks the slope of the roof and the materials, within what the plan's style allows.
    fn new(plan: &Structure, rng: &mut Rng) -> Self {
        let Structure { style, size, .. } = *plan;
        let half_size = 0.5 * vec2(size.x.min(size.z), size.x.max(size.z));
        let wall_colour = vary_colour(plan.walls.linear(), 0.22, rng);
        let roof_colour = vary_colour(plan.roof.linear(), 0.3, rng);
        let is_thatched = style == Timber && size.y < 2.0 * STOREY_HEIGHT + 1.0 && rng.chance(0.35);
        let (wall_texture, roof_slope) = match style {
            Timber => (ModelTexture::Plaster, rng.between(0.95, 1.25)),
            Stone => (ModelTexture::Masonry, rng.between(0.75, 0.95)),
            Boards => (ModelTexture::Boards, rng.between(0.55, 0.8)),
            Adobe => (ModelTexture::Plaster, 0.0),
        };
        let door_colour = DOOR_COLOURS[portable::index(rng.next_seed(), DOOR_COLOURS.len())];
        Self {
            form: plan.form,
            style,
            half_size,
            eaves_height: size.y,
            ridge_height: size.y + roof_slope * half_size.x,
            walls: VertexMaterial::from_linear(wall_texture, wall_colour),
            roof: match style {
                Adobe => VertexMaterial::from_linear(ModelTexture::Plaster, roof_colour),
                _ if is_thatched => VertexMaterial::from_hex(ModelTexture::Thatch, 0x8c7851),
                _ => VertexMaterial::from_linear(ModelTexture::Tiles, roof_colour),
            },
            stone: match style {
                Stone | Adobe => VertexMaterial::from_linear(wall_texture, 0.72 * wall_colour),
                _ => VertexMaterial::from_hex(ModelTexture::Masonry, 0x847e72),
            },
            paint: VertexMaterial::from_hex(ModelTexture::Cloth, door_colour),
        }
    }

    /// Adds the plinth, and the four bare walls as one solid.
    fn add_walls(&self, meshes: &mut BuildingMeshes) {
        let Self { half_size: Vec2 { x, y: z }, eaves_height: eaves, ridge_height: ridge, .. } =
            *self;
        let plinth = vec3(x + 0.07, PLINTH_HEIGHT, z + 0.07);
        meshes.body.add_box((-plinth).with_y(-FOUNDATION_DEPTH), plinth, self.stone);
        let gable =
            [vec2(-x, -0.5), vec2(x, -0.5), vec2(x, eaves), vec2(0.0, ridge), vec2(-x, eaves)];
        meshes.add_solid(|body| body.add_prism(&gable, [-z, z], self.walls));
    }

    /// Adds a flat roof, and on half of the single-storey houses a room on top of it.
    fn add_flat_roof(&self, meshes: &mut BuildingMeshes, rng: &mut Rng) {
        let Self { half_size: Vec2 { x, y: z }, eaves_height: eaves, .. } = *self;
        let body = &mut meshes.body;
        body.add_box(
            vec3(0.2 - x, eaves, 0.2 - z),
            vec3(x - 0.2, eaves + 0.05, z - 0.2),
            self.roof,
        );
        let room_corner = vec3(x - 0.3, eaves + 2.0, rng.between(-0.4, 0.1) * z);
        if eaves < 2.0 * STOREY_HEIGHT && rng.chance(0.5) {
            body.add_box(vec3(-0.3 * x, eaves, 0.3 - z), room_corner, self.walls);
        }
    }

    /// Adds an overhanging gable roof, with a cap along its ridge and boards along its ends.
    fn add_pitched_roof(&self, meshes: &mut BuildingMeshes) {
        let Self { half_size: Vec2 { x, y: z }, eaves_height: eaves, ridge_height: ridge, .. } =
            *self;
        let overhang = if self.style == Boards { 0.85 } else { 0.5 };
        let thickness = if self.roof.layer == ModelTexture::Thatch as u16 { 0.5 } else { 0.2 };
        let eave = vec2(x + overhang, eaves - overhang * (ridge - eaves) / x);
        let half_length = z + 0.8 * overhang;
        // Solid, so that the camera keeps out of the eaves.
        meshes.add_solid(|body| {
            body.add_gable_roof(eave, ridge + 0.01, half_length, thickness, self.roof);
        });

        let top = ridge + thickness;
        let cap = [vec2(-0.22, top - 0.18), vec2(0.22, top - 0.18), vec2(0.0, top + 0.1)];
        let darker = VertexMaterial { colour: 0.7 * self.roof.colour, ..self.roof };
        meshes.trim.add_prism(&cap, [-half_length - 0.03, half_length + 0.03], darker);

        for (side, end) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
            let board = [vec2(0.0, ridge), eave * vec2(side, 1.0)];
            let edge = end * half_length;
            // The two boards of a gable are staggered, so that they do not z-fight where they cross.
            let z_range = [edge - 0.05 + 0.005 * side, edge + 0.05 + 0.005 * side];
            meshes.trim.add_beam(board, 0.16, z_range, dark_wood());
        }
    }

    fn add_chimney(&self, meshes: &mut BuildingMeshes, rng: &mut Rng) {
        let top = vec3(
            rng.plus_minus(0.3) * self.half_size.x,
            self.ridge_height + rng.between(0.9, 1.3),
            rng.plus_minus(1.0).signum() * 0.6 * self.half_size.y,
        );
        let half = vec3(0.38, 0.0, 0.45);
        meshes.body.add_box((top - half).with_y(self.eaves_height), top + half, self.stone);
        meshes.trim.add_box(top - 1.2 * half, top + 1.2 * half + Vec3::Y * 0.12, self.stone);
        meshes.chimneys.extend((self.form == Form::Inn || rng.chance(0.45)).then_some(top));
    }
}

/// A colour made randomly lighter or darker by up to the share `spread`, and a little warmer or cooler.
fn vary_colour(colour: Vec3, spread: f32, rng: &mut Rng) -> Vec3 {
    let brightness = 1.0 + rng.plus_minus(spread);
    let warmth = 1.0 + rng.plus_minus(0.4 * spread) * vec3(1.0, 0.0, -1.0);
    colour * brightness * warmth
}
