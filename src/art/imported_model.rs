//! Reads a user's own model from a glTF file.

use std::{
    error::Error,
    fs,
    io::Cursor,
    path::{Path, PathBuf},
};

use base64::{Engine, engine::general_purpose::STANDARD};
use glam::{Affine3A, Mat4, Vec2, Vec3, Vec4};
use gltf::{Gltf, buffer, image::Source, material::AlphaMode, mesh::Mode};

use super::{
    ModelMesh, Vertex,
    model_mesh::VertexMaterial,
    textures::models::{self, ModelTexture, NEUTRAL},
};
use crate::io::picture;

const MOST_TRIANGLES: usize = 50_000;
const LARGEST_FILE_MIB: u64 = 128;
/// The most nodes that are visited, which also ends a loop of them.
const MOST_NODES: usize = 10_000;
/// The layers that every GPU allows in one texture.
const MOST_SHEETS: usize = 256;

type Cause = Box<dyn Error + Send + Sync>;

#[derive(Debug, thiserror::Error)]
#[error("cannot use the model {}: {cause}", path.display())]
pub(crate) struct ModelError {
    pub(super) path: PathBuf,
    pub(super) cause: Cause,
}

/// The file's scene, scaled to one unit tall. Its base colour pictures are added to `sheets`.
pub(crate) fn open(path: &Path, sheets: &mut Vec<Vec<Vec4>>) -> Result<ModelMesh, ModelError> {
    read(path, sheets).map_err(|cause| ModelError { path: path.into(), cause })
}

fn read(path: &Path, sheets: &mut Vec<Vec<Vec4>>) -> Result<ModelMesh, Cause> {
    let file = Gltf::from_slice(&read_bytes(path)?)?;
    let buffers = file.buffers().map(|buffer| match buffer.source() {
        buffer::Source::Bin => Ok(file.blob.clone().unwrap_or_default()),
        buffer::Source::Uri(uri) => fetch(path, uri),
    });
    let buffers = buffers.collect::<Result<Vec<_>, Cause>>()?;
    let skins = file.materials().map(|material| skin(path, &material, &buffers, sheets));
    let skins = skins.collect::<Result<Vec<_>, Cause>>()?;

    let scene = file.default_scene().or(file.scenes().next()).ok_or("it has no scene")?;
    let mut nodes: Vec<_> = scene.nodes().map(|node| (node, Affine3A::IDENTITY)).collect();
    let mut shape = ModelMesh::default();
    for _ in 0..MOST_NODES {
        let Some((node, parent)) = nodes.pop() else { return stood_up(shape) };
        let transform =
            parent * Affine3A::from_mat4(Mat4::from_cols_array_2d(&node.transform().matrix()));
        let primitives = node.mesh().into_iter().flat_map(|mesh| mesh.primitives());
        for primitive in primitives.filter(|primitive| primitive.mode() == Mode::Triangles) {
            let skin = primitive
                .material()
                .index()
                .map_or(VertexMaterial::tinted(ModelTexture::Plain), |index| skins[index]);
            let mut added = Ok(());
            shape
                .add_transformed(transform, |shape| added = add(shape, &primitive, &buffers, skin));
            added?;
        }
        nodes.extend(node.children().map(|child| (child, transform)));
    }
    Err(format!("it has more than {MOST_NODES} nodes").into())
}

fn add(
    shape: &mut ModelMesh,
    primitive: &gltf::Primitive,
    buffers: &[Vec<u8>],
    skin: VertexMaterial,
) -> Result<(), Cause> {
    let accessors =
        || primitive.attributes().map(|(_, accessor)| accessor).chain(primitive.indices());
    if accessors().any(|accessor| accessor.count() / 3 + shape.triangles.len() > MOST_TRIANGLES) {
        return Err(format!("it has more than {MOST_TRIANGLES} triangles").into());
    }
    let reader = primitive.reader(|buffer| buffers.get(buffer.index()).map(Vec::as_slice));
    // The reader panics on an accessor of the wrong type, which the crate's validation lets through.
    let read = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        let positions: Vec<_> = reader.read_positions()?.map(Vec3::from).collect();
        let normals: Vec<_> = reader.read_normals().into_iter().flatten().map(Vec3::from).collect();
        let uvs: Vec<_> = reader
            .read_tex_coords(0)
            .into_iter()
            .flat_map(|uvs| uvs.into_f32())
            .map(Vec2::from)
            .collect();
        let colours: Vec<_> = reader
            .read_colors(0)
            .into_iter()
            .flat_map(|all| all.into_rgb_f32())
            .map(Vec3::from)
            .collect();
        let indices: Vec<_> = reader
            .read_indices()
            .map_or_else(|| (0..positions.len() as u32).collect(), |all| all.into_u32().collect());
        Some((positions, normals, uvs, colours, indices))
    }));
    let (positions, normals, uvs, colours, indices) =
        read.ok().flatten().ok_or("its vertices cannot be read")?;
    if indices.iter().any(|&index| index as usize >= positions.len()) {
        return Err("a triangle names a vertex that it does not have".into());
    }
    let first = shape.vertices.len() as u32;
    let mut faces = vec![Vec3::ZERO; positions.len()];
    for &corners in indices.as_chunks::<3>().0 {
        let [a, b, c] = corners.map(|at| positions[at as usize]);
        corners.iter().for_each(|&at| faces[at as usize] += (b - a).cross(c - a));
        shape.triangles.push(corners.map(|at| first + at));
    }
    shape.vertices.extend(positions.iter().enumerate().map(|(at, &position)| Vertex {
        position,
        normal: normals.get(at).copied().unwrap_or(faces[at]),
        uv: uvs.get(at).copied().unwrap_or_default(),
        material: VertexMaterial {
            colour: skin.colour * colours.get(at).unwrap_or(&Vec3::ONE),
            ..skin
        },
        openness: 1.0,
    }));
    Ok(())
}

fn skin(
    path: &Path,
    material: &gltf::Material,
    buffers: &[Vec<u8>],
    sheets: &mut Vec<Vec<Vec4>>,
) -> Result<VertexMaterial, Cause> {
    let (surface, is_opaque) =
        (material.pbr_metallic_roughness(), material.alpha_mode() == AlphaMode::Opaque);
    let colour = Vec4::from(surface.base_color_factor()).truncate();
    let mut skin = VertexMaterial {
        colour,
        is_leaf: !is_opaque,
        ..VertexMaterial::tinted(ModelTexture::Plain)
    };
    let Some(texture) = surface.base_color_texture() else { return Ok(skin) };
    if sheets.len() == MOST_SHEETS {
        return Err("the recipe's models have too many pictures between them".into());
    }
    let bytes = match texture.texture().source().source() {
        Source::Uri { uri, .. } => fetch(path, uri)?,
        Source::View { view, .. } => {
            let rest = buffers[view.buffer().index()].get(view.offset()..);
            rest.and_then(|rest| rest.get(..view.length()))
                .ok_or("a picture is cut short")?
                .to_vec()
        }
    };
    let texels = picture::decode(image::ImageReader::new(Cursor::new(bytes)), models::SIDE)?;
    let premultiplied = |texel: Vec4| {
        (texel.truncate() * NEUTRAL).extend(1.0) * if is_opaque { 1.0 } else { texel.w }
    };
    skin.layer = sheets.len() as u16;
    sheets.push(texels.into_iter().map(premultiplied).collect());
    Ok(skin)
}

/// Data held in a URI, or in the file that it names beside the model.
fn fetch(model: &Path, uri: &str) -> Result<Vec<u8>, Cause> {
    match uri.strip_prefix("data:").and_then(|data| data.split_once(";base64,")) {
        Some((_, encoded)) => Ok(STANDARD.decode(encoded)?),
        None => {
            let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
            read_bytes(&model.parent().unwrap_or(model).join(&*name))
                .map_err(|error| format!("{name}: {error}").into())
        }
    }
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, Cause> {
    let about = fs::metadata(path)?;
    if !about.is_file() || about.len() > LARGEST_FILE_MIB << 20 {
        return Err(format!("it is not a file of up to {LARGEST_FILE_MIB} MiB").into());
    }
    Ok(fs::read(path)?)
}

/// Sets its lowest point on the ground and scales it to one unit tall.
fn stood_up(mut shape: ModelMesh) -> Result<ModelMesh, Cause> {
    let points = || shape.vertices.iter().map(|vertex| vertex.position);
    let (low, high) = (points().fold(Vec3::MAX, Vec3::min), points().fold(Vec3::MIN, Vec3::max));
    if shape.triangles.is_empty() || high.y - low.y < 1e-6 || !points().all(Vec3::is_finite) {
        return Err("it has no triangles with any height".into());
    }
    // A model drawn around its origin stands there. One drawn elsewhere stands on its middle.
    let is_around_origin = low.x <= 0.0 && low.z <= 0.0 && high.x >= 0.0 && high.z >= 0.0;
    let foot = if is_around_origin { Vec3::ZERO } else { low.midpoint(high) }.with_y(low.y);
    for vertex in &mut shape.vertices {
        vertex.position = (vertex.position - foot) / (high.y - low.y);
    }
    Ok(shape)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn open_triangle(edit: impl Fn(String) -> String) -> Result<ModelMesh, ModelError> {
        let corners = [0.0_f32, 2.0, 0.0, 4.0, 2.0, 0.0, 0.0, 6.0, 0.0];
        let json = format!(
            r#"{{"asset": {{"version": "2.0"}}, "scenes": [{{"nodes": [0]}}], "nodes": [{{"mesh": 0, "children": []}}],
            "meshes": [{{"primitives": [{{"attributes": {{"POSITION": 0}}, "material": 0}}]}}],
            "materials": [{{"pbrMetallicRoughness": {{"baseColorFactor": [1, 0, 0, 1]}}}}],
            "accessors": [{{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3", "min": [0, 2, 0], "max": [4, 6, 0]}}],
            "bufferViews": [{{"buffer": 0, "byteLength": 36}}],
            "buffers": [{{"byteLength": 36, "uri": "data:application/octet-stream;base64,{}"}}]}}"#,
            STANDARD.encode(bytemuck::cast_slice(&corners))
        );
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("sail.gltf");
        fs::write(&path, edit(json)).unwrap();
        open(&path, &mut Vec::new())
    }

    #[test]
    fn a_model_is_stood_on_the_ground_at_unit_height() {
        let shape = open_triangle(|json| json).unwrap();
        let positions: Vec<_> = shape.vertices.iter().map(|vertex| vertex.position).collect();
        assert_eq!(positions, [Vec3::ZERO, Vec3::X, Vec3::Y]);
        assert_eq!(
            (shape.vertices[0].material.colour, shape.vertices[0].normal),
            (Vec3::X, Vec3::Z)
        );
    }

    #[test]
    fn a_broken_model_is_refused_by_name() {
        for (from, to, expected) in [
            (r#""count": 3"#, r#""count": 3000000"#, "more than 50000 triangles"),
            (r#""count": 3"#, r#""count": 30"#, "vertices cannot be read"),
            (r#""children": []"#, r#""children": [0]"#, "nodes"),
            (r#""asset""#, "", "sail.gltf"),
        ] {
            let message = open_triangle(|json| json.replace(from, to)).err().unwrap().to_string();
            assert!(message.contains(expected), "{message}");
        }
    }
}
