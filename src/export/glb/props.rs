//! Plants and stones, as nodes that share their meshes, and buildings.

use std::{
    collections::{BTreeMap, HashMap},
    io::Cursor,
};

use glam::Vec3;
use image::{ImageFormat, RgbaImage};
use serde_json::json;

use super::document::{Document, Part};
use crate::{
    art::{
        ModelLibrary, ModelMesh,
        buildings::BuildingMeshes,
        textures::{TextureArray, models::NEUTRAL},
    },
    export::tile::Tile,
    recipe::Colour,
    world::{World, scatter::Object},
};

/// A sheet can brighten a colour threefold, which glTF cannot. Its picture takes this much of that,
/// and the colours of vertices the rest.
const PICTURE_GAIN: f32 = 1.8;

pub(in crate::export) struct Wardrobe {
    library: ModelLibrary,
    sheets: TextureArray,
}

struct Dresser<'a> {
    document: &'a mut Document,
    sheets: &'a TextureArray,
    /// For each sheet that has been added.
    materials: HashMap<u16, usize>,
}

impl Wardrobe {
    pub fn new(world: &World) -> Result<Self, String> {
        let (library, pictures) = ModelLibrary::new(world.recipe());
        pictures
            .errors
            .first()
            .map_or(Ok(Self { library, sheets: pictures.sheets }), |error| Err(error.to_string()))
    }
}

/// Gives the nodes at the top of what it adds.
pub(super) fn add(
    document: &mut Document,
    world: &World,
    tile: &Tile,
    objects: &[Object],
    wardrobe: &Wardrobe,
) -> Vec<usize> {
    let mut dresser = Dresser { document, sheets: &wardrobe.sheets, materials: HashMap::new() };
    let (mut meshes, mut scattered, mut buildings) = (HashMap::new(), Vec::new(), Vec::new());
    for object in objects {
        let Some(variant) = wardrobe.library.variant_of(object) else { continue };
        let name = format!("{:?}", object.rule.model).to_lowercase();
        let mesh = *meshes.entry((object.rule_id, variant)).or_insert_with(|| {
            dresser.mesh(&name, &[&wardrobe.library.variants[variant].fine], object.rule.colour())
        });
        scattered.push(dresser.document.node(json!({
            "name": name, "mesh": mesh, "translation": object.offset_from(tile.centre).to_array(),
            "rotation": object.rotation.normalize().to_array(), "scale": Vec3::splat(object.size).to_array(),
        })));
    }
    for (_, location) in world.locations(tile.bounds()) {
        let BuildingMeshes { body, trim, .. } =
            BuildingMeshes::of(&location, tile.bounds(), tile.centre);
        let name = if location.name.is_empty() { "bridges" } else { &location.name };
        let mesh = dresser.mesh(name, &[&body, &trim], Vec3::ONE);
        buildings
            .extend(mesh.map(|mesh| dresser.document.node(json!({ "name": name, "mesh": mesh }))));
    }
    let groups = [("objects", scattered), ("buildings", buildings)]
        .into_iter()
        .filter(|(_, children)| !children.is_empty());
    groups
        .map(|(name, children)| document.node(json!({ "name": name, "children": children })))
        .collect()
}

impl Dresser<'_> {
    /// With a part for each sheet.
    fn mesh(&mut self, name: &str, shapes: &[&ModelMesh], tint: Vec3) -> Option<usize> {
        let mut parts: BTreeMap<u16, Part> = BTreeMap::new();
        for shape in shapes {
            let renumbered = shape.vertices.iter().map(|vertex| {
                let (skin, part) = (vertex.skin, parts.entry(vertex.skin.sheet).or_default());
                let colour = if skin.is_tinted { skin.colour * tint } else { skin.colour };
                part.positions.push(vertex.position);
                part.normals.push(vertex.normal.normalize_or(Vec3::Y));
                part.uvs.push(vertex.uv);
                part.colours.push(colour / (NEUTRAL * PICTURE_GAIN));
                part.positions.len() as u32 - 1
            });
            let renumbered: Vec<_> = renumbered.collect();
            for corners in &shape.triangles {
                let part = parts.entry(shape.vertices[corners[0] as usize].skin.sheet).or_default();
                part.triangles.push(corners.map(|at| renumbered[at as usize]));
            }
        }
        parts.iter_mut().for_each(|(&sheet, part)| part.material = self.material(sheet));
        self.document.mesh(name, parts.into_values())
    }

    fn material(&mut self, sheet: u16) -> usize {
        *self.materials.entry(sheet).or_insert_with(|| {
            let (side, texels) = (self.sheets.side as u32, self.sheets.layer(sheet.into()));
            let pixels = texels.iter().flat_map(|&[red, green, blue, opacity]| {
                let root = Vec3::from([red, green, blue].map(f32::from)) / 255.0;
                let Colour([red, green, blue]) = Colour::from_linear(root * root * PICTURE_GAIN);
                [red, green, blue, opacity]
            });
            let (picture, mut png) = (RgbaImage::from_vec(side, side, pixels.collect()), Cursor::new(Vec::new()));
            picture.expect("a sheet is square").write_to(&mut png, ImageFormat::Png).expect("memory takes any picture");
            let surface = json!({ "baseColorTexture": { "index": self.document.texture(png.get_ref()) }, "metallicFactor": 0 });
            let mode = if texels.iter().any(|texel| texel[3] < 128) { "MASK" } else { "OPAQUE" };
            self.document.material(json!({ "pbrMetallicRoughness": surface, "alphaMode": mode, "doubleSided": true }))
        })
    }
}
