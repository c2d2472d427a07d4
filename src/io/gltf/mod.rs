//! Reads the triangles and the base colours of a glTF 2.0 file.
//!
//! The `gltf` crate parses the file. Its own readers panic on some valid files and many broken ones,
//! so every index and length is checked here as it is used.

mod accessor;
mod file;
mod material;
mod primitive;
#[cfg(test)]
pub(crate) mod tests;

use std::path::Path;

use glam::{Affine3A, Mat4, Quat, Vec3};
use gltf::json::Node;
pub(crate) use material::Material;
pub(crate) use primitive::Primitive;

use super::Cause;
use file::GltfFile;

const MOST_TRIANGLES: usize = 50_000;
/// The most nodes that are visited, which also ends a loop of them.
const MOST_NODES: usize = 10_000;

/// The default scene of a file, with every node's transform applied.
pub(crate) struct Scene {
    file: GltfFile,
    pub primitives: Vec<Primitive>,
}

impl Scene {
    pub fn open(path: &Path) -> Result<Self, Cause> {
        let file = GltfFile::open(path)?;
        let root = &file.root;
        let scene = root.scene.and_then(|scene| root.get(scene)).or(root.scenes.first());
        let tops = &scene.ok_or("it has no scene")?.nodes;
        let mut to_visit: Vec<_> = tops.iter().map(|&node| (node, Affine3A::IDENTITY)).collect();
        let mut primitives = Vec::new();
        let mut budget = primitive::Budget::new(MOST_TRIANGLES);
        let mut visited = 0;
        while let Some((index, parent)) = to_visit.pop() {
            visited += 1;
            if visited + to_visit.len() > MOST_NODES {
                return Err(format!("it has more than {MOST_NODES} nodes").into());
            }
            let node = file.get(index, "node")?;
            let transform = parent * local_transform(node);
            if let Some(mesh) = node.mesh {
                for primitive in &file.get(mesh, "mesh")?.primitives {
                    primitives.extend(Primitive::read(&file, primitive, transform, &mut budget)?);
                }
            }
            to_visit.extend(node.children.iter().flatten().map(|&child| (child, transform)));
        }
        Ok(Self { file, primitives })
    }

    /// Decodes the picture with an index that a [`Material`] gives.
    pub fn picture(&self, index: usize) -> Result<image::RgbaImage, Cause> {
        self.file.picture(index)
    }
}

fn local_transform(node: &Node) -> Affine3A {
    match node.matrix {
        Some(matrix) => Affine3A::from_mat4(Mat4::from_cols_array(&matrix)),
        None => Affine3A::from_scale_rotation_translation(
            node.scale.map_or(Vec3::ONE, Vec3::from),
            node.rotation
                .map_or(Quat::IDENTITY, |rotation| Quat::from_array(rotation.0).normalize()),
            node.translation.map_or(Vec3::ZERO, Vec3::from),
        ),
    }
}
