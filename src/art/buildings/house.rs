//! Houses. Each is made with its ridge along Z, and then turned to put its door at the front.

use std::f32::consts::FRAC_PI_2;

use glam::{Affine3A, Vec2, Vec3, vec2, vec3};

use super::{
    BuildingMeshes, FOUNDATIONS, fittings,
    parts::{dark_wood, glass},
};
use crate::{
    art::{
        model_mesh::VertexMaterial,
        textures::{Rng, models::ModelTexture},
    },
    noise::portable,
    recipe::HouseStyle::{self, *},
    world::site::Structure,
};

/// In metres: the height of the stone base, and of a storey.
const PLINTH: f32 = 0.45;
const STOREY: f32 = 2.5;
const PAINTS: [u32; 5] = [0x4b6252, 0x4d6073, 0x74402f, 0x5c4632, 0x77704f];

struct House {
    style: HouseStyle,
    /// Half its width across the ridge, and half its length along it.
    half: Vec2,
    eaves: f32,
    peak: f32,
    walls: VertexMaterial,
    roof: VertexMaterial,
    stone: VertexMaterial,
    /// Of its door and shutters.
    paint: VertexMaterial,
}

pub(super) fn build(built: &mut BuildingMeshes, plan: &Structure, rng: &mut Rng) {
    let house = House::new(plan, rng);
    let front = usize::from(plan.size.x > plan.size.z);
    built.placed(Affine3A::from_rotation_y(-FRAC_PI_2 * front as f32), |built| {
        house.shell(built, rng);
        for side in 0..4 {
            let half = if side % 2 == 0 { house.half } else { vec2(house.half.y, house.half.x) };
            let place = Affine3A::from_rotation_y(FRAC_PI_2 * side as f32)
                * Affine3A::from_translation(Vec3::Z * half.y);
            built.placed(place, |wall| house.wall(wall, half.x, side % 2 == 0, side == front, rng));
        }
    });
}

impl House {
    fn new(plan: &Structure, rng: &mut Rng) -> Self {
        let Structure { style, size, .. } = *plan;
        let half = 0.5 * vec2(size.x.min(size.z), size.x.max(size.z));
        let mut varied = |colour: Vec3, spread: f32| {
            colour
                * (1.0 + rng.about(spread))
                * (1.0 + rng.about(0.4 * spread) * vec3(1.0, 0.0, -1.0))
        };
        let (walls, roof) = (varied(plan.walls.linear(), 0.22), varied(plan.roof.linear(), 0.3));
        let is_thatched = style == Timber && rng.between(0.0, 1.0) < 0.35;
        let (sheet, pitch) = match style {
            Timber => (ModelTexture::Plaster, rng.between(0.95, 1.25)),
            Stone => (ModelTexture::Masonry, rng.between(0.75, 0.95)),
            Boards => (ModelTexture::Boards, rng.between(0.55, 0.8)),
            Adobe => (ModelTexture::Plaster, 0.0),
        };
        Self {
            style,
            half,
            eaves: size.y,
            peak: size.y + pitch * half.x,
            walls: VertexMaterial::shaded(sheet, walls),
            roof: match style {
                Adobe => VertexMaterial::shaded(ModelTexture::Plaster, roof),
                _ if is_thatched => VertexMaterial::coloured(ModelTexture::Thatch, 0x8c7851),
                _ => VertexMaterial::shaded(ModelTexture::Tiles, roof),
            },
            stone: match style {
                Stone | Adobe => VertexMaterial::shaded(sheet, 0.72 * walls),
                _ => VertexMaterial::coloured(ModelTexture::Masonry, 0x847e72),
            },
            paint: VertexMaterial::coloured(
                ModelTexture::Cloth,
                PAINTS[portable::index(rng.seed(), PAINTS.len())],
            ),
        }
    }

    fn shell(&self, built: &mut BuildingMeshes, rng: &mut Rng) {
        let Self { half: Vec2 { x, y: z }, eaves, peak, .. } = *self;
        let base = vec3(x + 0.07, PLINTH, z + 0.07);
        built.body.block((-base).with_y(-FOUNDATIONS), base, self.stone);
        let outline =
            [vec2(-x, -0.5), vec2(x, -0.5), vec2(x, eaves), vec2(0.0, peak), vec2(-x, eaves)];
        built.solid(|body| body.prism(&outline, [-z, z], self.walls));
        if self.style == Adobe {
            built.body.block(
                vec3(0.2 - x, eaves, 0.2 - z),
                vec3(x - 0.2, eaves + 0.05, z - 0.2),
                self.roof,
            );
            let room = vec3(x - 0.3, eaves + 2.0, rng.between(-0.4, 0.1) * z);
            if eaves < 2.0 * STOREY && rng.between(0.0, 1.0) < 0.5 {
                built.body.block(vec3(-0.3 * x, eaves, 0.3 - z), room, self.walls);
            }
            return;
        }
        let overhang = if self.style == Boards { 0.85 } else { 0.5 };
        let thickness = if self.roof.sheet == ModelTexture::Thatch as u16 { 0.5 } else { 0.2 };
        let eave = vec2(x + overhang, eaves - overhang * (peak - eaves) / x);
        built.body.roof(eave, peak + 0.01, z + 0.8 * overhang, thickness, self.roof);
        let (crest, cap) =
            (peak + thickness, VertexMaterial { colour: 0.7 * self.roof.colour, ..self.roof });
        let ridge = [vec2(-0.22, crest - 0.18), vec2(0.22, crest - 0.18), vec2(0.0, crest + 0.1)];
        built.trim.prism(&ridge, [-z - 0.8 * overhang - 0.03, z + 0.8 * overhang + 0.03], cap);
        for (side, end) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
            let (edge, ends) =
                (end * (z + 0.8 * overhang), [vec2(0.0, peak), eave * vec2(side, 1.0)]);
            built.trim.beam(
                ends,
                0.16,
                [edge - 0.05 + 0.005 * side, edge + 0.05 + 0.005 * side],
                dark_wood(),
            );
        }
        let chimney = vec3(
            rng.about(0.3) * x,
            peak + rng.between(0.9, 1.3),
            rng.about(1.0).signum() * 0.6 * z,
        );
        let girth = vec3(0.38, 0.0, 0.45);
        built.body.block((chimney - girth).with_y(eaves), chimney + girth, self.stone);
        built.trim.block(chimney - 1.2 * girth, chimney + 1.2 * girth + Vec3::Y * 0.12, self.stone);
    }

    /// Dresses a wall that lies along X and faces +Z.
    fn wall(
        &self,
        wall: &mut BuildingMeshes,
        half: f32,
        is_gable: bool,
        is_front: bool,
        rng: &mut Rng,
    ) {
        let (bays, storeys) =
            ((half / 1.05).round().max(1.0) as i32, ((self.eaves / STOREY) as i32).max(1));
        let (width, storey) = (2.0 * half / bays as f32, self.eaves / storeys as f32);
        for (bay, floor) in (0..bays).flat_map(|bay| (0..storeys).map(move |floor| (bay, floor))) {
            let foot = vec2((bay as f32 + 0.5) * width - half, floor as f32 * storey);
            if is_front && floor == 0 && bay == bays / 2 {
                self.door(wall, foot.x);
            } else if rng.between(0.0, 1.0) < if is_front { 0.85 } else { 0.5 } {
                self.window(wall, foot + Vec2::Y * 1.5, rng);
            } else if self.style == Timber {
                let lean = vec2((0.5 * width).copysign(foot.x), 0.0);
                let brace = [
                    foot + lean + Vec2::Y * PLINTH * f32::from(floor == 0),
                    foot - lean + Vec2::Y * storey,
                ];
                wall.trim.beam(brace, 0.14, [0.0, 0.035], dark_wood());
            } else if floor == 0 {
                fittings::stores(&mut wall.trim, foot.x, rng);
            }
        }
        if is_gable && self.peak - self.eaves > 2.2 {
            self.window(wall, Vec2::Y * (self.eaves + 0.85), rng);
        }
        self.frame(wall, half, bays, storeys);
    }

    fn frame(&self, wall: &mut BuildingMeshes, half: f32, bays: i32, storeys: i32) {
        let post = |x: f32| [vec2(x, PLINTH), vec2(x, self.eaves)];
        match self.style {
            Timber => {
                for bay in 0..=bays {
                    let x = (half - 0.04) * (2.0 * bay as f32 / bays as f32 - 1.0);
                    wall.trim.beam(post(x), 0.18, [0.0, 0.05], dark_wood());
                }
                for y in (1..=storeys).map(|floor| self.eaves * floor as f32 / storeys as f32) {
                    wall.trim.beam(
                        [vec2(-half, y - 0.1), vec2(half, y - 0.1)],
                        0.2,
                        [0.0, 0.06],
                        dark_wood(),
                    );
                }
            }
            Boards => [0.05 - half, half - 0.05].into_iter().for_each(|x| {
                wall.trim.beam(post(x), 0.24, [0.0, 0.07], dark_wood());
            }),
            Adobe => {
                wall.body.block(
                    vec3(-half, self.eaves, -0.3),
                    vec3(half - 0.3, self.eaves + 0.5, 0.0),
                    self.walls,
                );
                for joist in 1..2 * bays {
                    let end =
                        vec3(half * (joist as f32 / bays as f32 - 1.0), self.eaves - 0.25, 0.0);
                    wall.trim.block(end - 0.07, end + vec3(0.07, 0.07, 0.4), dark_wood());
                }
            }
            Stone => {}
        }
    }

    fn door(&self, wall: &mut BuildingMeshes, x: f32) {
        let corner = |across: f32, up: f32| vec2(x + across, up);
        wall.body.panel(
            corner(-0.5, 0.0),
            corner(0.5, 2.05),
            0.09,
            VertexMaterial { sheet: ModelTexture::Bark as u16, ..self.paint },
        );
        for side in [-0.56, 0.56] {
            wall.trim.beam([corner(side, 0.0), corner(side, 2.1)], 0.13, [0.0, 0.15], dark_wood());
        }
        wall.trim.beam([corner(-0.72, 2.14), corner(0.72, 2.14)], 0.18, [0.0, 0.18], dark_wood());
        wall.trim.block(
            corner(-0.75, -0.5).extend(0.0),
            corner(0.75, 0.13).extend(0.65),
            self.stone,
        );
    }

    fn window(&self, wall: &mut BuildingMeshes, centre: Vec2, rng: &mut Rng) {
        let half = if self.style == Adobe { vec2(0.3, 0.36) } else { vec2(0.38, 0.48) };
        let at = |x: f32, y: f32| centre + half * vec2(x, y);
        wall.body.panel(at(-1.0, -1.0), at(1.0, 1.0), 0.025, glass(rng.between(0.0, 1.0) < 0.72));
        for line in [-1.0, 0.0, 1.0] {
            let (width, depth) = if line == 0.0 { (0.04, 0.05) } else { (0.09, 0.08) };
            wall.trim.beam([at(line, -1.0), at(line, 1.0)], width, [0.0, depth], dark_wood());
            let reach = 1.0 + 0.25 * line * line;
            wall.trim.beam(
                [at(-reach, line), at(reach, line)],
                width,
                [0.0, 1.4 * depth],
                dark_wood(),
            );
        }
        if self.style != Adobe && self.style != Timber {
            for side in [-1.62, 1.62] {
                wall.trim.beam([at(side, -1.0), at(side, 1.0)], 0.36, [0.0, 0.05], self.paint);
            }
        }
    }
}
