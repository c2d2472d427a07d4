//! The pictures on models: bark, stone, and cards of leaves, needles, blades and blooms.
//!
//! A card's stem is at the middle of its lower edge.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec4, vec2, vec3};

use super::{buildings, canvas::Canvas, ground, halved};
use crate::{
    noise::{Seed, curve::smoothstep},
    recipe::Texture,
};

pub(crate) const SIDE: usize = 256;
/// What a sheet holds where it leaves a model's colour as it is. It can brighten it threefold.
pub(crate) const NEUTRAL: f32 = 1.0 / 3.0;
/// The shapes that tufts of grass and of flowers each come in.
pub(crate) const TUFT_SHAPES: usize = 3;

/// A layer of [`all`]. Tufts take [`TUFT_SHAPES`] layers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ModelTexture {
    Plain,
    Cloth,
    Bark,
    BirchBark,
    Ribs,
    Stone,
    Leaves,
    SmallLeaves,
    Needles,
    Frond,
    Blades,
    Blooms = Self::Blades as isize + TUFT_SHAPES as isize,
    Plaster = Self::Blooms as isize + TUFT_SHAPES as isize,
    Masonry,
    Boards,
    Tiles,
    Thatch,
}

/// Every sheet, premultiplied by its opacity.
pub(crate) fn all() -> Vec<Vec<Vec4>> {
    let solid = |paint: fn(&mut Canvas)| {
        let mut canvas = Canvas::new(SIDE, Seed(1));
        paint(&mut canvas);
        canvas.finish(Vec3::splat(NEUTRAL))
    };
    // Drawn large and halved, for soft edges.
    let card = |seed: usize, paint: &dyn Fn(&mut Canvas)| {
        let mut canvas = Canvas::new(2 * SIDE, Seed(seed as u64));
        paint(&mut canvas);
        halved(&canvas.finish(Vec3::splat(NEUTRAL)))
    };
    let mut sheets = vec![
        solid(|canvas| canvas.fill(|_, _, _| (0.0, Vec3::ONE))),
        solid(cloth),
        solid(bark),
        solid(birch_bark),
        solid(ribs),
        ground::paint(Texture::Rock, SIDE).finish(Vec3::splat(NEUTRAL)),
        card(1, &|canvas| leafy_twigs(canvas, 0.066, 0.6)),
        card(2, &|canvas| leafy_twigs(canvas, 0.05, 0.62)),
        card(3, &needles),
        card(4, &frond),
    ];
    sheets.extend((0..TUFT_SHAPES).map(|shape| card(shape, &|canvas| blades(canvas, shape))));
    sheets.extend((0..TUFT_SHAPES).map(|shape| card(shape, &|canvas| blooms(canvas, shape))));
    sheets.extend(
        [
            buildings::plaster,
            buildings::masonry,
            buildings::boards,
            buildings::tiles,
            buildings::thatch,
        ]
        .map(solid),
    );
    sheets
}

fn cloth(canvas: &mut Canvas) {
    let (folds, weave) = (canvas.noise([7, 2], 3, 0.5), canvas.noise([64, 64], 1, 0.0));
    canvas.fill(|at, _, _| (0.0, Vec3::splat(1.0 + 0.45 * folds[at] + 0.2 * weave[at])));
}

fn bark(canvas: &mut Canvas) {
    let (furrows, moss) = (canvas.noise([14, 3], 4, 0.55), canvas.noise([3, 3], 5, 0.75));
    let flakes = canvas.noise([40, 24], 2, 0.7);
    canvas.fill(|at, _, _| {
        let ridge = smoothstep(0.0, 0.2, furrows[at].abs());
        let shade = 0.45 + 0.7 * ridge + 0.4 * furrows[at] + 0.3 * flakes[at];
        // Less green than bare bark would be purple.
        let green = 1.0 + 0.3 * moss[at].max(0.0);
        (0.0, shade * (1.0 + 0.4 * moss[at]) * vec3(1.0, green, 1.0))
    });
}

fn birch_bark(canvas: &mut Canvas) {
    let (scars, lines) = (canvas.noise([3, 9], 4, 0.6), canvas.noise([6, 48], 2, 0.6));
    canvas.fill(|at, _, _| {
        (
            0.0,
            Vec3::splat(
                (0.12 + smoothstep(0.3, 0.18, scars[at]))
                    * (1.0 - 0.5 * smoothstep(0.15, 0.35, lines[at])),
            ),
        )
    });
}

fn ribs(canvas: &mut Canvas) {
    let stains = canvas.noise([4, 3], 4, 0.7);
    canvas.fill(|at, position, _| {
        let rib = (position.x * 7.0 * TAU).sin().abs();
        let spines =
            smoothstep(0.9, 1.0, rib) * smoothstep(0.2, 0.9, (position.y * 12.0 * TAU).sin());
        (0.0, Vec3::splat(0.45 + 0.7 * rib + 0.4 * stains[at]) + spines * vec3(1.0, 0.6, 0.9))
    });
}

/// A shade of green that is sometimes yellower, relative to the mean.
fn green(canvas: &mut Canvas, spread: f32) -> Vec3 {
    (1.0 + canvas.rng.about(0.16) * vec3(1.0, 0.4, -0.4)) * (1.0 + canvas.rng.about(spread))
}

/// Twigs that spread from the middle of the card, so that it has no straight edge.
fn leafy_twigs(canvas: &mut Canvas, leaf: f32, breadth: f32) {
    let twigs = (1.9 / leaf) as usize;
    for twig in 0..twigs {
        let out = Vec2::from_angle(twig as f32 * 2.4);
        let tip = 0.5 + out * (0.47 - leaf) * ((twig + 1) as f32 / twigs as f32).sqrt();
        let base = tip - out.rotate(Vec2::from_angle(canvas.rng.about(0.7))) * 2.6 * leaf;
        let shade = green(canvas, 0.22);
        canvas.stroke([base, tip], [0.003, 0.0015], 0.0, [vec3(0.6, 0.35, 0.5); 2]);
        for step in 0..10 {
            let turn = if step % 2 == 0 { 1.0 } else { -1.0 } * canvas.rng.between(0.3, 1.2);
            let to_tip = (tip - base).normalize().rotate(Vec2::from_angle(turn))
                * leaf
                * canvas.rng.between(0.7, 1.1);
            let height = canvas.rng.between(0.1, 1.0);
            let colour = shade * green(canvas, 0.15) * (0.7 + 0.5 * height);
            canvas.leaf(base.lerp(tip, step as f32 / 9.0), to_tip, breadth, height, colour);
        }
    }
}

fn needles(canvas: &mut Canvas) {
    let shoot = |canvas: &mut Canvas, from: Vec2, to: Vec2| {
        let (shade, height) = (green(canvas, 0.25), canvas.rng.between(0.1, 1.0));
        let count = (from.distance(to) * 420.0) as usize;
        for step in 0..count {
            let share = step as f32 / count as f32;
            let needle =
                (to - from).normalize().rotate(Vec2::from_angle(canvas.rng.about(1.1))) * 0.026;
            // New growth at the tips is lighter.
            let (root, colour) =
                (from.lerp(to, share), shade * (0.7 + share * share * vec3(0.7, 0.6, 0.3)));
            canvas.stroke(
                [root, root + needle],
                [0.003, 0.0012],
                height,
                [colour * 0.75, colour * 1.15],
            );
        }
    };
    canvas.stroke(
        [vec2(0.5, 0.99), vec2(0.5, 0.2)],
        [0.008, 0.003],
        0.0,
        [vec3(1.2, 0.55, 0.6); 2],
    );
    shoot(canvas, vec2(0.5, 0.5), vec2(0.5, 0.04));
    for step in 0..34 {
        let (share, side) = (step as f32 / 34.0, if step % 2 == 0 { 1.0 } else { -1.0 });
        let length = (1.0 - share).powf(0.75)
            * smoothstep(-0.25, 0.25, share)
            * canvas.rng.between(0.42, 0.62);
        let (root, along) = (vec2(0.5, 0.96 - 0.84 * share), vec2(0.76 * side, -0.65) * length);
        shoot(canvas, root, root + along);
        for fork in [0.3, 0.5, 0.7] {
            let turn = Vec2::from_angle(if canvas.rng.about(1.0) > 0.0 { 0.7 } else { -0.7 });
            shoot(
                canvas,
                root + along * fork,
                root + along * fork + along.rotate(turn) * 0.4 * (1.1 - fork),
            );
        }
    }
}

fn frond(canvas: &mut Canvas) {
    canvas.stroke(
        [vec2(0.5, 0.99), vec2(0.5, 0.05)],
        [0.022, 0.004],
        1.0,
        [vec3(1.7, 1.4, 1.0); 2],
    );
    for step in 0..76 {
        let (share, side) = (step as f32 / 76.0, if step % 2 == 0 { 1.0 } else { -1.0 });
        let length = (0.55 + 2.0 * share).min(1.0)
            * (1.0 - share * share * 0.75)
            * canvas.rng.between(0.85, 1.0);
        let (root, colour) = (vec2(0.5, 0.88 - 0.8 * share), green(canvas, 0.2));
        canvas.stroke(
            [root, root + vec2(0.47 * side * length, -0.07)],
            [0.011, 0.002],
            0.5,
            [colour * 0.85, colour * 1.2],
        );
    }
}

/// A stem that bends as it rises. Gives its tip.
fn stem(canvas: &mut Canvas, tall: f32, widths: [f32; 2], colours: [Vec3; 2]) -> Vec2 {
    let root = 0.5 + canvas.rng.about(0.17) + canvas.rng.about(0.17);
    let lean = (root + (root - 0.5) * 0.5 * tall + canvas.rng.about(0.2)).clamp(0.06, 0.94) - root;
    let (point, height) =
        (|up: f32| vec2(root + lean * up * up, 0.985 - tall * up), canvas.rng.between(0.0, 1.0));
    for step in 0..5 {
        let ends = [step as f32 / 5.0, (step + 1) as f32 / 5.0];
        let width = |up: f32| widths[0] + (widths[1] - widths[0]) * up * up;
        canvas.stroke(
            ends.map(point),
            ends.map(width),
            height,
            ends.map(|up| colours[0].lerp(colours[1], up)),
        );
    }
    point(1.0)
}

fn blades(canvas: &mut Canvas, shape: usize) {
    for blade in 0..[70, 52, 60][shape] {
        let (colour, tall) =
            (green(canvas, 0.22), canvas.rng.between(0.3, [0.8, 0.95, 0.6][shape]));
        let tip_colour = colour * vec3(1.4, 1.28, 1.2);
        stem(canvas, tall, [0.0075, 0.001], [colour * 0.66, tip_colour]);
        if shape == 2 && blade % 7 == 0 {
            let (straw, tall) = (vec3(2.0, 1.5, 1.9), canvas.rng.between(0.65, 0.84));
            let tip = stem(canvas, tall, [0.003, 0.002], [colour, straw]);
            canvas.leaf(tip, vec2((tip.x - 0.5) * 0.06, -0.12), 0.18, 2.0, straw);
        }
    }
}

/// Stems have no blue, by which a shader tells them from petals.
fn blooms(canvas: &mut Canvas, shape: usize) {
    for _ in 0..7 {
        let tall = canvas.rng.between(0.45, 0.88);
        let tip = stem(canvas, tall, [0.006, 0.004], [vec3(0.7, 0.7, 0.0), vec3(1.0, 1.0, 0.0)]);
        for petal in 0..14 {
            let (out, shade) = (
                Vec2::from_angle(petal as f32 * TAU / 14.0),
                Vec3::splat(canvas.rng.between(0.8, 1.1)),
            );
            match shape {
                // A daisy, a spike and a cup.
                0 => canvas.leaf(tip, out * vec2(0.056, 0.034), 0.45, 2.0, shade),
                1 => {
                    let down = petal as f32 / 14.0;
                    let side = if petal % 2 == 0 { 1.0 } else { -1.0 };
                    canvas.leaf(
                        tip + vec2(0.0, 0.2 * down - 0.04),
                        vec2(side * (0.012 + 0.024 * down), -0.016),
                        0.7,
                        2.0,
                        shade,
                    );
                }
                _ => canvas.leaf(
                    tip,
                    vec2(out.x * 0.04, -0.025 - 0.03 * out.y.abs()),
                    0.7,
                    2.0 + out.y,
                    shade,
                ),
            }
        }
    }
}
