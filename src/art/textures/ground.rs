//! The ground's texture arrays, from generated patterns or the user's own pictures.

use std::sync::LazyLock;

use glam::{Vec3, Vec4};

use super::{TextureArray, canvas::Canvas, ground_patterns::paint};
use crate::{
    io::picture::{self, PictureError},
    noise::Seed,
    recipe::{Recipe, Texture, TextureFile},
};

/// The width and height of a layer, in texels.
const SIDE: usize = 512;

/// Two arrays, each with a layer for each of a recipe's ground textures.
pub(crate) struct GroundTextures {
    /// The colour, and in alpha the height, by which one texture shows through another.
    pub colours: TextureArray,
    /// The normal across and down, and the roughness.
    pub normals: TextureArray,
    /// Each texture's mean colour, in linear light.
    pub means: Vec<Vec3>,
    /// Why each of the user's pictures that could not be read was left out.
    pub errors: Vec<PictureError>,
}

impl GroundTextures {
    /// Reads each texture of `files` that has a picture, and generates the rest.
    pub fn new(files: &[TextureFile]) -> Self {
        // Tests start dozens of apps, each of which would paint the same textures.
        if cfg!(test) && files.iter().all(|own| own.file.is_empty()) {
            static SHARED: LazyLock<GroundTextures> =
                LazyLock::new(|| GroundTextures::generate(&Recipe::default().ground_textures()));
            let Self { colours, normals, means, .. } = &*SHARED;
            return Self {
                colours: colours.clone(),
                normals: normals.clone(),
                means: means.clone(),
                errors: Vec::new(),
            };
        }
        Self::generate(files)
    }

    fn generate(files: &[TextureFile]) -> Self {
        let mut textures = Self::empty();
        for own in files {
            let texture = own.texture;
            let picture = Some(own).filter(|own| !own.file.is_empty()).and_then(|own| {
                let opened = picture::open_opaque(own.file.as_ref(), SIDE);
                opened.map_err(|error| textures.errors.push(error)).ok()
            });
            let (canvas, mean) = match picture {
                Some(texels) => canvas_from_picture(texels),
                None => (paint(texture, SIDE), texture.colour().linear()),
            };
            textures.push_layer(texture, &canvas, mean);
        }
        textures
    }

    fn empty() -> Self {
        Self {
            colours: TextureArray::new(SIDE),
            normals: TextureArray::new(SIDE),
            means: Vec::new(),
            errors: Vec::new(),
        }
    }

    /// Adds a canvas to both arrays, with its colours scaled to average `mean`.
    fn push_layer(&mut self, texture: Texture, canvas: &Canvas, mean: Vec3) {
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
        // Every texture's heights are centred on one half, so that they blend on equal terms.
        let mean_height = canvas.heights.iter().sum::<f32>() / canvas.heights.len() as f32;
        let heights = || canvas.heights.iter().map(|height| height - mean_height + 0.5);
        let colours = canvas.to_rgba(mean).into_iter().zip(heights());
        self.colours.push_colours(colours.map(|(colour, height)| colour.with_w(height)).collect());
        let normals = canvas.downhill_slopes().into_iter().zip(heights()).map(|(slope, height)| {
            let normal = (slope * relief * SIDE as f32).extend(1.0).normalize() * 0.5 + 0.5;
            // Dust gathers in hollows, and crests are worn smooth.
            Vec4::new(normal.x, normal.y, roughness - 0.2 * (height - 0.5), 0.0)
        });
        self.normals.push_values(normals.collect());
        self.means.push(mean);
    }
}

/// A canvas of a user's picture, in which lighter is taken to be higher, and its mean colour.
fn canvas_from_picture(texels: Vec<Vec4>) -> (Canvas, Vec3) {
    let mut canvas = Canvas::new(SIDE, Seed(0));
    canvas.fill(|index, _, _| {
        let colour = texels[index].truncate();
        // No channel may be all zero, as colours are later divided by their sum.
        (0.3 * colour.element_sum().sqrt(), colour + 1e-4)
    });
    (canvas, picture::mean_colour(&texels))
}

#[cfg(test)]
mod tests {
    use glam::Vec2;

    use super::*;

    #[test]
    fn textures_tile_without_a_seam() {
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

    /// `shaders/ground/triplanar.wgsl` adds a normal along the same two axes that it reads the texture by.
    #[test]
    fn a_bump_tilts_the_normal_away_from_its_top_on_all_six_sides() {
        let mut canvas = Canvas::new(SIDE, Seed(0));
        let from_top = |at: usize| Vec2::new((at % SIDE) as f32, (at / SIDE) as f32) - 256.0;
        canvas.fill(|at, _, _| (1.0 - from_top(at).length() / 100.0, Vec3::ONE));
        let mut textures = GroundTextures::empty();
        textures.push_layer(Texture::Rock, &canvas, Vec3::ONE);
        let planes = [(Vec3::Z, Vec3::NEG_Y), (Vec3::X, Vec3::Z), (Vec3::X, Vec3::NEG_Y)];
        for (u, v) in planes {
            for face in [u.cross(v), v.cross(u)] {
                for at in
                    [(216, 256), (296, 256), (256, 216), (256, 296)].map(|(x, y)| y * SIDE + x)
                {
                    let [x, y, ..] =
                        textures.normals.layer(0)[at].map(|byte| f32::from(byte) / 127.5 - 1.0);
                    let normal = face + u * x + v * y;
                    let outward = u * from_top(at).x + v * from_top(at).y;
                    assert!(normal.dot(outward.normalize()) > 0.2, "{face} at {outward}");
                }
            }
        }
    }

    #[test]
    fn a_picture_replaces_or_adds_a_texture_and_a_broken_one_is_reported() {
        let folder = tempfile::tempdir().unwrap();
        let [good, bad] = ["red.png", "bad.png"].map(|name| folder.path().join(name));
        image::RgbImage::from_pixel(5, 3, image::Rgb([255, 0, 0])).save(&good).unwrap();
        std::fs::write(&bad, "not a picture").unwrap();
        let file = |texture, path: std::path::PathBuf| TextureFile {
            texture,
            file: path.display().to_string(),
        };
        let mut recipe = Recipe::default();
        recipe.biomes[0].ground[0].file = good.display().to_string();
        recipe.textures = vec![file(Texture::Rock, good), file(Texture::Sand, bad)];
        let textures = GroundTextures::new(&recipe.ground_textures());
        let palette = crate::world::ground::Palette::new(&recipe, &textures.means);
        let added = palette.paints[palette.biome_layers[0].end - 1];
        assert_eq!(added.texture_index, Texture::ALL.len());
        assert!(textures.means[added.texture_index].distance(Vec3::X) < 0.01);
        assert!(textures.means[Texture::Rock as usize].distance(Vec3::X) < 0.01);
        assert_eq!(textures.means[Texture::Sand as usize], Texture::Sand.colour().linear());
        assert!(matches!(&textures.errors[..], [error] if error.to_string().contains("bad.png")));
    }
}
