//! Makes a user's own glTF model into one that can be scattered.

use std::path::{Path, PathBuf};

use glam::{Vec3, Vec4};

use super::{
    ModelMesh, Vertex,
    model_mesh::VertexMaterial,
    textures::models::{self, ModelTexture, NEUTRAL},
};
use crate::io::{
    Cause,
    gltf::{Material, Scene},
    picture,
};

/// The layers that every GPU allows in one texture array.
const MOST_TEXTURES: usize = 256;

#[derive(Debug, thiserror::Error)]
#[error("cannot use the model {}: {cause}", path.display())]
pub(crate) struct ModelError {
    pub(super) path: PathBuf,
    pub(super) cause: Cause,
}

/// The file's scene, scaled to one unit tall. Its base colour pictures are added to `textures`.
pub(crate) fn open(path: &Path, textures: &mut Vec<Vec<Vec4>>) -> Result<ModelMesh, ModelError> {
    read(path, textures).map_err(|cause| ModelError { path: path.into(), cause })
}

fn read(path: &Path, textures: &mut Vec<Vec<Vec4>>) -> Result<ModelMesh, Cause> {
    let scene = Scene::open(path)?;
    let mut mesh = ModelMesh::default();
    // Materials that differ only in their colour share a texture.
    let mut layers = Vec::new();
    for primitive in &scene.primitives {
        let material = &primitive.material;
        let least_alpha = least_alpha(material);
        if least_alpha > 1.0 {
            continue;
        }
        let mut own = VertexMaterial::tinted(ModelTexture::Plain);
        own.is_leaf = material.cutoff.is_some();
        if let Some(picture) = material.picture {
            let known = layers.iter().find(|&&(key, _)| key == (picture, least_alpha));
            own.layer = match known {
                Some(&(_, layer)) => layer,
                None => add_texture(&scene.picture(picture)?, least_alpha, textures)?,
            };
            layers.push(((picture, least_alpha), own.layer));
        }
        let first = mesh.vertices.len() as u32;
        mesh.triangles
            .extend(primitive.triangles.iter().map(|corners| corners.map(|at| first + at)));
        mesh.vertices.extend((0..primitive.positions.len()).map(|at| Vertex {
            position: primitive.positions[at],
            normal: primitive.normals[at],
            uv: primitive.uvs[at],
            material: VertexMaterial {
                colour: material.colour.truncate() * primitive.colours[at],
                ..own
            },
            openness: 1.0,
        }));
    }
    stand_at_unit_height(mesh)
}

/// The least alpha of its picture at which a material shows. Above 1, none of it does.
fn least_alpha(material: &Material) -> f32 {
    material.cutoff.filter(|&cutoff| cutoff > 0.0).map_or(0.0, |cutoff| cutoff / material.colour.w)
}

/// Adds a picture that is cut out below `least_alpha`, and gives its layer.
fn add_texture(
    picture: &image::RgbaImage,
    least_alpha: f32,
    textures: &mut Vec<Vec<Vec4>>,
) -> Result<u16, Cause> {
    if textures.len() == MOST_TEXTURES {
        return Err("the recipe's models have too many pictures between them".into());
    }
    let texels = picture::to_square(picture, models::SIDE, |alpha| f32::from(alpha >= least_alpha));
    textures
        .push(texels.into_iter().map(|texel| texel * Vec3::splat(NEUTRAL).extend(1.0)).collect());
    Ok(textures.len() as u16 - 1)
}

/// Sets a model's lowest point on the ground and scales it to one unit tall.
fn stand_at_unit_height(mut mesh: ModelMesh) -> Result<ModelMesh, Cause> {
    let points = || mesh.vertices.iter().map(|vertex| vertex.position);
    let low = points().fold(Vec3::MAX, Vec3::min);
    let high = points().fold(Vec3::MIN, Vec3::max);
    let height = high.y - low.y;
    if mesh.triangles.is_empty()
        || height < 1e-6
        || !points().all(Vec3::is_finite)
        || !((high - low) / height).is_finite()
    {
        return Err("it has no visible triangles with any height".into());
    }
    // A model drawn around its origin stands there. One drawn elsewhere stands on its middle.
    let is_around_origin = low.x <= 0.0 && low.z <= 0.0 && high.x >= 0.0 && high.z >= 0.0;
    let foot = if is_around_origin { Vec3::ZERO } else { low.midpoint(high) }.with_y(low.y);
    for vertex in &mut mesh.vertices {
        vertex.position = (vertex.position - foot) / height;
    }
    Ok(mesh)
}

#[cfg(test)]
mod tests {
    use image::{ImageFormat, RgbaImage};
    use serde_json::json;

    use super::*;
    use crate::io::gltf::tests::TestModel;

    #[test]
    fn a_model_is_stood_on_the_ground_at_unit_height() {
        let mut model = TestModel::triangle();
        model.0["materials"][0] =
            json!({ "pbrMetallicRoughness": { "baseColorFactor": [1, 0, 0, 1] } });
        let mesh = open(&model.write().1, &mut Vec::new()).unwrap();
        let positions: Vec<_> = mesh.vertices.iter().map(|vertex| vertex.position).collect();
        assert_eq!(positions, [Vec3::ZERO, Vec3::X, Vec3::Y]);
        assert_eq!((mesh.vertices[0].material.colour, mesh.vertices[0].normal), (Vec3::X, Vec3::Z));
    }

    #[test]
    fn a_picture_is_cut_out_by_its_cutoff_and_its_base_alpha() {
        let fading = RgbaImage::from_fn(256, 1, |x, _| [255, 255, 255, x as u8].into());
        let cover = |mode: &str, cutoff: f32, alpha: f32| {
            let mut model = TestModel::with_picture(&fading, ImageFormat::Png);
            let material = &mut model.0["materials"][0];
            material["alphaMode"] = mode.into();
            material["alphaCutoff"] = cutoff.into();
            material["pbrMetallicRoughness"]["baseColorFactor"] = json!([1, 1, 1, alpha]);
            let mut textures = Vec::new();
            open(&model.write().1, &mut textures).map_err(|error| error.to_string())?;
            Ok::<_, String>(
                (100.0 * textures[0].iter().sum::<Vec4>().w / textures[0].len() as f32).round(),
            )
        };
        assert_eq!(cover("OPAQUE", 0.9, 0.0), Ok(100.0));
        assert_eq!(cover("MASK", 0.1, 1.0), Ok(90.0));
        assert_eq!(cover("MASK", 0.4, 0.5), Ok(20.0));
        assert!(
            cover("MASK", 0.5, 0.3).unwrap_err().contains("sail.gltf: it has no visible triangles")
        );
    }
}
