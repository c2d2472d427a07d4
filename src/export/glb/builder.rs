//! Gathers meshes, materials and nodes, and writes them as binary glTF 2.0.

use std::{error::Error, io::Write};

use bytemuck::Pod;
use glam::{Vec2, Vec3};
use serde_json::{Value, json};

/// The component types and buffer targets that glTF takes from OpenGL.
const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// Chunks and buffer views start on multiples of this many bytes.
const ALIGNMENT: usize = 4;
const FILE_HEADER_BYTES: usize = 12;
const CHUNK_HEADER_BYTES: usize = 8;

/// Triangles of one material. An attribute whose list is empty is left out.
#[derive(Default)]
pub(super) struct Primitive {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    /// In linear RGB.
    pub colours: Vec<Vec3>,
    pub uvs: Vec<Vec2>,
    pub triangles: Vec<[u32; 3]>,
    pub material: usize,
}

/// A `.glb` in the making. Each `add_` method returns the glTF index of what it added.
#[derive(Default)]
pub(super) struct GlbBuilder {
    buffer: Vec<u8>,
    buffer_views: Vec<Value>,
    accessors: Vec<Value>,
    meshes: Vec<Value>,
    materials: Vec<Value>,
    /// Each has a texture of the same index.
    images: Vec<Value>,
    nodes: Vec<Value>,
}

impl GlbBuilder {
    pub fn add_material(&mut self, material: Value) -> usize {
        push_indexed(&mut self.materials, material)
    }

    pub fn add_texture(&mut self, png: &[u8]) -> usize {
        let view = self.add_buffer_view(png, None);
        push_indexed(&mut self.images, json!({ "bufferView": view, "mimeType": "image/png" }))
    }

    pub fn add_node(&mut self, node: Value) -> usize {
        push_indexed(&mut self.nodes, node)
    }

    /// Adds a mesh, unless it has no triangles: glTF allows no empty one.
    pub fn add_mesh(
        &mut self,
        name: &str,
        primitives: impl IntoIterator<Item = Primitive>,
    ) -> Option<usize> {
        let primitives: Vec<_> = primitives
            .into_iter()
            .filter(|primitive| !primitive.triangles.is_empty())
            .map(|primitive| self.store_primitive(&primitive))
            .collect();
        if primitives.is_empty() {
            return None;
        }
        Some(push_indexed(&mut self.meshes, json!({ "name": name, "primitives": primitives })))
    }

    /// Writes the `.glb`, with one scene that holds `root_nodes` and the custom data `extras`.
    pub fn write(
        mut self,
        root_nodes: &[usize],
        extras: Value,
        file: &mut impl Write,
    ) -> Result<(), Box<dyn Error + Send + Sync>> {
        pad_to_alignment(&mut self.buffer, 0);
        let mut document = json!({
            "asset": { "version": "2.0", "generator": "Landloom" },
            "scene": 0,
            "scenes": [{ "nodes": root_nodes, "extras": extras }],
            "buffers": [{ "byteLength": self.buffer.len() }],
        });
        let textures = (0..self.images.len()).map(|image| json!({ "source": image })).collect();
        let lists = [
            ("bufferViews", self.buffer_views),
            ("accessors", self.accessors),
            ("meshes", self.meshes),
            ("materials", self.materials),
            ("images", self.images),
            ("textures", textures),
            ("nodes", self.nodes),
        ];
        for (name, list) in lists.into_iter().filter(|(_, list)| !list.is_empty()) {
            document[name] = list.into();
        }
        let mut text = serde_json::to_vec(&document)?;
        pad_to_alignment(&mut text, b' ');

        let encode_length = |length: usize| u32::try_from(length).map(u32::to_le_bytes);
        let version = 2_u32.to_le_bytes();
        let length = FILE_HEADER_BYTES + 2 * CHUNK_HEADER_BYTES + text.len() + self.buffer.len();
        file.write_all([*b"glTF", version, encode_length(length)?].as_flattened())?;
        for (chunk_type, chunk) in [(*b"JSON", &text), (*b"BIN\0", &self.buffer)] {
            file.write_all([encode_length(chunk.len())?, chunk_type].as_flattened())?;
            file.write_all(chunk)?;
        }
        Ok(())
    }

    /// Appends a primitive's vertices and indices to the buffer, and returns its JSON.
    fn store_primitive(&mut self, primitive: &Primitive) -> Value {
        let Primitive { positions, normals, colours, uvs, triangles, material } = primitive;
        let min = positions.iter().copied().fold(Vec3::MAX, Vec3::min);
        let max = positions.iter().copied().fold(Vec3::MIN, Vec3::max);
        let bounds = json!({ "min": min.to_array(), "max": max.to_array() });
        let mut attributes =
            json!({ "POSITION": self.add_accessor(positions, FLOAT, "VEC3", bounds) });
        if !colours.is_empty() {
            let colours: Vec<_> =
                colours.iter().map(|colour| (colour.extend(1.0) * 65535.0).as_u16vec4()).collect();
            let normalised = json!({ "normalized": true });
            attributes["COLOR_0"] =
                self.add_accessor(&colours, UNSIGNED_SHORT, "VEC4", normalised).into();
        }
        if !normals.is_empty() {
            attributes["NORMAL"] = self.add_accessor(normals, FLOAT, "VEC3", json!({})).into();
        }
        if !uvs.is_empty() {
            attributes["TEXCOORD_0"] = self.add_accessor(uvs, FLOAT, "VEC2", json!({})).into();
        }
        let indices =
            self.add_accessor(triangles.as_flattened(), UNSIGNED_INT, "SCALAR", json!({}));
        json!({ "attributes": attributes, "indices": indices, "material": material })
    }

    /// Appends `elements` to the buffer, and adds an accessor for them with any extra `fields`.
    /// Scalars are taken to be indices, and anything else a vertex attribute.
    fn add_accessor<T: Pod>(
        &mut self,
        elements: &[T],
        component_type: u32,
        element_type: &str,
        mut fields: Value,
    ) -> usize {
        let target = if element_type == "SCALAR" { ELEMENT_ARRAY_BUFFER } else { ARRAY_BUFFER };
        let view = self.add_buffer_view(bytemuck::cast_slice(elements), Some(target));
        fields["bufferView"] = view.into();
        fields["componentType"] = component_type.into();
        fields["type"] = element_type.into();
        fields["count"] = elements.len().into();
        push_indexed(&mut self.accessors, fields)
    }

    /// Appends `bytes` to the buffer, and adds a view of them.
    fn add_buffer_view(&mut self, bytes: &[u8], target: Option<u32>) -> usize {
        pad_to_alignment(&mut self.buffer, 0);
        let mut view =
            json!({ "buffer": 0, "byteOffset": self.buffer.len(), "byteLength": bytes.len() });
        if let Some(target) = target {
            view["target"] = target.into();
        }
        self.buffer.extend(bytes);
        push_indexed(&mut self.buffer_views, view)
    }
}

/// Pushes `item`, and returns its index.
fn push_indexed(list: &mut Vec<Value>, item: Value) -> usize {
    list.push(item);
    list.len() - 1
}

fn pad_to_alignment(bytes: &mut Vec<u8>, padding: u8) {
    bytes.resize(bytes.len().next_multiple_of(ALIGNMENT), padding);
}
