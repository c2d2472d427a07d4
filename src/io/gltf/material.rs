//! The base colour of a material, its picture, and how it is cut out.

use glam::{Affine2, Vec2, Vec4};
use serde::Deserialize;
use serde_json::Value;

use crate::io::{Cause, damaged};

/// The lists that extensions change, as plain JSON.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Materials {
    materials: Vec<Value>,
    textures: Vec<Value>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Material {
    /// In linear light, with alpha. It multiplies the picture.
    pub colour: Vec4,
    /// The index of its picture.
    pub picture: Option<usize>,
    /// The alpha below which it is clear. An opaque material has none.
    pub cutoff: Option<f32>,
    /// Which of a primitive's sets of texture coordinates the picture is read by, and through what.
    pub(super) uv_set: u32,
    pub(super) uv_transform: Affine2,
}

impl Default for Material {
    fn default() -> Self {
        Self {
            colour: Vec4::ONE,
            picture: None,
            cutoff: None,
            uv_set: 0,
            uv_transform: Affine2::IDENTITY,
        }
    }
}

impl Materials {
    pub fn get(&self, index: usize) -> Result<Material, Cause> {
        /// Nothing is blended here, so a blended material is cut out where it is mostly clear.
        const BLEND_CUTOFF: f32 = 0.5;
        let json = self
            .materials
            .get(index)
            .ok_or_else(|| damaged(format!("it has no material {index}")))?;
        let (colour, texture) = match &json["extensions"]["KHR_materials_pbrSpecularGlossiness"] {
            Value::Null => (
                &json["pbrMetallicRoughness"]["baseColorFactor"],
                &json["pbrMetallicRoughness"]["baseColorTexture"],
            ),
            older => (&older["diffuseFactor"], &older["diffuseTexture"]),
        };
        let transform = &texture["extensions"]["KHR_texture_transform"];
        Ok(Material {
            colour: parse(colour).map_or(Vec4::ONE, Vec4::from_array).clamp(Vec4::ZERO, Vec4::ONE),
            picture: parse(&texture["index"])
                .map(|texture| self.picture_of(texture))
                .transpose()?,
            cutoff: match json["alphaMode"].as_str() {
                Some("MASK") => Some(parse(&json["alphaCutoff"]).unwrap_or(0.5)),
                Some("BLEND") => Some(BLEND_CUTOFF),
                _ => None,
            },
            uv_set: parse(&transform["texCoord"]).or(parse(&texture["texCoord"])).unwrap_or(0),
            // Its angle is anticlockwise as a picture is seen, with V running down.
            uv_transform: Affine2::from_scale_angle_translation(
                parse(&transform["scale"]).map_or(Vec2::ONE, Vec2::from_array),
                -parse(&transform["rotation"]).unwrap_or(0.0_f32),
                parse(&transform["offset"]).map_or(Vec2::ZERO, Vec2::from_array),
            ),
        })
    }

    fn picture_of(&self, texture: usize) -> Result<usize, Cause> {
        let json = self.textures.get(texture).unwrap_or(&Value::Null);
        let source =
            parse(&json["extensions"]["EXT_texture_webp"]["source"]).or(parse(&json["source"]));
        Ok(source.ok_or_else(|| format!("texture {texture} has no PNG, JPEG or WebP picture"))?)
    }
}

fn parse<'a, T: Deserialize<'a>>(json: &'a Value) -> Option<T> {
    T::deserialize(json).ok()
}
