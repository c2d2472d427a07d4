//! Painters of the alpha-tested textures of grass, corn, flowers, ferns, reeds and heath, which rise from
//! the lower edge.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, vec2, vec3};

use super::{
    canvas::Canvas,
    foliage::{alternating_side, random_leaf_colour},
};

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
        let tip_colour = colour * vec3(1.6, 1.38, 1.45);
        draw_stem(canvas, length, [0.0075, 0.001], [colour * 0.42, tip_colour]);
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
    for _ in 0..14 {
        let leaf = canvas.rng.between(0.15, 0.4);
        draw_stem(canvas, leaf, [0.014, 0.002], stem_colours);
    }
    for _ in 0..7 {
        let length = canvas.rng.between(0.45, 0.88);
        let tip = draw_stem(canvas, length, [0.009, 0.006], stem_colours);
        for petal in 0..PETALS {
            let outward = Vec2::from_angle(petal as f32 * TAU / PETALS as f32);
            let colour = Vec3::splat(canvas.rng.between(0.8, 1.1));
            match shape {
                0 => canvas.draw_leaf(tip, outward * vec2(0.056, 0.034), 0.45, 2.0, colour),
                1 => {
                    let down = petal as f32 / PETALS as f32;
                    let side = alternating_side(petal / 2);
                    let stalk = tip + vec2(0.008 * side, 0.22 * down - 0.02);
                    let to_tip = vec2(side * canvas.rng.between(0.015, 0.04), 0.02);
                    if petal % 2 == 0 {
                        canvas.draw_leaf(stalk, to_tip, 0.75, 2.0, colour);
                    }
                }
                _ => {
                    let to_tip = vec2(outward.x * 0.04, -0.025 - 0.03 * outward.y.abs());
                    canvas.draw_leaf(tip, to_tip, 0.7, 2.0 + outward.y, colour);
                }
            }
        }
    }
}

/// Paints fronds that arch out from one crown.
pub(super) fn paint_fern(canvas: &mut Canvas) {
    const FRONDS: usize = 11;
    const PINNAE: usize = 40;
    for frond in 0..FRONDS {
        let rng = &mut canvas.rng;
        let spread = 2.0 * (frond as f32 + rng.between(0.2, 0.8)) / FRONDS as f32 - 1.0;
        let rise = (1.0 - 0.55 * spread * spread) * rng.between(0.65, 0.95);
        let root = vec2(0.5, 0.985);
        let control = root + vec2(0.16 * spread, -1.15 * rise);
        let tip = root + vec2(0.46 * spread, -rise * (1.0 - 0.4 * spread.abs()));
        let point = |along: f32| root.lerp(control, along).lerp(control.lerp(tip, along), along);
        let height = rng.between(0.1, 1.0);
        let tint = random_leaf_colour(rng, 0.2) * (0.45 + 0.9 * height);
        for step in 0..PINNAE {
            let along = step as f32 / PINNAE as f32;
            let [from, to] = [along, along + 1.0 / PINNAE as f32].map(point);
            canvas.draw_line([from, to], [0.003; 2], height, [tint * 0.7; 2]);
            let length = 0.2 * (1.03 - along).min(2.5 * (along - 0.1));
            if length > 0.0 {
                let turn = Vec2::from_angle(1.25 * alternating_side(step));
                let to_tip = (to - from).normalize().rotate(turn) * 0.62 * length;
                canvas.draw_leaf(from, to_tip, 0.3, height, tint * (0.5 + 0.9 * along));
            }
        }
    }
}

/// Paints tall stems with blades along them, and plumes on some.
pub(super) fn paint_reeds(canvas: &mut Canvas) {
    for reed in 0..38 {
        let rng = &mut canvas.rng;
        let colour = random_leaf_colour(rng, 0.22);
        let root = vec2(0.5 + rng.plus_minus(0.3), 0.985);
        let tip = root + vec2(rng.plus_minus(0.08), -rng.between(0.5, 0.87));
        let height = rng.between(0.1, 1.0);
        canvas.draw_line([root, tip], [0.004, 0.002], height, [colour * 0.6, colour * 1.25]);
        for blade in 0..5 {
            let rng = &mut canvas.rng;
            let stalk = root.lerp(tip, rng.between(0.2, 0.85));
            let to_tip = vec2(alternating_side(blade) * rng.between(0.03, 0.1), -0.11);
            canvas.draw_leaf(stalk, to_tip, 0.08, height, colour);
        }
        if reed % 2 == 0 {
            canvas.draw_leaf(tip, vec2(0.015, -0.09), 0.22, 2.0, vec3(1.5, 0.95, 1.6));
        }
    }
}

/// Paints straight stalks of one height, each with an ear of corn.
pub(super) fn paint_ears(canvas: &mut Canvas) {
    for _ in 0..64 {
        let rng = &mut canvas.rng;
        let colour = random_leaf_colour(rng, 0.12);
        let root = vec2(0.5 + rng.plus_minus(0.4), 0.985);
        let tip = root + vec2(rng.plus_minus(0.05), -rng.between(0.66, 0.84));
        let height = rng.between(0.1, 1.0);
        let ear = vec2(rng.plus_minus(0.03), -0.1);
        let blade = vec2(rng.plus_minus(0.08), -0.13);
        canvas.draw_line([root, tip], [0.004, 0.0025], height, [colour * 0.4, colour * 1.05]);
        canvas.draw_leaf(root.lerp(tip, 0.5), blade, 0.08, height, colour * 0.8);
        canvas.draw_leaf(tip, ear, 0.2, height + 1.0, colour * 1.3);
    }
}

/// Paints a low mound of wiry shoots, each tipped with small flowers.
pub(super) fn paint_heath(canvas: &mut Canvas) {
    for _ in 0..130 {
        let rng = &mut canvas.rng;
        let lean = rng.plus_minus(1.0);
        let root = vec2(0.5 + 0.2 * lean, 0.985);
        let tip = root + vec2(0.26 * lean, -(0.75 - 0.4 * lean * lean) * rng.between(0.4, 1.0));
        let height = rng.between(0.1, 1.0);
        // Shoots have no blue, by which the shader tells them from flowers.
        let colours = [0.14, 0.42].map(|shade| vec3(shade, shade, 0.0));
        canvas.draw_line([root, tip], [0.004, 0.008], height, colours);
        for flower in 0..4 {
            let stalk = tip.lerp(root, 0.06 * flower as f32);
            let colour = Vec3::splat(canvas.rng.between(0.6, 1.1));
            canvas.draw_leaf(
                stalk,
                vec2(0.016 * alternating_side(flower), -0.014),
                0.8,
                height + 0.1,
                colour,
            );
        }
    }
}
