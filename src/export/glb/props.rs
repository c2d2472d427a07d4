//! Adds plants, stones and buildings to a `.glb`. Plants and stones are nodes that share meshes.

use std::{
    collections::{BTreeMap, HashMap},
    io::Cursor,
};

use glam::Vec3;
use image::{ImageFormat, RgbaImage};
use serde_json::json;

use super::builder::{GlbBuilder, Primitive};
use crate::{
    art::{
        ModelLibrary, ModelMesh,
        buildings::BuildingMeshes,
        textures::{TextureArray, models::NEUTRAL},
    },
    export::tile::ExportTile,
    mesh::to_byte,
    recipe::{Colour, Recipe},
    world::{World, scatter::ScatterObject},
};

/// In the game, a texture can brighten a vertex colour threefold; in glTF it can only darken. So the
/// exported texture is brightened by at least this factor, and the vertex colours by the rest.
const LEAST_TEXTURE_GAIN: f32 = 1.8;
/// glTF's default alpha cutoff, as a byte.
const ALPHA_CUTOFF: u8 = 128;

/// The models that a recipe scatters, and the textures of those and of buildings.
pub(in crate::export) struct PropLibrary {
    models: ModelLibrary,
    textures: TextureArray,
}

impl PropLibrary {
    /// Generates or loads every model. Fails if one of the user's model files cannot be read.
    pub fn new(world: &World) -> Result<Self, String> {
        let (models, textures) = ModelLibrary::new(world.recipe());
        match textures.errors.first() {
            Some(error) => Err(error.to_string()),
            None => Ok(Self { models, textures: textures.model_textures }),
        }
    }
}

/// Adds `objects` under one group node and the tile's buildings under another, and returns those
/// two. An empty group is left out.
pub(super) fn add_nodes(
    glb: &mut GlbBuilder,
    world: &World,
    tile: &ExportTile,
    objects: &[ScatterObject],
    library: &PropLibrary,
) -> Vec<usize> {
    let mut writer = PropWriter { glb, library, materials: HashMap::new() };
    let object_nodes = writer.add_objects(world.recipe(), objects, tile);
    let building_nodes = writer.add_buildings(world, tile);
    [("objects", object_nodes), ("buildings", building_nodes)]
        .into_iter()
        .filter(|(_, children)| !children.is_empty())
        .map(|(name, children)| glb.add_node(json!({ "name": name, "children": children })))
        .collect()
}

/// Adds props to a `.glb`, and each of their materials only once.
struct PropWriter<'a> {
    glb: &'a mut GlbBuilder,
    library: &'a PropLibrary,
    /// The glTF material of each texture layer that has been added.
    materials: HashMap<u16, (usize, f32)>,
}

impl PropWriter<'_> {
    /// Adds a node for each object, and returns them. Those of one rule and variant share a mesh.
    fn add_objects(
        &mut self,
        recipe: &Recipe,
        objects: &[ScatterObject],
        tile: &ExportTile,
    ) -> Vec<usize> {
        let models = &self.library.models;
        let mut meshes = HashMap::new();
        let mut nodes = Vec::new();
        for object in objects {
            let Some(variant) = models.variant_of(object) else { continue };
            let name = format!("{:?}", object.rule.model).to_lowercase();
            let mesh = *meshes.entry((object.rule_id, variant)).or_insert_with(|| {
                let colour = recipe.colour_of(&recipe.biomes[object.biome()], object.rule);
                self.add_mesh(&name, &[&models.variants[variant].fine], colour)
            });
            let translation = object.offset_from(tile.origin).to_array();
            let rotation = object.rotation.normalize().to_array();
            let scale = Vec3::splat(object.size).to_array();
            nodes.push(self.glb.add_node(json!({
                "name": name,
                "mesh": mesh,
                "translation": translation,
                "rotation": rotation,
                "scale": scale,
            })));
        }
        nodes
    }

    /// Adds a node for each location that has structures in the tile, and returns them.
    fn add_buildings(&mut self, world: &World, tile: &ExportTile) -> Vec<usize> {
        let mut nodes = Vec::new();
        for (_, location) in world.locations(tile.bounds()) {
            let mut meshes = BuildingMeshes::for_location(&location, tile.bounds(), tile.origin);
            meshes.fix_sails();
            // Roads have no name, and bridges are their structures.
            let name = if location.name.is_empty() { "bridges" } else { &location.name };
            if let Some(mesh) = self.add_mesh(name, &[&meshes.body, &meshes.trim], Vec3::ONE) {
                nodes.push(self.glb.add_node(json!({ "name": name, "mesh": mesh })));
            }
        }
        nodes
    }

    /// Merges `meshes` into one glTF mesh, with a primitive for each texture layer that they use.
    /// `tint` multiplies the colour of tinted vertices.
    fn add_mesh(&mut self, name: &str, meshes: &[&ModelMesh], tint: Vec3) -> Option<usize> {
        let mut primitives: BTreeMap<u16, Primitive> = BTreeMap::new();
        for mesh in meshes {
            // The index of each vertex within its primitive.
            let mut new_indices = Vec::with_capacity(mesh.vertices.len());
            for vertex in &mesh.vertices {
                let material = vertex.material;
                let colour =
                    if material.is_tinted { material.colour * tint } else { material.colour };
                let primitive = primitives.entry(material.layer).or_default();
                new_indices.push(primitive.positions.len() as u32);
                primitive.positions.push(vertex.position);
                primitive.normals.push(vertex.normal.normalize_or(Vec3::Y));
                primitive.uvs.push(vertex.uv);
                primitive.colours.push(colour / NEUTRAL);
            }
            for triangle in &mesh.triangles {
                let layer = mesh.vertices[triangle[0] as usize].material.layer;
                let triangle = triangle.map(|vertex| new_indices[vertex as usize]);
                primitives.entry(layer).or_default().triangles.push(triangle);
            }
        }
        for (&layer, primitive) in &mut primitives {
            let gain;
            (primitive.material, gain) = self.material_for(layer);
            for colour in &mut primitive.colours {
                *colour /= gain;
            }
        }
        self.glb.add_mesh(name, primitives.into_values())
    }

    /// The glTF material that shows a texture layer, and the gain of its picture. It is added on first use.
    fn material_for(&mut self, layer: u16) -> (usize, f32) {
        *self.materials.entry(layer).or_insert_with(|| {
            let textures = &self.library.textures;
            let texels = textures.layer(layer.into());
            let gain = texture_gain(texels);
            let texture = self.glb.add_texture(&encode_png(texels, textures.side as u32, gain));
            let has_cutouts = texels.iter().any(|&[.., alpha]| alpha < ALPHA_CUTOFF);
            let material = self.glb.add_material(json!({
                "pbrMetallicRoughness": {
                    "baseColorTexture": { "index": texture },
                    "metallicFactor": 0,
                },
                "alphaMode": if has_cutouts { "MASK" } else { "OPAQUE" },
                "doubleSided": true,
            }));
            (material, gain)
        })
    }
}

/// How much a texture layer is brightened. One that never brightens its vertices, as a user's own
/// picture does not, takes all of the factor, and so comes out as it went in.
fn texture_gain(texels: &[[u8; 4]]) -> f32 {
    let neutral = to_byte(NEUTRAL.sqrt());
    let brightens = texels.iter().any(|texel| texel[..3].iter().any(|&channel| channel > neutral));
    if brightens { LEAST_TEXTURE_GAIN } else { (255.0 / f32::from(neutral)).powi(2) }
}

/// Encodes a square texture layer as an sRGB PNG, brightened by `gain`.
fn encode_png(texels: &[[u8; 4]], side: u32, gain: f32) -> Vec<u8> {
    let bytes = texels.iter().flat_map(|&[red, green, blue, alpha]| {
        // A texel holds the square root of its linear colour.
        let root = Vec3::from([red, green, blue].map(f32::from)) / 255.0;
        let Colour([red, green, blue]) = Colour::from_linear(root * root * gain);
        [red, green, blue, alpha]
    });
    let image = RgbaImage::from_vec(side, side, bytes.collect()).expect("a layer is square");
    let mut png = Cursor::new(Vec::new());
    image.write_to(&mut png, ImageFormat::Png).expect("writing to memory cannot fail");
    png.into_inner()
}
