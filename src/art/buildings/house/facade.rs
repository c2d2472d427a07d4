//! The doors, windows and timbers on a house's wall.
//!
//! Here a wall lies along X and faces +Z, with the middle of its foot at the origin.

use glam::{Vec2, vec2, vec3};

use super::{HouseDesign, PLINTH_HEIGHT, STOREY_HEIGHT};
use crate::{
    art::{
        Rng,
        buildings::{
            BuildingMeshes,
            primitives::{dark_wood, glass},
            village_props,
        },
        model_mesh::VertexMaterial,
        textures::models::ModelTexture,
    },
    recipe::HouseStyle::*,
    world::locations::{Form, Structure},
};

/// The chance that a window shines at night.
const LIT_WINDOW_CHANCE: f32 = 0.72;

impl HouseDesign {
    /// Divides a wall into bays and storeys, gives each a door, a window, a brace or some clutter,
    /// and adds the framing.
    pub(super) fn add_facade(
        &self,
        wall: &mut BuildingMeshes,
        half_width: f32,
        is_gable: bool,
        is_front: bool,
        rng: &mut Rng,
    ) {
        let bays = Structure::bays(2.0 * half_width);
        match self.form {
            Form::Hall => return self.add_hall_windows(wall, half_width, is_front),
            Form::Barn => return self.add_barn_front(wall, half_width, is_front, rng),
            _ => {}
        }
        let storeys = ((self.eaves_height / STOREY_HEIGHT) as i32).max(1);
        let bay_width = 2.0 * half_width / bays as f32;
        let storey_height = self.eaves_height / storeys as f32;
        let window_chance = if is_front { 0.85 } else { 0.5 };
        for bay in 0..bays {
            for storey in 0..storeys {
                let foot = vec2(
                    (bay as f32 + 0.5) * bay_width - half_width,
                    storey as f32 * storey_height,
                );
                let is_doorway =
                    is_front && storey == 0 && self.form == Form::Inn && foot.x.abs() < bay_width;
                if is_doorway {
                    continue;
                } else if is_front && storey == 0 && bay == bays / 2 && self.form == Form::House {
                    self.add_door(wall, foot.x);
                    self.add_porch(wall, foot.x, rng);
                } else if rng.chance(window_chance) {
                    self.add_window(wall, foot + Vec2::Y * 1.5, rng);
                } else if self.style == Timber {
                    // A diagonal brace, which leans toward the middle of the wall.
                    let outward = vec2((0.5 * bay_width).copysign(foot.x), 0.0);
                    let bottom = foot + outward + Vec2::Y * PLINTH_HEIGHT * f32::from(storey == 0);
                    let top = foot - outward + Vec2::Y * storey_height;
                    wall.trim.add_beam([bottom, top], 0.14, [0.0, 0.035], dark_wood());
                } else if storey == 0 {
                    village_props::add_wall_clutter(&mut wall.trim, foot.x, rng);
                }
            }
        }
        let has_attic = self.ridge_height - self.eaves_height > 2.2;
        if is_gable && has_attic {
            self.add_window(wall, Vec2::Y * (self.eaves_height + 0.85), rng);
        }
        self.add_framing(wall, half_width, [bays, storeys], is_front && self.form == Form::Inn);
    }

    /// Adds what shows of the style's construction: posts and rails, corner boards, or a parapet
    /// and the ends of joists.
    pub(super) fn add_framing(
        &self,
        wall: &mut BuildingMeshes,
        half_width: f32,
        [bays, storeys]: [i32; 2],
        has_doorway: bool,
    ) {
        let eaves = self.eaves_height;
        let post = |x: f32| [vec2(x, PLINTH_HEIGHT), vec2(x, eaves)];
        match self.style {
            Timber => {
                for bay in 0..=bays {
                    let x = (half_width - 0.04) * (2.0 * bay as f32 / bays as f32 - 1.0);
                    if has_doorway && x.abs() < 1.0 {
                        continue;
                    }
                    wall.trim.add_beam(post(x), 0.18, [0.0, 0.05], dark_wood());
                }
                for storey in 1..=storeys {
                    let y = eaves * storey as f32 / storeys as f32 - 0.1;
                    let rail = [vec2(-half_width, y), vec2(half_width, y)];
                    wall.trim.add_beam(rail, 0.2, [0.0, 0.06], dark_wood());
                }
            }
            Boards => {
                for x in [0.05 - half_width, half_width - 0.05] {
                    wall.trim.add_beam(post(x), 0.24, [0.0, 0.07], dark_wood());
                }
            }
            Adobe => {
                let parapet_top = vec3(half_width - 0.3, eaves + 0.5, 0.0);
                wall.body.add_box(vec3(-half_width, eaves, -0.3), parapet_top, self.walls);
                for joist in 1..2 * bays {
                    let end =
                        vec3(half_width * (joist as f32 / bays as f32 - 1.0), eaves - 0.25, 0.0);
                    wall.trim.add_box(end - 0.07, end + vec3(0.07, 0.07, 0.4), dark_wood());
                }
            }
            Stone => {}
        }
    }

    /// Adds a door centred on `x`, with its frame and a step.
    pub(super) fn add_door(&self, wall: &mut BuildingMeshes, x: f32) {
        let point = |across: f32, up: f32| vec2(x + across, up);
        let painted_wood = VertexMaterial { layer: ModelTexture::Bark as u16, ..self.paint };
        wall.body.add_panel(point(-0.5, 0.0), point(0.5, 2.05), 0.09, painted_wood);
        for side in [-0.56, 0.56] {
            let jamb = [point(side, 0.0), point(side, 2.1)];
            wall.trim.add_beam(jamb, 0.13, [0.0, 0.15], dark_wood());
        }
        let lintel = [point(-0.72, 2.14), point(0.72, 2.14)];
        wall.trim.add_beam(lintel, 0.18, [0.0, 0.18], dark_wood());
        let step = [point(-0.75, -0.5).extend(0.0), point(0.75, 0.13).extend(0.65)];
        wall.trim.add_box(step[0], step[1], self.stone);
    }

    /// Adds a window of four panes, with its frame and, in some styles, shutters.
    pub(super) fn add_window(&self, wall: &mut BuildingMeshes, centre: Vec2, rng: &mut Rng) {
        let half_size = if self.style == Adobe { vec2(0.3, 0.36) } else { vec2(0.38, 0.48) };
        let point = |x: f32, y: f32| centre + half_size * vec2(x, y);
        let panes = glass(rng.chance(LIT_WINDOW_CHANCE));
        wall.body.add_panel(point(-1.0, -1.0), point(1.0, 1.0), 0.025, panes);
        // The frame is at ±1, and the thinner glazing bars at 0.
        for offset in [-1.0, 0.0, 1.0] {
            let (width, depth) = if offset == 0.0 { (0.04, 0.05) } else { (0.09, 0.08) };
            let upright = [point(offset, -1.0), point(offset, 1.0)];
            wall.trim.add_beam(upright, width, [0.0, depth], dark_wood());
            let half_length = 1.0 + 0.25 * offset * offset;
            let crosspiece = [point(-half_length, offset), point(half_length, offset)];
            wall.trim.add_beam(crosspiece, width, [0.0, 1.4 * depth], dark_wood());
        }
        if centre.y < STOREY_HEIGHT && self.style != Adobe && rng.chance(0.22) {
            self.add_window_box(wall, point(0.0, -1.0), rng);
        }
        if self.style != Adobe && self.style != Timber {
            for side in [-1.62, 1.62] {
                let shutter = [point(side, -1.0), point(side, 1.0)];
                wall.trim.add_beam(shutter, 0.36, [0.0, 0.05], self.paint);
            }
        }
    }
}
