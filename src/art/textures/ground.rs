//! The ground textures: turf, leaves, earth, stones, sand, rock and snow.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec4, vec3};

use super::{TextureArray, canvas::Canvas};
use crate::{
    io::picture::{self, PictureError},
    noise::{Seed, curve::smoothstep},
    recipe::{Texture, TextureFile},
};

const SIDE: usize = 512;

/// One layer in each stack for each [`Texture`].
pub(crate) struct GroundTextures {
    /// With the height, by which one texture shows through another.
    pub colours: TextureArray,
    /// The normal across and down, and the roughness.
    pub normals: TextureArray,
    /// Each texture's mean colour, in linear light.
    pub means: Vec<Vec3>,
    /// Why each of the user's pictures that could not be read was left out.
    pub errors: Vec<PictureError>,
}

impl GroundTextures {
    pub fn new(files: &[TextureFile]) -> Self {
        let mut set = Self::empty();
        for &texture in Texture::ALL {
            let file = files.iter().rfind(|own| own.texture == texture && !own.file.is_empty());
            let own = file.and_then(|own| {
                picture::open(own.file.as_ref(), SIDE).map_err(|error| set.errors.push(error)).ok()
            });
            let (canvas, mean) =
                own.map_or_else(|| (paint(texture, SIDE), texture.colour().linear()), embossed);
            set.push(texture, &canvas, mean);
        }
        set
    }

    fn empty() -> Self {
        let stack = || TextureArray::new(SIDE);
        Self { colours: stack(), normals: stack(), means: Vec::new(), errors: Vec::new() }
    }

    fn push(&mut self, texture: Texture, canvas: &Canvas, mean: Vec3) {
        // The depth of the relief, as a share of the texture's width, and its roughness.
        let (relief, roughness) = match texture {
            Texture::Grass => (0.006, 0.95),
            Texture::ForestFloor | Texture::Dirt => (0.014, 0.92),
            Texture::Gravel => (0.018, 0.85),
            Texture::Sand => (0.0055, 0.88),
            Texture::Rock | Texture::Sandstone => (0.055, 0.8),
            Texture::Snow => (0.014, 0.6),
            Texture::Plain => (0.0, 0.95),
        };
        let level = canvas.heights.iter().sum::<f32>() / canvas.heights.len() as f32;
        let heights = || canvas.heights.iter().map(|height| height - level + 0.5);
        let colours = canvas.finish(mean).into_iter().zip(heights());
        self.colours.push_colours(colours.map(|(colour, height)| colour.with_w(height)).collect());
        let normals = canvas.falls().into_iter().zip(heights()).map(|(fall, height)| {
            let normal = (fall * relief * SIDE as f32).extend(1.0).normalize() * 0.5 + 0.5;
            // Dust gathers in hollows, and crests are worn smooth.
            Vec4::new(normal.x, normal.y, roughness - 0.2 * (height - 0.5), 0.0)
        });
        self.normals.push_values(normals.collect());
        self.means.push(mean);
    }
}

/// A user's picture, in which lighter is taken to be higher, and its mean colour.
fn embossed(texels: Vec<Vec4>) -> (Canvas, Vec3) {
    let mut canvas = Canvas::new(SIDE, Seed(0));
    canvas.fill(|at, _, _| {
        (0.3 * texels[at].truncate().element_sum().sqrt(), texels[at].truncate() + 1e-4)
    });
    let mean = canvas.colours.chunks(SIDE).map(|row| row.iter().sum::<Vec3>()).sum::<Vec3>()
        / texels.len() as f32;
    (canvas, mean)
}

pub(super) fn paint(texture: Texture, side: usize) -> Canvas {
    let mut canvas = Canvas::new(side, Seed(texture as u64));
    match texture {
        Texture::Grass => grass(&mut canvas),
        Texture::ForestFloor => forest_floor(&mut canvas),
        Texture::Dirt => dirt(&mut canvas),
        Texture::Gravel => gravel(&mut canvas),
        Texture::Sand => sand(&mut canvas),
        Texture::Rock => rock(&mut canvas),
        Texture::Sandstone => sandstone(&mut canvas),
        Texture::Snow => snow(&mut canvas),
        Texture::Plain => canvas.fill(|_, _, _| (0.5, Vec3::ONE)),
    }
    canvas
}

/// A speckle within ±0.5.
fn grit(texel: usize) -> f32 {
    Seed(0).with(texel as i64).unit() - 0.5
}

fn grass(canvas: &mut Canvas) {
    canvas.fill(|_, _, _| (0.0, vec3(0.55, 0.5, 0.5)));
    for _ in 0..3600 {
        let (root, height) = (canvas.rng.anywhere(), canvas.rng.between(0.1, 0.7));
        let straw = smoothstep(0.7, 1.1, canvas.rng.between(0.0, 1.0));
        let colour =
            vec3(0.9, 1.0, 0.85).lerp(vec3(1.9, 1.35, 1.6), straw) * canvas.rng.between(0.8, 1.2);
        for _ in 0..11 {
            let tip = root + canvas.rng.heading() * canvas.rng.between(0.008, 0.026);
            let (lift, shade) = (canvas.rng.between(0.0, 0.3), canvas.rng.between(0.8, 1.25));
            canvas.stroke(
                [root, tip],
                [0.0017, 0.0007],
                height + lift,
                [colour * 0.75, colour * shade * 1.15],
            );
        }
    }
    let lush = canvas.noise([6, 6], 3, 0.7);
    canvas.fill(|at, _, (height, colour)| {
        (height + 0.5 * lush[at], colour * (1.0 - lush[at] * vec3(0.5, 0.25, 0.4)))
    });
    canvas.weather(3, 0.5);
}

fn forest_floor(canvas: &mut Canvas) {
    let moss = canvas.noise([5, 5], 5, 0.7);
    canvas.fill(|at, _, _| (0.1, Vec3::splat(0.55 + 0.3 * grit(at))));
    for _ in 0..7000 {
        let rng = &mut canvas.rng;
        let colour = vec3(0.8, 0.8, 0.8).lerp(vec3(1.7, 1.15, 1.05), rng.between(0.0, 1.0))
            * rng.between(0.6, 1.3);
        let (stalk, to_tip, height) =
            (rng.anywhere(), rng.heading() * rng.between(0.014, 0.03), rng.between(0.1, 0.55));
        canvas.leaf(stalk, to_tip, 0.55, height, colour);
    }
    for _ in 0..160 {
        let rng = &mut canvas.rng;
        let (from, along, shade) =
            (rng.anywhere(), rng.heading() * rng.between(0.03, 0.1), rng.between(0.5, 1.4));
        canvas.stroke(
            [from, from + along],
            [0.0024, 0.0012],
            0.6,
            [vec3(1.0, 0.9, 1.3) * shade; 2],
        );
    }
    canvas.fill(|at, _, (height, colour)| {
        let mossy = smoothstep(0.0, 0.25, moss[at] - 0.5 * (height - 0.4));
        (
            height + mossy * (0.6 - height),
            colour.lerp(vec3(0.8, 1.25, 0.75) * (1.0 + 0.7 * grit(at)), mossy),
        )
    });
    canvas.weather(3, 1.1);
}

fn dirt(canvas: &mut Canvas) {
    let (clods, stains) = (canvas.noise([7, 7], 6, 0.68), canvas.noise([4, 4], 4, 0.7));
    canvas.fill(|at, _, _| {
        (0.4 + 0.5 * clods[at], (1.0 + stains[at] * vec3(0.3, 0.35, 0.4)) * (1.0 + 0.2 * grit(at)))
    });
    for _ in 0..1100 {
        let (radius, shade) =
            (0.003 / canvas.rng.between(0.04, 1.0).sqrt(), canvas.rng.between(0.75, 1.4));
        canvas.stone(radius, 0.35, 0.2 + 25.0 * radius, vec3(1.0, 1.05, 1.15) * shade);
    }
    canvas.weather(4, 1.3);
}

fn gravel(canvas: &mut Canvas) {
    canvas.fill(|at, _, _| (0.1, vec3(0.7, 0.65, 0.56) * (1.0 + 0.5 * grit(at))));
    for _ in 0..9000 {
        let rng = &mut canvas.rng;
        let (radius, base) = (0.0062 / rng.between(0.02, 1.0).sqrt(), rng.between(0.05, 0.3));
        let colour = (1.0 + rng.about(0.12) * vec3(1.0, 0.2, -1.0)) * rng.between(0.7, 1.35);
        canvas.stone(radius, base, 0.12 + 17.0 * radius, colour);
    }
    canvas.fill(|at, _, (height, colour)| (height, colour * (1.0 + 0.22 * grit(at))));
    canvas.weather(4, 2.0);
}

fn sand(canvas: &mut Canvas) {
    let (bends, strength) = (canvas.noise([4, 3], 3, 0.4), canvas.noise([3, 3], 2, 0.5));
    canvas.fill(|at, position, _| {
        let phase = TAU * (position.dot(Vec2::new(19.0, -8.0)) + 2.6 * bends[at]);
        let ripple = (phase + 0.5 * phase.sin()).sin() * (0.55 + strength[at]).clamp(0.1, 1.0);
        (0.5 + 0.4 * ripple + 0.12 * grit(at), Vec3::splat(1.0 + 0.07 * ripple + 0.16 * grit(at)))
    });
}

fn rock(canvas: &mut Canvas) {
    canvas.fill(|_, _, _| (0.15, Vec3::splat(0.85)));
    // Broken blocks, and ever smaller flakes on top of them.
    for (count, radius, rise) in [(46, 0.2, 0.5), (260, 0.08, 0.2), (900, 0.028, 0.07)] {
        let mut blocks = Canvas::new(canvas.side, canvas.rng.seed());
        blocks.fill(|_, _, _| (0.0, Vec3::ONE));
        for _ in 0..count {
            let rng = &mut blocks.rng;
            let colour = (1.0 + rng.about(0.04) * vec3(1.0, 0.1, -1.2)) * rng.between(0.9, 1.1);
            let (radius, base) = (radius * rng.between(0.5, 1.3), rng.between(0.0, 0.4));
            blocks.stone(radius, base * rise, rise, colour);
        }
        canvas.fill(|at, _, (height, colour)| {
            (height + blocks.heights[at], colour * blocks.colours[at])
        });
    }
    canvas.warp(7, 0.022);
    let (grain, stains) = (canvas.noise([14, 22], 4, 0.7), canvas.noise([9, 3], 5, 0.75));
    canvas.fill(|at, _, (height, colour)| {
        let lichen = smoothstep(0.2, 0.4, grain[at] - stains[at] * 0.6) * vec3(0.25, 0.25, 0.08);
        (height + 0.07 * grain[at], colour * (1.0 + 0.45 * stains[at] + 0.18 * grit(at) + lichen))
    });
    canvas.weather(5, 4.5);
}

fn sandstone(canvas: &mut Canvas) {
    let (beds, hues) = (canvas.noise([1, 9], 4, 0.7), canvas.noise([1, 6], 5, 0.8));
    let (joints, grain) = (canvas.noise([15, 3], 3, 0.55), canvas.noise([10, 24], 4, 0.65));
    let side = canvas.side;
    canvas.fill(|at, _, _| {
        // Mostly the left edge's values, so that beds run level.
        let level = |field: &[f32]| 0.8 * field[at / side * side] + 0.3 * field[at];
        let ledge = smoothstep(-0.15, 0.1, level(&beds));
        let joint =
            smoothstep(0.07, 0.0, joints[at].abs()) * ledge * smoothstep(-0.2, 0.2, beds[at]);
        let colour = (1.0 + level(&hues) * vec3(0.45, 0.85, 1.1))
            * (1.0 + 0.3 * joints[at] + 0.12 * grit(at));
        (
            0.3 + 0.2 * ledge + 0.2 * level(&beds) + 0.12 * joints[at] - 0.07 * joint
                + 0.08 * grain[at],
            colour,
        )
    });
    canvas.weather(5, 4.0);
}

fn snow(canvas: &mut Canvas) {
    let drifts = canvas.noise([4, 7], 6, 0.48);
    canvas.fill(|at, _, _| {
        (0.6 + 0.6 * drifts[at] + 0.02 * grit(at), Vec3::splat(1.0 + 0.05 * drifts[at]))
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn textures_tile() {
        for &texture in Texture::ALL {
            let Canvas { heights, .. } = paint(texture, 256);
            for (along, across) in [(1, 256), (256, 1)] {
                let step = |line: usize| -> f32 {
                    let gap = |at: usize| {
                        heights[at * along + line * across]
                            - heights[at * along + (line + 1) % 256 * across]
                    };
                    (0..256).map(|at| gap(at).abs()).sum()
                };
                assert!(
                    step(255) <= 1.2 * (0..255).map(step).fold(0.0, f32::max),
                    "{texture:?} has a seam"
                );
            }
        }
    }

    /// `shaders/triplanar.wgsl` adds a normal along the same two axes that it reads the texture by.
    #[test]
    fn a_bump_tilts_the_normal_away_from_its_top_on_all_six_sides() {
        let mut canvas = Canvas::new(SIDE, Seed(0));
        let from_top = |at: usize| Vec2::new((at % SIDE) as f32, (at / SIDE) as f32) - 256.0;
        canvas.fill(|at, _, _| (1.0 - from_top(at).length() / 100.0, Vec3::ONE));
        let mut set = GroundTextures::empty();
        set.push(Texture::Rock, &canvas, Vec3::ONE);
        let planes = [(Vec3::Z, Vec3::NEG_Y), (Vec3::X, Vec3::Z), (Vec3::X, Vec3::NEG_Y)];
        for (u, v) in planes {
            for face in [u.cross(v), v.cross(u)] {
                for at in
                    [(216, 256), (296, 256), (256, 216), (256, 296)].map(|(x, y)| y * SIDE + x)
                {
                    let [x, y, ..] =
                        set.normals.layer(0)[at].map(|byte| f32::from(byte) / 127.5 - 1.0);
                    let (normal, outward) =
                        (face + u * x + v * y, u * from_top(at).x + v * from_top(at).y);
                    assert!(normal.dot(outward.normalize()) > 0.2, "{face} at {outward}");
                }
            }
        }
    }

    #[test]
    fn a_picture_replaces_its_texture_and_a_broken_one_is_reported() {
        let folder = tempfile::tempdir().unwrap();
        let [good, bad] = ["red.png", "bad.png"].map(|name| folder.path().join(name));
        image::RgbImage::from_pixel(5, 3, image::Rgb([255, 0, 0])).save(&good).unwrap();
        std::fs::write(&bad, "not a picture").unwrap();
        let file = |texture, path: std::path::PathBuf| TextureFile {
            texture,
            file: path.display().to_string(),
        };
        let set = GroundTextures::new(&[file(Texture::Rock, good), file(Texture::Sand, bad)]);
        assert!(set.means[Texture::Rock as usize].distance(Vec3::X) < 0.01);
        assert_eq!(set.means[Texture::Sand as usize], Texture::Sand.colour().linear());
        assert!(matches!(&set.errors[..], [error] if error.to_string().contains("bad.png")));
    }
}
