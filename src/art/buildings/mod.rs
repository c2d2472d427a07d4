//! Models of houses, mills, quays, towers, ruins, bridges and the small things of a village, in metres.

mod bridge;
mod farm;
mod harbour;
mod house;
mod landmarks;
mod lettering;
mod primitives;
mod street;
mod village_props;

pub(crate) use farm::sails_mesh;
use glam::{Affine3A, DVec2, Vec3, Vec3Swizzles};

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
    /// The top of each chimney that has a fire under it.
    pub chimneys: Vec<Vec3>,
    pub lights: Vec<Light>,
    /// The hub of each windmill's sails, which turn about its Z axis. They are not in the meshes.
    pub sail_hubs: Vec<Affine3A>,
}

/// A flame that lights what is around it.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "terrain"), allow(dead_code))]
pub(crate) struct Light {
    pub position: Vec3,
    /// Whether it is indoors, and so burns by day too.
    pub is_indoors: bool,
}

impl BuildingMeshes {
    /// Builds a location's structures and bridges in `bounds`, measured from `origin` at sea level.
    pub fn for_location(location: &Location, bounds: Bounds, origin: DVec2) -> Self {
        Self::selected(location, origin, |position, _| bounds.contains(position))
    }

    /// The same for those that may reach into `bounds`.
    #[cfg_attr(not(feature = "terrain"), allow(dead_code))]
    pub fn reaching(location: &Location, bounds: Bounds, origin: DVec2) -> Self {
        Self::selected(location, origin, |position, reach| bounds.distance_to(position) <= reach)
    }

    /// The same for those that `is_wanted` takes, given a point of each and how many metres it reaches from that.
    fn selected(
        location: &Location,
        origin: DVec2,
        is_wanted: impl Fn(DVec2, f64) -> bool,
    ) -> Self {
        /// Takes in eaves, steps and parapets, in metres.
        const MARGIN: f64 = 6.0;
        let mut meshes = Self::default();
        let origin = at_height(origin, 0.0);
        for structure in &location.structures {
            if is_wanted(structure.position.xz(), f64::from(structure.size.xz().length()) + MARGIN)
            {
                let offset = (structure.position - origin).as_vec3();
                let transform = Affine3A::from_rotation_translation(structure.rotation(), offset);
                meshes.append(&Self::for_structure(structure), transform);
                let signs =
                    location.signs.iter().filter(|sign| sign.post == structure.position.xz());
                for (row, sign) in signs.enumerate() {
                    street::add_sign(
                        &mut meshes.trim,
                        sign,
                        offset + Vec3::Y * structure.size.y,
                        row,
                    );
                }
            }
        }
        for plan in &location.bridges {
            let length: f64 = plan.deck.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
            if is_wanted(plan.deck[0].xz(), length + MARGIN) {
                bridge::add_bridge(&mut meshes, plan, origin);
            }
        }
        meshes
    }

    /// Makes the sails of its windmills part of its body, for a model that does not move.
    pub fn fix_sails(&mut self) {
        for hub in std::mem::take(&mut self.sail_hubs) {
            self.body.append(&sails_mesh(), hub);
        }
    }

    /// Builds one structure, with its foot at the origin and its front toward +Z.
    fn for_structure(structure: &Structure) -> Self {
        let mut meshes = Self::default();
        let rng = &mut Rng(structure.seed());
        match structure.form {
            Form::House | Form::Inn | Form::Hall | Form::Barn => {
                house::add_house(&mut meshes, structure, rng)
            }
            Form::Windmill => farm::add_windmill(&mut meshes, structure),
            Form::Haystack => farm::add_haystack(&mut meshes, structure, rng),
            Form::Quay => harbour::add_quay(&mut meshes, structure, rng),
            Form::Stall => street::add_stall(&mut meshes, structure, rng),
            Form::Lamp => street::add_lamp(&mut meshes, structure),
            Form::Signpost => street::add_post(&mut meshes, structure),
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
        self.chimneys.extend(other.chimneys.iter().map(|&top| transform.transform_point3(top)));
        let moved = |light: &Light| Light {
            position: transform.transform_point3(light.position),
            ..*light
        };
        self.lights.extend(other.lights.iter().map(moved));
        self.sail_hubs.extend(other.sail_hubs.iter().map(|&hub| transform * hub));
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
    use glam::DVec3;

    use super::*;
    use crate::recipe::HouseStyle;

    #[test]
    fn every_form_has_valid_vertices_at_any_size_and_reaches_into_the_ground() {
        use Form::*;
        for form in [
            House, Tower, Stone, Wall, Well, Fence, Inn, Hall, Barn, Windmill, Stall, Quay, Lamp,
            Haystack, Signpost,
        ] {
            for (size, &style) in [0.0, 1.0, 6.0, 1e3].into_iter().zip(HouseStyle::ALL) {
                let structure =
                    Structure { style, ..Structure::new(form, DVec3::ONE, Vec3::splat(size)) };
                let BuildingMeshes { body, trim, hulls, .. } =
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
