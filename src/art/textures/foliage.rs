//! Painters of the alpha-tested textures of leaves, needles, fronds, grass and flowers.
//!
//! Where a picture has a stem, that starts at the middle of its lower edge.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, vec2, vec3};

use super::canvas::Canvas;
use crate::{
    art::{GOLDEN_ANGLE, Rng},
    noise::curve::smoothstep,
};

/// A random relative colour for a leaf: yellower or bluer, and lighter or darker by up to `spread`.
fn random_leaf_colour(rng: &mut Rng, spread: f32) -> Vec3 {
    let hue = 1.0 + rng.plus_minus(0.16) * vec3(1.0, 0.4, -0.4);
    hue * (1.0 + rng.plus_minus(spread))
}

/// 1 for an even step and −1 for an odd one, which puts leaves on each side of a stem in turn.
fn alternating_side(step: usize) -> f32 {
    if step.is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// Paints twigs that spiral out from the middle, so that the foliage has no straight edge.
/// `leaf_breadth` is a leaf's width as a share of its length.
pub(super) fn paint_leafy_twigs(canvas: &mut Canvas, leaf_length: f32, leaf_breadth: f32) {
    let twigs = (1.9 / leaf_length) as usize;
    for twig in 0..twigs {
        let outward = Vec2::from_angle(twig as f32 * GOLDEN_ANGLE);
        let tip = 0.5 + outward * (0.47 - leaf_length) * ((twig + 1) as f32 / twigs as f32).sqrt();
        let direction = outward.rotate(Vec2::from_angle(canvas.rng.plus_minus(0.7)));
        let base = tip - direction * 2.6 * leaf_length;
        let twig_tint = random_leaf_colour(&mut canvas.rng, 0.22);
        canvas.draw_line([base, tip], [0.003, 0.0015], 0.0, [vec3(0.6, 0.35, 0.5); 2]);
        for step in 0..10 {
            let rng = &mut canvas.rng;
            let turn = Vec2::from_angle(alternating_side(step) * rng.between(0.3, 1.2));
            let to_tip =
                (tip - base).normalize().rotate(turn) * leaf_length * rng.between(0.7, 1.1);
            let height = rng.between(0.1, 1.0);
            let colour = twig_tint * random_leaf_colour(rng, 0.15) * (0.7 + 0.5 * height);
            canvas.draw_leaf(
                base.lerp(tip, step as f32 / 9.0),
                to_tip,
                leaf_breadth,
                height,
                colour,
            );
        }
    }
}

/// Paints a stem with forking shoots of needles on both sides.
pub(super) fn paint_conifer_bough(canvas: &mut Canvas) {
    const SHOOTS: usize = 34;
    let stem = [vec2(0.5, 0.99), vec2(0.5, 0.2)];
    canvas.draw_line(stem, [0.008, 0.003], 0.0, [vec3(1.2, 0.55, 0.6); 2]);
    draw_needle_shoot(canvas, vec2(0.5, 0.5), vec2(0.5, 0.04));
    for step in 0..SHOOTS {
        let along = step as f32 / SHOOTS as f32;
        let outline = (1.0 - along).powf(0.75) * smoothstep(-0.25, 0.25, along);
        let length = outline * canvas.rng.between(0.42, 0.62);
        let root = vec2(0.5, 0.96 - 0.84 * along);
        let shoot = vec2(0.76 * alternating_side(step), -0.65) * length;
        draw_needle_shoot(canvas, root, root + shoot);
        for fork in [0.3, 0.5, 0.7] {
            let turn = Vec2::from_angle(if canvas.rng.plus_minus(1.0) > 0.0 { 0.7 } else { -0.7 });
            let start = root + shoot * fork;
            draw_needle_shoot(canvas, start, start + shoot.rotate(turn) * 0.4 * (1.1 - fork));
        }
    }
}

/// Draws needles all along a line, pointing roughly toward its end.
fn draw_needle_shoot(canvas: &mut Canvas, from: Vec2, to: Vec2) {
    let tint = random_leaf_colour(&mut canvas.rng, 0.25);
    let height = canvas.rng.between(0.1, 1.0);
    let needles = (from.distance(to) * 420.0) as usize;
    for step in 0..needles {
        let along = step as f32 / needles as f32;
        let root = from.lerp(to, along);
        let turn = Vec2::from_angle(canvas.rng.plus_minus(1.1));
        let tip = root + (to - from).normalize().rotate(turn) * 0.026;
        // New growth at the end is lighter.
        let colour = tint * (0.7 + along * along * vec3(0.7, 0.6, 0.3));
        canvas.draw_line([root, tip], [0.003, 0.0012], height, [colour * 0.75, colour * 1.15]);
    }
}

/// Paints a rib with narrow leaflets on both sides.
pub(super) fn paint_palm_frond(canvas: &mut Canvas) {
    const LEAFLETS: usize = 76;
    let rib = [vec2(0.5, 0.99), vec2(0.5, 0.05)];
    canvas.draw_line(rib, [0.022, 0.004], 1.0, [vec3(1.7, 1.4, 1.0); 2]);
    for step in 0..LEAFLETS {
        let along = step as f32 / LEAFLETS as f32;
        let outline = (0.55 + 2.0 * along).min(1.0) * (1.0 - along * along * 0.75);
        let length = outline * canvas.rng.between(0.85, 1.0);
        let colour = random_leaf_colour(&mut canvas.rng, 0.2);
        let root = vec2(0.5, 0.88 - 0.8 * along);
        let tip = root + vec2(0.47 * alternating_side(step) * length, -0.07);
        canvas.draw_line([root, tip], [0.011, 0.002], 0.5, [colour * 0.85, colour * 1.2]);
    }
}

/// Draws a stem that rises by `length` from a random place on the lower edge, bending as it goes.
/// Each pair holds the values at its root and its tip. Returns the tip's position.
fn draw_stem(canvas: &mut Canvas, length: f32, half_widths: [f32; 2], colours: [Vec3; 2]) -> Vec2 {
    let rng = &mut canvas.rng;
    let root_x = 0.5 + rng.plus_minus(0.17) + rng.plus_minus(0.17);
    let tip_x = (root_x + (root_x - 0.5) * 0.5 * length + rng.plus_minus(0.2)).clamp(0.06, 0.94);
    let height = rng.between(0.0, 1.0);
    let point =
        |along: f32| vec2(root_x + (tip_x - root_x) * along * along, 0.985 - length * along);
    let half_width =
        |along: f32| half_widths[0] + (half_widths[1] - half_widths[0]) * along * along;
    let colour = |along: f32| colours[0].lerp(colours[1], along);
    for step in 0..5 {
        let ends = [step as f32 / 5.0, (step + 1) as f32 / 5.0];
        canvas.draw_line(ends.map(point), ends.map(half_width), height, ends.map(colour));
    }
    point(1.0)
}

/// Paints blades of grass. `shape` 0 is dense, 1 is tall, and 2 is short with seed heads.
pub(super) fn paint_grass_tuft(canvas: &mut Canvas, shape: usize) {
    let blades = [70, 52, 60][shape];
    let longest = [0.8, 0.95, 0.6][shape];
    for blade in 0..blades {
        let colour = random_leaf_colour(&mut canvas.rng, 0.22);
        let length = canvas.rng.between(0.3, longest);
        let tip_colour = colour * vec3(1.4, 1.28, 1.2);
        draw_stem(canvas, length, [0.0075, 0.001], [colour * 0.66, tip_colour]);
        if shape == 2 && blade % 7 == 0 {
            let straw = vec3(2.0, 1.5, 1.9);
            let length = canvas.rng.between(0.65, 0.84);
            let tip = draw_stem(canvas, length, [0.003, 0.002], [colour, straw]);
            canvas.draw_leaf(tip, vec2((tip.x - 0.5) * 0.06, -0.12), 0.18, 2.0, straw);
        }
    }
}

/// Paints seven flowers. `shape` 0 gives daisies, 1 spikes, and 2 cups.
pub(super) fn paint_flower_tuft(canvas: &mut Canvas, shape: usize) {
    const PETALS: usize = 14;
    // Stems have no blue, by which the shader tells them from petals.
    let stem_colours = [vec3(0.7, 0.7, 0.0), vec3(1.0, 1.0, 0.0)];
    for _ in 0..7 {
        let length = canvas.rng.between(0.45, 0.88);
        let tip = draw_stem(canvas, length, [0.006, 0.004], stem_colours);
        for petal in 0..PETALS {
            let outward = Vec2::from_angle(petal as f32 * TAU / PETALS as f32);
            let colour = Vec3::splat(canvas.rng.between(0.8, 1.1));
            match shape {
                0 => canvas.draw_leaf(tip, outward * vec2(0.056, 0.034), 0.45, 2.0, colour),
                1 => {
                    let down = petal as f32 / PETALS as f32;
                    let stalk = tip + vec2(0.0, 0.2 * down - 0.04);
                    let to_tip = vec2(alternating_side(petal) * (0.012 + 0.024 * down), -0.016);
                    canvas.draw_leaf(stalk, to_tip, 0.7, 2.0, colour);
                }
                _ => {
                    let to_tip = vec2(outward.x * 0.04, -0.025 - 0.03 * outward.y.abs());
                    canvas.draw_leaf(tip, to_tip, 0.7, 2.0 + outward.y, colour);
                }
            }
        }
    }
}
