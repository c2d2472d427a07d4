//! Models of houses, towers, ruins, bridges and the small things of a village, in metres.

mod bridge;
mod house;
mod landmarks;
mod primitives;
mod village_props;

use glam::{Affine3A, DVec2, DVec3, Vec3, Vec3Swizzles};

use super::{ModelMesh, Rng};
use crate::{
    noise::Bounds,
    world::locations::{Form, Location, Structure, at_height},
};

/// How far walls reach below their foot, in metres, so that none floats on a coarser chunk.
const FOUNDATION_DEPTH: f32 = 4.0;

/// The meshes and collision shapes of one building or several.
#[derive(Default)]
pub(crate) struct BuildingMeshes {
    /// Walls, roofs and all else that is drawn at any distance.
    pub body: ModelMesh,
    /// Beams, frames and fences, which are drawn only nearby.
    pub trim: ModelMesh,
    /// The points of each convex hull that blocks the way.
    pub hulls: Vec<Vec<Vec3>>,
}

impl BuildingMeshes {
    /// Builds a location's structures and bridges in `bounds`, measured from `origin` at sea level.
    pub fn for_location(location: &Location, bounds: Bounds, origin: DVec2) -> Self {
        let mut meshes = Self::default();
        let origin = at_height(origin, 0.0);
        let is_in_bounds = |position: DVec3| bounds.contains(position.xz());
        for structure in &location.structures {
            if is_in_bounds(structure.position) {
                let offset = (structure.position - origin).as_vec3();
                let transform = Affine3A::from_rotation_translation(structure.rotation(), offset);
                meshes.append(&Self::for_structure(structure), transform);
            }
        }
        for plan in location.bridges.iter().filter(|bridge| is_in_bounds(bridge.deck[0])) {
            bridge::add_bridge(&mut meshes, plan, origin);
        }
        meshes
    }

    /// Builds one structure, with its foot at the origin and its front toward +Z.
    fn for_structure(structure: &Structure) -> Self {
        let mut meshes = Self::default();
        let rng = &mut Rng(structure.seed());
        match structure.form {
            Form::House => house::add_house(&mut meshes, structure, rng),
            Form::Tower => landmarks::add_tower(&mut meshes, structure, rng),
            Form::Stone => landmarks::add_standing_stone(&mut meshes, structure, rng),
            Form::Wall => landmarks::add_ruined_wall(&mut meshes, structure, rng),
            Form::Well => village_props::add_well(&mut meshes, structure),
            Form::Fence => village_props::add_fence(&mut meshes, structure, rng),
        }
        meshes
    }

    /// Adds a transformed copy of another's meshes and hulls.
    fn append(&mut self, other: &Self, transform: Affine3A) {
        self.body.append(&other.body, transform);
        self.trim.append(&other.trim, transform);
        for hull in &other.hulls {
            self.hulls.push(hull.iter().map(|&point| transform.transform_point3(point)).collect());
        }
    }

    /// Runs `build`, and applies `transform` to all that it adds.
    fn add_transformed(&mut self, transform: Affine3A, build: impl FnOnce(&mut Self)) {
        let mut part = Self::default();
        build(&mut part);
        self.append(&part, transform);
    }

    /// Runs `build` on the body, and adds the convex hull of its new vertices as a collision shape.
    fn add_solid(&mut self, build: impl FnOnce(&mut ModelMesh)) {
        let first = self.body.vertices.len();
        build(&mut self.body);
        self.hulls.push(self.body.vertices[first..].iter().map(|vertex| vertex.position).collect());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::recipe::HouseStyle;

    #[test]
    fn every_form_has_valid_vertices_at_any_size_and_reaches_into_the_ground() {
        use Form::*;
        for form in [House, Tower, Stone, Wall, Well, Fence] {
            for (size, &style) in [0.0, 1.0, 6.0, 1e3].into_iter().zip(HouseStyle::ALL) {
                let structure =
                    Structure { style, ..Structure::new(form, DVec3::ONE, Vec3::splat(size)) };
                let BuildingMeshes { body, trim, hulls } =
                    BuildingMeshes::for_structure(&structure);
                let vertices = || body.vertices.iter().chain(&trim.vertices);
                assert!(
                    vertices()
                        .all(|vertex| vertex.position.is_finite() && vertex.normal.is_normalized()),
                    "{form:?}"
                );
                assert!(
                    vertices().any(|vertex| vertex.position.y < 0.0) && !hulls.is_empty(),
                    "{form:?}"
                );
                assert!(
                    form != House
                        || size < 6.0
                        || vertices().any(|vertex| vertex.material.is_emissive)
                );
            }
        }
    }
}
