//! Painters of the ground's textures: turf, fallen leaves, earth, gravel, sand, rock and snow.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, vec3};

use super::canvas::Canvas;
use crate::{
    noise::{Seed, curve::smoothstep},
    recipe::Texture,
};

/// Paints one of the ground's textures on a new canvas, `side` texels wide.
pub(super) fn paint(texture: Texture, side: usize) -> Canvas {
    let mut canvas = Canvas::new(side, Seed(texture as u64));
    match texture {
        Texture::Grass => paint_grass(&mut canvas),
        Texture::ForestFloor => paint_forest_floor(&mut canvas),
        Texture::Dirt => paint_dirt(&mut canvas),
        Texture::Gravel => paint_gravel(&mut canvas),
        Texture::Sand => paint_sand(&mut canvas),
        Texture::Rock => paint_rock(&mut canvas),
        Texture::Sandstone => paint_sandstone(&mut canvas),
        Texture::Snow => paint_snow(&mut canvas),
        Texture::Plain => canvas.fill(|_, _, _| (0.5, Vec3::ONE)),
    }
    canvas
}

/// A random value within ±0.5 for the index of a texel.
fn white_noise(index: usize) -> f32 {
    Seed(0).with(index as i64).unit() - 0.5
}

/// Paints turf from above, as tufts of blades over dark soil.
fn paint_grass(canvas: &mut Canvas) {
    const TUFTS: usize = 3600;
    const BLADES_PER_TUFT: usize = 11;
    canvas.fill(|_, _, _| (0.0, vec3(0.55, 0.5, 0.5)));
    for _ in 0..TUFTS {
        let rng = &mut canvas.rng;
        let root = rng.in_unit_square();
        let tuft_height = rng.between(0.1, 0.7);
        let dryness = smoothstep(0.7, 1.1, rng.between(0.0, 1.0));
        let colour =
            vec3(0.9, 1.0, 0.85).lerp(vec3(1.9, 1.35, 1.6), dryness) * rng.between(0.8, 1.2);
        for _ in 0..BLADES_PER_TUFT {
            let rng = &mut canvas.rng;
            let tip = root + rng.direction() * rng.between(0.008, 0.026);
            let height = tuft_height + rng.between(0.0, 0.3);
            let tip_colour = colour * rng.between(0.8, 1.25) * 1.15;
            canvas.draw_line([root, tip], [0.0017, 0.0007], height, [colour * 0.75, tip_colour]);
        }
    }
    let lush = canvas.noise([6, 6], 3, 0.7);
    canvas.fill(|index, _, (height, colour)| {
        (height + 0.5 * lush[index], colour * (1.0 - lush[index] * vec3(0.5, 0.25, 0.4)))
    });
    canvas.shade_cavities(3, 0.5);
}

/// Paints fallen leaves and twigs, with patches of moss.
fn paint_forest_floor(canvas: &mut Canvas) {
    const LEAVES: usize = 7000;
    const TWIGS: usize = 160;
    let moss = canvas.noise([5, 5], 5, 0.7);
    let cushions = canvas.noise([30, 30], 3, 0.65);
    canvas.fill(|index, _, _| (0.1, Vec3::splat(0.55 + 0.3 * white_noise(index))));
    for _ in 0..LEAVES {
        let rng = &mut canvas.rng;
        let hue = vec3(0.8, 0.8, 0.8).lerp(vec3(1.5, 1.2, 0.95), rng.between(0.0, 1.0));
        let colour = hue * rng.between(0.6, 1.3);
        let stalk = rng.in_unit_square();
        let to_tip = rng.direction() * rng.between(0.014, 0.03);
        let height = rng.between(0.1, 0.55);
        canvas.draw_leaf(stalk, to_tip, 0.55, height, colour);
    }
    for _ in 0..TWIGS {
        let rng = &mut canvas.rng;
        let from = rng.in_unit_square();
        let to = from + rng.direction() * rng.between(0.03, 0.1);
        let colour = vec3(1.0, 0.9, 1.3) * rng.between(0.5, 1.4);
        canvas.draw_line([from, to], [0.0024, 0.0012], 0.6, [colour; 2]);
    }
    canvas.fill(|index, _, (height, colour)| {
        let moss_cover = smoothstep(0.08, 0.3, moss[index] + 0.4 * cushions[index] - height + 0.4);
        let brightness = 1.0 + 0.9 * cushions[index] + 0.6 * white_noise(index);
        let top = 0.55 + 0.35 * cushions[index];
        let moss_colour = vec3(0.68, 0.9, 0.55) * brightness;
        (height + moss_cover * (top - height), colour.lerp(moss_colour, moss_cover))
    });
    canvas.shade_cavities(3, 1.1);
}

/// Paints clods of earth, with a scatter of pebbles.
fn paint_dirt(canvas: &mut Canvas) {
    const PEBBLES: usize = 1100;
    let clods = canvas.noise([7, 7], 6, 0.68);
    let stains = canvas.noise([4, 4], 4, 0.7);
    canvas.fill(|index, _, _| {
        let colour =
            (1.0 + stains[index] * vec3(0.3, 0.35, 0.4)) * (1.0 + 0.2 * white_noise(index));
        (0.4 + 0.5 * clods[index], colour)
    });
    for _ in 0..PEBBLES {
        // Many are small, and a few are large.
        let radius = 0.003 / canvas.rng.between(0.04, 1.0).sqrt();
        let colour = vec3(1.0, 1.05, 1.15) * canvas.rng.between(0.75, 1.4);
        canvas.draw_random_stone(radius, 0.35, 0.2 + 25.0 * radius, colour);
    }
    canvas.shade_cavities(4, 1.3);
}

fn paint_gravel(canvas: &mut Canvas) {
    const STONES: usize = 9000;
    canvas.fill(|index, _, _| (0.1, vec3(0.7, 0.65, 0.56) * (1.0 + 0.5 * white_noise(index))));
    for _ in 0..STONES {
        let rng = &mut canvas.rng;
        let radius = 0.0062 / rng.between(0.02, 1.0).sqrt();
        let base = rng.between(0.0, 0.38);
        let colour = (1.0 + rng.plus_minus(0.12) * vec3(1.0, 0.2, -1.0)) * rng.between(0.7, 1.35);
        canvas.draw_random_stone(radius, base, 0.12 + 17.0 * radius, colour);
    }
    canvas.fill(|index, _, (height, colour)| (height, colour * (1.0 + 0.22 * white_noise(index))));
    canvas.shade_cavities(7, 2.8);
}

/// Paints sand with wind ripples, which are steeper on one side.
fn paint_sand(canvas: &mut Canvas) {
    /// The ripples across and down. These are whole numbers, so that the texture tiles.
    const FREQUENCY: Vec2 = Vec2::new(31.0, -13.0);
    let bends = canvas.noise([9, 6], 3, 0.55);
    let strength = canvas.noise([3, 3], 2, 0.5);
    canvas.fill(|index, position, _| {
        let phase = TAU * (position.dot(FREQUENCY) + 1.5 * bends[index]);
        let ripple = (phase + 0.5 * phase.sin()).sin() * (0.55 + strength[index]).clamp(0.1, 1.0);
        let grain = white_noise(index);
        // It has no broad patches of colour, which would show its repeats.
        (0.5 + 0.3 * ripple + 0.12 * grain, Vec3::splat(1.0 + 0.1 * ripple + 0.26 * grain))
    });
}

/// Paints jointed blocks with tilted faces, and ever smaller flakes on those.
fn paint_blocks(canvas: &mut Canvas) {
    canvas.fill(|_, _, _| (0.4, Vec3::ONE));
    let gaping = canvas.noise([11, 11], 2, 0.6);
    // The cells across and down, their relief, the half width of a joint, and the share that are open.
    let scales =
        [([5, 8], 0.26, 0.035, 0.42), ([12, 21], 0.11, 0.06, 0.1), ([34, 52], 0.03, 0.0, 0.0)];
    for (cells, relief, joint_width, open_share) in scales {
        let cells = canvas.cells(cells);
        canvas.fill(|index, _, (height, colour)| {
            let cell = cells[index];
            let [lift, lightness] = cell.seed.with(0).jitter().to_array();
            let tilt = cell.seed.with(1).jitter();
            let half_width = joint_width * (0.3 + (0.5 + 2.0 * gaping[index]).clamp(0.0, 1.0));
            let is_open = cell.border_seed.unit() < open_share;
            let joint = if is_open { smoothstep(half_width, 0.0, cell.to_border) } else { 0.0 };
            let face = 0.3 * lift + tilt.dot(cell.from_centre);
            let tint = 1.0 + 0.11 * lightness + 0.02 * lift * vec3(1.0, 0.1, -1.2);
            (height + relief * (face - 0.4 * joint), colour * tint * (1.0 - 0.3 * joint))
        });
    }
    canvas.warp(14, 0.012);
}

/// Paints those blocks with a grain, and stains of lichen.
fn paint_rock(canvas: &mut Canvas) {
    paint_blocks(canvas);
    let grain = canvas.noise([14, 22], 4, 0.7);
    let stains = canvas.noise([7, 4], 5, 0.75);
    canvas.fill(|index, _, (height, colour)| {
        let lichen =
            smoothstep(0.25, 0.32, grain[index] - stains[index] * 0.6) * vec3(0.25, 0.25, 0.1);
        let tint = 1.0 + 0.3 * stains[index] + 0.2 * white_noise(index) + lichen;
        (height + 0.04 * grain[index], colour * tint)
    });
    canvas.shade_cavities(4, 4.5);
}

/// Paints broken rock in level strata of varied hue, with ledges that upright cracks cut.
fn paint_sandstone(canvas: &mut Canvas) {
    paint_blocks(canvas);
    let strata = canvas.noise([2, 9], 4, 0.7);
    let hues = canvas.noise([2, 6], 3, 0.7);
    let cracks = canvas.noise([15, 3], 3, 0.55);
    let side = canvas.side;
    canvas.fill(|index, _, (rock_height, rock_colour)| {
        // Partly the value at the row's left edge, so that strata run level.
        let banded = |noise: &[f32]| 0.55 * noise[index / side * side] + 0.5 * noise[index];
        let ledge = smoothstep(-0.1, 0.05, banded(&strata));
        let crack =
            smoothstep(0.05, 0.0, cracks[index].abs()) * smoothstep(-0.1, 0.2, strata[index]);
        let height = 0.8 * rock_height + 0.09 * ledge + 0.1 * banded(&strata) - 0.07 * crack;
        let hue = 1.0 + banded(&hues) * vec3(0.25, 0.42, 0.55);
        (height, hue * (0.1 + 0.3 * rock_colour.element_sum() + 0.16 * white_noise(index)))
    });
    canvas.shade_cavities(4, 4.0);
}

fn paint_snow(canvas: &mut Canvas) {
    let drifts = canvas.noise([4, 7], 5, 0.48);
    let sastrugi = canvas.noise([5, 16], 2, 0.5);
    canvas.fill(|index, _, _| {
        // The wind cuts the crust into ridges with sharp edges.
        let crust = smoothstep(0.0, 0.07, sastrugi[index] + 0.5 * drifts[index]) - sastrugi[index];
        let height = 0.6 + 0.6 * drifts[index] + 0.22 * crust + 0.03 * white_noise(index);
        (height, 1.0 + (0.1 * drifts[index] + 0.07 * crust) * vec3(1.0, 0.85, 0.55))
    });
    canvas.shade_cavities(5, 0.9);
}
