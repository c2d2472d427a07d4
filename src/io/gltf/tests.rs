//! Small glTF files, each with one feature or one fault.

use std::io::Cursor;

use base64::{Engine, engine::general_purpose::STANDARD};
use glam::{Vec2, Vec3};
use image::{ImageFormat, RgbaImage};
use serde_json::{Value, json};
use tempfile::TempDir;

use super::Scene;
use crate::io::{Cause, mangle};

/// A model that a test can change, and then write.
pub(crate) struct TestModel(pub Value);

impl TestModel {
    /// One upright triangle, 4 m high, whose texture coordinates are all (0.25, 0.5).
    pub fn triangle() -> Self {
        let mut model = Self(json!({
            "asset": { "version": "2.0" }, "scenes": [{ "nodes": [0] }], "nodes": [{ "mesh": 0 }],
            "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0, "TEXCOORD_0": 1 }, "material": 0 }] }],
            "materials": [{}], "accessors": [], "bufferViews": [], "buffers": [],
        }));
        model.add_floats("VEC3", 3, &[0.0, 2.0, 0.0, 4.0, 2.0, 0.0, 0.0, 6.0, 0.0]);
        model.add_floats("VEC2", 3, &[0.25, 0.5].repeat(3));
        model
    }

    /// The same, with a picture in a buffer view that has no `mimeType`.
    pub fn with_picture(picture: &RgbaImage, format: ImageFormat) -> Self {
        let mut bytes = Cursor::new(Vec::new());
        picture.write_to(&mut bytes, format).unwrap();
        let mut model = Self::triangle();
        let view = model.add_view(bytes.get_ref());
        model.0["images"] = json!([{ "bufferView": view }]);
        model.0["textures"] = json!([{ "source": 0 }]);
        model.0["materials"][0]["pbrMetallicRoughness"] =
            json!({ "baseColorTexture": { "index": 0 } });
        model
    }

    pub fn write(&self) -> (TempDir, std::path::PathBuf) {
        write(self.0.to_string().as_bytes())
    }

    fn push(&mut self, list: &str, item: Value) -> usize {
        let list = self.0[list].as_array_mut().unwrap();
        list.push(item);
        list.len() - 1
    }

    fn add_view(&mut self, bytes: &[u8]) -> usize {
        let uri = format!("data:application/octet-stream;base64,{}", STANDARD.encode(bytes));
        let buffer = self.push("buffers", json!({ "byteLength": bytes.len(), "uri": uri }));
        self.push("bufferViews", json!({ "buffer": buffer, "byteLength": bytes.len() }))
    }

    fn add_floats(&mut self, kind: &str, count: usize, floats: &[f32]) -> usize {
        let view = self.add_view(bytemuck::cast_slice(floats));
        self.push(
            "accessors",
            json!({ "bufferView": view, "componentType": 5126, "count": count, "type": kind }),
        )
    }

    fn primitive(&mut self) -> &mut Value {
        &mut self.0["meshes"][0]["primitives"][0]
    }

    fn open(&self) -> Result<Scene, Cause> {
        Scene::open(&self.write().1)
    }

    /// As a `.glb`, with its first buffer as the binary chunk.
    fn to_glb(&self) -> Vec<u8> {
        let mut json = self.0.clone();
        let uri = json["buffers"][0].as_object_mut().unwrap().remove("uri").unwrap();
        let bin = STANDARD.decode(uri.as_str().unwrap().split(',').nth(1).unwrap()).unwrap();
        let header = gltf::binary::Header { magic: *b"glTF", version: 2, length: 0 };
        gltf::Glb { header, json: json.to_string().into_bytes().into(), bin: Some(bin.into()) }
            .to_vec()
            .unwrap()
    }
}

fn write(bytes: &[u8]) -> (TempDir, std::path::PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sail.gltf");
    std::fs::write(&path, bytes).unwrap();
    (folder, path)
}

fn red() -> RgbaImage {
    RgbaImage::from_pixel(4, 4, [255, 0, 0, 255].into())
}

#[test]
fn strips_and_fans_become_triangles_that_face_one_way() {
    let strip = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0];
    let fan = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 1.0, 0.0];
    for (mode, corners) in [(5, strip), (6, fan)] {
        let mut model = TestModel::triangle();
        let positions = model.add_floats("VEC3", 4, &corners);
        *model.primitive() = json!({ "attributes": { "POSITION": positions }, "mode": mode });
        let square = &model.open().unwrap().primitives[0];
        assert_eq!(
            (square.triangles.len(), &square.normals[..]),
            (2, &[Vec3::Z; 4][..]),
            "mode {mode}"
        );
    }
}

#[test]
fn a_mirrored_node_keeps_its_front() {
    let mut model = TestModel::triangle();
    model.0["nodes"][0]["scale"] = json!([-1, 1, 1]);
    assert_eq!(model.open().unwrap().primitives[0].normals, [Vec3::Z; 3]);
}

#[test]
fn a_picture_is_read_by_its_own_coordinates_and_transform() {
    let quarter_turn = std::f32::consts::FRAC_PI_2;
    let transformed = |transform: Value| json!({ "index": 0, "extensions": { "KHR_texture_transform": transform } });
    for (texture, expected) in [
        (transformed(json!({ "offset": [0.5, 0] })), Vec2::new(0.75, 0.5)),
        (transformed(json!({ "rotation": quarter_turn, "scale": [2, 1] })), Vec2::new(0.5, -0.5)),
        (transformed(json!({ "texCoord": 1 })), Vec2::splat(0.9)),
        (json!({ "index": 0, "texCoord": 1 }), Vec2::splat(0.9)),
    ] {
        let mut model = TestModel::with_picture(&red(), ImageFormat::Png);
        model.primitive()["attributes"]["TEXCOORD_1"] =
            model.add_floats("VEC2", 3, &[0.9; 6]).into();
        model.0["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"] = texture;
        let uv = model.open().unwrap().primitives[0].uvs[0];
        assert!(uv.abs_diff_eq(expected, 1e-6), "{uv} is not {expected}");
    }
}

#[test]
fn required_extensions_of_materials_and_pictures_are_read() {
    let mut unlit = TestModel::with_picture(&red(), ImageFormat::Png);
    unlit.0["extensionsRequired"] = json!(["KHR_materials_unlit"]);
    unlit.0["materials"][0]["extensions"] = json!({ "KHR_materials_unlit": {} });
    let mut webp = TestModel::with_picture(&red(), ImageFormat::WebP);
    webp.0["extensionsRequired"] = json!(["EXT_texture_webp"]);
    webp.0["textures"][0] = json!({ "extensions": { "EXT_texture_webp": { "source": 0 } } });
    let mut glossy = TestModel::with_picture(&red(), ImageFormat::Png);
    glossy.0["extensionsRequired"] = json!(["KHR_materials_pbrSpecularGlossiness"]);
    glossy.0["materials"][0] = json!({ "extensions": { "KHR_materials_pbrSpecularGlossiness": { "diffuseTexture": { "index": 0 } } } });
    for model in [unlit, webp, glossy] {
        let scene = model.open().unwrap();
        assert_eq!(scene.picture(scene.primitives[0].material.picture.unwrap()).unwrap(), red());
    }
}

#[test]
fn quantised_interleaved_and_sparse_positions_are_read() {
    let mut model = TestModel::triangle();
    model.0["extensionsRequired"] = json!(["KHR_mesh_quantization"]);
    let view =
        model.add_view(bytemuck::cast_slice::<i16, _>(&[0, 0, 0, 7, -32767, 0, 0, 7, 0, 0, 0, 7]));
    model.0["bufferViews"][view]["byteStride"] = 8.into();
    let (indices, values) =
        (model.add_view(&[2]), model.add_view(bytemuck::cast_slice::<i16, _>(&[0, 32767, 0])));
    model.0["accessors"][0] = json!({
        "bufferView": view, "componentType": 5122, "normalized": true, "count": 3, "type": "VEC3",
        "sparse": { "count": 1, "indices": { "bufferView": indices, "componentType": 5121 }, "values": { "bufferView": values } },
    });
    assert_eq!(model.open().unwrap().primitives[0].positions, [Vec3::ZERO, -Vec3::X, Vec3::Y]);
}

#[test]
fn what_cannot_be_read_is_refused_in_one_line_with_its_cause() {
    for (pointer, value, expected) in [
        ("/accessors/0/count", json!(3_000_000), "more than 50000 triangles"),
        ("/accessors/0/count", json!(30), "vertices cannot be read"),
        ("/nodes/0", json!({ "mesh": 0, "children": [0] }), "nodes"),
        ("/nodes/0/mesh", json!(7), "no mesh 7"),
        ("/asset", json!(1), "not glTF 2.0"),
        (
            "/extensionsRequired",
            json!(["KHR_draco_mesh_compression"]),
            "Draco compression (KHR_draco_mesh_compression), which is not read; export it",
        ),
        ("/extensionsRequired", json!(["EXT_meshopt_compression"]), "meshopt"),
    ] {
        let mut model = TestModel::triangle();
        model.0["extensionsRequired"] = json!([]);
        *model.0.pointer_mut(pointer).unwrap() = value;
        let message = model.open().err().unwrap().to_string();
        assert!(message.contains(expected) && !message.contains('\n'), "{message}");
    }
}

#[test]
fn a_mangled_model_is_read_or_refused_in_bounded_memory() {
    let model = TestModel::with_picture(&red(), ImageFormat::Png);
    for (name, bytes) in [("gltf", model.0.to_string().into_bytes()), ("glb", model.to_glb())] {
        mangle::assert_survives(name, &bytes, |bytes| {
            let (_folder, path) = write(bytes);
            crate::art::imported_model::open(&path, &mut Vec::new()).is_ok()
        });
    }
}
