//! Many billboards in one mesh: tufts of grass and flowers nearby, and impostors far away.
//!
//! All four vertices of a billboard lie at its foot, and `shaders/props/billboards.wgsl` unpacks them
//! for the shader that spreads them into a quad.

use glam::{DVec2, DVec3, Vec3};

use super::{
    ModelLibrary,
    textures::models::{ModelTexture, TUFT_SHAPES},
};
use crate::{
    mesh::to_byte,
    noise::{Seed, portable},
    recipe::{Crop, Model},
    world::scatter::ScatterObject,
};

/// How far a tuft can reach from its foot, in its own sizes. The shader makes some half as large again.
const TUFT_EXTENT: f32 = 2.6;
/// A foot's X and Z are stored in 16 bits, as this many steps to a metre. That spans 512 m.
pub(crate) const STEPS_PER_METRE: f32 = 128.0;

/// The vertices of some billboards, four to each.
pub(crate) struct Billboards {
    /// The height of the foot of each vertex's billboard.
    pub heights: Vec<f32>,
    /// Four words for each vertex, from the lowest bit up:
    ///
    /// 1. Its corner (2 bits), the texture layer (14) and the object's size in centimetres (16).
    /// 2. The object's tint (24) and a random byte.
    /// 3. Two 16-bit parameters: an impostor's radius and height, or a tuft's lean and ground paint.
    /// 4. The foot's X and Z from the north-west corner of their square (16 each).
    pub packed: Vec<[u32; 4]>,
    /// The least and the greatest corner of a box around their feet, in metres from that corner.
    pub feet: (Vec3, Vec3),
    /// How far any billboard can reach from its foot, in metres.
    pub max_extent: f32,
}

impl Billboards {
    /// A billboard for each object that has a model in `library`, showing that model's impostor.
    pub fn impostors(objects: &[ScatterObject], north_west: DVec2, library: &ModelLibrary) -> Self {
        let mut billboards = Self::with_capacity(objects.len());
        for object in objects {
            let Some(variant) = library.variant_of(object) else { continue };
            let impostor = library.variants[variant].impostor;
            let thousandths =
                [impostor.radius, impostor.height].map(|length| (length * 1000.0) as u16);
            billboards.push(object, north_west, impostor.first_layer, thousandths);
            billboards.max_extent =
                billboards.max_extent.max(object.size * (impostor.radius + impostor.height));
        }
        billboards
    }

    /// A billboard for each tuft of grass or flowers.
    pub fn tufts(objects: &[ScatterObject], north_west: DVec2) -> Self {
        let mut billboards = Self::with_capacity(objects.len());
        for object in objects {
            let shape = |seed| portable::index(seed, TUFT_SHAPES);
            let layer = match object.rule.model {
                Model::Grass if object.crop().is_some_and(Crop::is_arable) => {
                    ModelTexture::Ears as usize
                }
                Model::Fern => ModelTexture::Fern as usize,
                Model::Reeds => ModelTexture::Reeds as usize,
                Model::Heath => ModelTexture::Heath as usize,
                // The flowers of one rule have one shape, as a species does.
                Model::Flowers => {
                    ModelTexture::Blooms as usize + shape(Seed(object.rule_id.into()))
                }
                _ => ModelTexture::Blades as usize + shape(object.seed),
            };
            let up = object.rotation * Vec3::Y;
            let lean = u16::from_le_bytes([up.x, up.z].map(|part| to_byte(0.5 + 0.5 * part)));
            // The shader turns each by its position, so copies a little apart make a round plant.
            let copies =
                if matches!(object.rule.model, Model::Fern | Model::Heath) { 3 } else { 1 };
            for copy in 0..copies {
                let position = object.position + DVec3::X * 0.027 * f64::from(copy);
                billboards.push(
                    &ScatterObject { position, ..*object },
                    north_west,
                    layer,
                    [lean, object.paint as u16],
                );
            }
            billboards.max_extent = billboards.max_extent.max(TUFT_EXTENT * object.size);
        }
        billboards
    }

    /// The vertex indices of two triangles for each billboard.
    pub fn triangles(&self) -> Vec<[u32; 3]> {
        (0..self.packed.len() as u32)
            .step_by(4)
            .flat_map(|first| [[first, first + 1, first + 3], [first, first + 3, first + 2]])
            .collect()
    }

    fn with_capacity(billboards: usize) -> Self {
        let vertices = 4 * billboards;
        Self {
            heights: Vec::with_capacity(vertices),
            feet: (Vec3::MAX, Vec3::MIN),
            packed: Vec::with_capacity(vertices),
            max_extent: 0.0,
        }
    }

    /// Adds the four vertices of an object's billboard, laid out as [`Self::packed`] says.
    fn push(
        &mut self,
        object: &ScatterObject,
        north_west: DVec2,
        layer: usize,
        parameters: [u16; 2],
    ) {
        let layer_and_size = (layer as u32) << 2 | ((object.size * 100.0) as u32) << 16;
        let tint_and_random = object.packed_tint() | u32::from(to_byte(object.seed.unit())) << 24;
        let parameters = u32::from(parameters[0]) | u32::from(parameters[1]) << 16;
        let foot = object.offset_from(north_west);
        let [x, z] = [foot.x, foot.z].map(|metres| (metres * STEPS_PER_METRE).round() as u32);
        self.feet = (self.feet.0.min(foot), self.feet.1.max(foot));
        for corner in 0..4 {
            self.heights.push(foot.y);
            self.packed.push([corner | layer_and_size, tint_and_random, parameters, x | z << 16]);
        }
    }
}
