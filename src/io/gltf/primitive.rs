//! A primitive's vertices and triangles, moved to where its node puts them.

use glam::{Affine3A, DVec4, Vec2, Vec3, Vec4, Vec4Swizzles};
use gltf::json::{
    Accessor, Index,
    mesh::{self, Mode, Semantic},
    validation::Checked::Valid,
};

use super::{
    Material,
    accessor::{self, Element},
    file::GltfFile,
};
use crate::io::{Cause, damaged};

/// Triangles of one material. Each list of vertices has the same length.
pub(crate) struct Primitive {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub uvs: Vec<Vec2>,
    /// In linear light.
    pub colours: Vec<Vec3>,
    /// Anticlockwise from the front.
    pub triangles: Vec<[u32; 3]>,
    pub material: Material,
}

/// What is left of a model's limit, so that an accessor is refused before it is read.
pub(super) struct Budget {
    limit: usize,
    triangles: usize,
    /// Primitives may share one list of vertices, and each of them reads it all.
    vertices: u64,
}

impl Budget {
    pub fn new(triangles: usize) -> Self {
        Self { limit: triangles, triangles, vertices: 60 * triangles as u64 }
    }

    fn exceeded(&self) -> Cause {
        format!("it has more than {} triangles, or too many vertices for them", self.limit).into()
    }

    fn read(&self, file: &GltfFile, index: Index<Accessor>) -> Result<Vec<Element>, Cause> {
        let accessor = file.get(index, "accessor")?;
        if accessor.count.0 > 3 * self.limit as u64 {
            return Err(self.exceeded());
        }
        accessor::read(file, accessor)
    }

    fn spend(&mut self, triangles: usize, vertices: usize) -> Result<(), Cause> {
        // Even an empty primitive costs one, so that there cannot be millions.
        self.triangles =
            self.triangles.checked_sub(triangles.max(1)).ok_or_else(|| self.exceeded())?;
        self.vertices =
            self.vertices.checked_sub(vertices as u64).ok_or_else(|| self.exceeded())?;
        Ok(())
    }
}

impl Primitive {
    /// Gives nothing for points or lines.
    pub(super) fn read(
        file: &GltfFile,
        json: &mesh::Primitive,
        transform: Affine3A,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Cause> {
        let Valid(mode @ (Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan)) = json.mode
        else {
            return budget.spend(0, 0).map(|()| None);
        };
        let material = json
            .material
            .map_or(Ok(Material::default()), |index| file.materials.get(index.value()))?;
        let attribute = |semantic: Semantic| -> Result<Vec<Vec4>, Cause> {
            let Some(&index) = json.attributes.get(&Valid(semantic)) else { return Ok(Vec::new()) };
            Ok(budget
                .read(file, index)?
                .into_iter()
                .map(|element| DVec4::from(element).as_vec4())
                .collect())
        };
        let positions = attribute(Semantic::Positions)?;
        let normals = attribute(Semantic::Normals)?;
        let uvs = attribute(Semantic::TexCoords(material.uv_set))?;
        let colours = attribute(Semantic::Colors(0))?;
        let indices: Vec<u32> = match json.indices {
            Some(index) => {
                budget.read(file, index)?.into_iter().map(|[index, ..]| index as u32).collect()
            }
            None => (0..positions.len() as u32).collect(),
        };
        if indices.iter().any(|&index| index as usize >= positions.len()) {
            return Err(damaged("a triangle names a vertex that it does not have"));
        }
        let mut triangles = triangulate(mode, &indices);
        budget.spend(
            triangles.len(),
            [&positions, &normals, &uvs, &colours]
                .map(Vec::len)
                .into_iter()
                .fold(indices.len(), usize::max),
        )?;
        if transform.matrix3.determinant() < 0.0 {
            // A mirror turns triangles inside out.
            triangles.iter_mut().for_each(|corners| corners.swap(1, 2));
        }

        let used = renumber(&mut triangles, positions.len());
        let positions: Vec<_> =
            used.iter().map(|&at| transform.transform_point3(positions[at].xyz())).collect();
        let for_normals = transform.matrix3.inverse().transpose();
        let normals =
            used.iter().zip(face_normals(&positions, &triangles)).map(|(&at, of_faces)| {
                let own =
                    normals.get(at).and_then(|normal| (for_normals * normal.xyz()).try_normalize());
                own.unwrap_or(of_faces.normalize_or(Vec3::Y))
            });
        let finite =
            |list: &[Vec4], at: usize| list.get(at).copied().filter(|value| value.is_finite());
        let uv = |&at: &usize| {
            material.uv_transform.transform_point2(finite(&uvs, at).unwrap_or_default().xy())
        };
        Ok(Some(Self {
            normals: normals.collect(),
            uvs: used.iter().map(uv).collect(),
            colours: used
                .iter()
                .map(|&at| finite(&colours, at).unwrap_or(Vec4::ONE).xyz())
                .collect(),
            positions,
            triangles,
            material,
        }))
    }
}

/// Leaves out triangles with a repeated corner, which strips use to jump.
fn triangulate(mode: Mode, indices: &[u32]) -> Vec<[u32; 3]> {
    let sliding = indices.windows(3);
    let mut triangles: Vec<_> = match mode {
        Mode::TriangleStrip => sliding
            .enumerate()
            .map(|(at, three)| [three[0], three[1 + at % 2], three[2 - at % 2]])
            .collect(),
        Mode::TriangleFan => sliding.map(|three| [three[1], three[2], indices[0]]).collect(),
        _ => indices.as_chunks().0.to_vec(),
    };
    triangles.retain(|[a, b, c]| a != b && b != c && a != c);
    triangles
}

/// Numbers the vertices that the triangles use from 0, and gives the old number of each.
fn renumber(triangles: &mut [[u32; 3]], vertices: usize) -> Vec<usize> {
    let mut new_numbers = vec![None; vertices];
    let mut used = Vec::new();
    for corner in triangles.as_flattened_mut() {
        *corner = *new_numbers[*corner as usize].get_or_insert_with(|| {
            used.push(*corner as usize);
            used.len() as u32 - 1
        });
    }
    used
}

/// For each vertex, the sum of the normals of its triangles, weighted by their areas.
fn face_normals(positions: &[Vec3], triangles: &[[u32; 3]]) -> Vec<Vec3> {
    let mut sums = vec![Vec3::ZERO; positions.len()];
    for corners in triangles {
        let [a, b, c] = corners.map(|at| positions[at as usize]);
        for &at in corners {
            sums[at as usize] += (b - a).cross(c - a);
        }
    }
    sums
}
