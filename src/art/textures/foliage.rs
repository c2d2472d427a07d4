//! Painters of the alpha-tested textures of leaves, needles and fronds.
//!
//! Where a picture has a stem, that starts at the middle of its lower edge.

use glam::{Vec2, Vec3, vec2, vec3};

use super::canvas::Canvas;
use crate::{
    art::{GOLDEN_ANGLE, Rng},
    noise::curve::smoothstep,
};

/// A random relative colour for a leaf: yellower or bluer, and lighter or darker by up to `spread`.
pub(super) fn random_leaf_colour(rng: &mut Rng, spread: f32) -> Vec3 {
    let hue = 1.0 + rng.plus_minus(0.16) * vec3(1.0, 0.4, -0.4);
    hue * (1.0 + rng.plus_minus(spread))
}

/// 1 for an even step and −1 for an odd one, which puts leaves on each side of a stem in turn.
pub(super) fn alternating_side(step: usize) -> f32 {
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
    const SHOOTS: usize = 19;
    let stem = [vec2(0.5, 0.99), vec2(0.5, 0.2)];
    canvas.draw_line(stem, [0.008, 0.003], 0.0, [vec3(1.2, 0.55, 0.6); 2]);
    draw_needle_shoot(canvas, vec2(0.5, 0.5), vec2(0.5, 0.04));
    for step in 0..SHOOTS {
        let along = step as f32 / SHOOTS as f32;
        let outline = (1.0 - along).powf(0.75) * smoothstep(-0.25, 0.25, along);
        let length = outline * canvas.rng.between(0.34, 0.66);
        let root = vec2(0.5, 0.96 - 0.84 * along);
        let shoot = vec2(0.76 * alternating_side(step), -0.65) * length;
        draw_needle_shoot(canvas, root, root + shoot);
        for fork in [0.35, 0.62] {
            let turn = Vec2::from_angle(if canvas.rng.plus_minus(1.0) > 0.0 { 0.7 } else { -0.7 });
            let start = root + shoot * fork;
            draw_needle_shoot(canvas, start, start + shoot.rotate(turn) * 0.4 * (1.1 - fork));
        }
    }
}

/// Draws needles all along a line, pointing roughly toward its end.
fn draw_needle_shoot(canvas: &mut Canvas, from: Vec2, to: Vec2) {
    let tint = random_leaf_colour(&mut canvas.rng, 0.35);
    let height = canvas.rng.between(0.1, 1.0);
    let needles = (from.distance(to) * 420.0) as usize;
    for step in 0..needles {
        let along = step as f32 / needles as f32;
        let root = from.lerp(to, along);
        let turn = Vec2::from_angle(canvas.rng.plus_minus(1.1));
        let tip = root + (to - from).normalize().rotate(turn) * 0.022;
        // New growth at the end is lighter.
        let colour = tint * (0.7 + along * along * vec3(0.7, 0.6, 0.3));
        canvas.draw_line([root, tip], [0.003, 0.0012], height, [colour * 0.5, colour * 1.35]);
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

/// Paints brushes of long needles that spiral out from the middle, as on a pine.
pub(super) fn paint_needle_tufts(canvas: &mut Canvas) {
    const TUFTS: usize = 46;
    for tuft in 0..TUFTS {
        let outward = Vec2::from_angle(tuft as f32 * GOLDEN_ANGLE);
        let tip = 0.5 + outward * 0.39 * ((tuft + 1) as f32 / TUFTS as f32).sqrt();
        let base = tip - outward * 0.16;
        canvas.draw_line([base, tip], [0.004, 0.002], 0.0, [vec3(1.0, 0.5, 0.5); 2]);
        let tint = random_leaf_colour(&mut canvas.rng, 0.25);
        let height = canvas.rng.between(0.1, 1.0);
        for _ in 0..46 {
            let rng = &mut canvas.rng;
            let root = base.lerp(tip, rng.between(0.55, 1.0));
            let end = root + outward.rotate(Vec2::from_angle(rng.plus_minus(1.5))) * 0.075;
            let colour = tint * (0.7 + 0.5 * height);
            canvas.draw_line([root, end], [0.0032, 0.0014], height, [colour * 0.7, colour * 1.25]);
        }
    }
}

/// Paints strands of narrow leaves that hang from the upper edge, as on a willow.
pub(super) fn paint_strands(canvas: &mut Canvas) {
    for _ in 0..17 {
        let rng = &mut canvas.rng;
        let top = vec2(0.5 + rng.plus_minus(0.3), rng.between(0.02, 0.2));
        let end = vec2(0.5 + 1.3 * (top.x - 0.5), rng.between(0.55, 0.94));
        let tint = random_leaf_colour(rng, 0.22);
        let leaves = (top.distance(end) * 70.0) as usize;
        for step in 0..leaves {
            let rng = &mut canvas.rng;
            let to_tip = vec2(alternating_side(step) * rng.between(0.01, 0.05), 0.04);
            let height = rng.between(0.1, 1.0);
            let stalk = top.lerp(end, step as f32 / leaves as f32);
            canvas.draw_leaf(stalk, to_tip, 0.3, height, tint * (0.75 + 0.45 * height));
        }
    }
}

/// Paints a spray of twigs with no leaves, which stands in for a leafy one in winter.
pub(super) fn paint_bare_twigs(canvas: &mut Canvas) {
    fn draw_twig(canvas: &mut Canvas, root: Vec2, to_tip: Vec2, forks: u32) {
        let half_width = 0.0016 + 0.0011 * forks as f32;
        let colour = Vec3::splat(canvas.rng.between(0.7, 1.2));
        canvas.draw_line([root, root + to_tip], [half_width, 0.75 * half_width], 0.5, [colour; 2]);
        for side in [-1.0, 1.0].into_iter().filter(|_| forks > 0) {
            let turn = Vec2::from_angle(side * canvas.rng.between(0.15, 0.7));
            let fork = root + to_tip * canvas.rng.between(0.6, 1.0);
            draw_twig(canvas, fork, turn.rotate(to_tip) * 0.72, forks - 1);
        }
    }
    for _ in 0..3 {
        let direction = canvas.rng.direction();
        draw_twig(canvas, 0.5 - 0.2 * direction, 0.24 * direction, 4);
    }
}
