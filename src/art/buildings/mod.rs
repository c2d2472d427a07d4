//! Houses, towers, ruins and bridges, in metres.

mod bridge;
mod fittings;
mod house;
mod landmarks;
mod parts;

use glam::{Affine3A, DVec2, DVec3, Vec3, Vec3Swizzles};

use super::{ModelMesh, textures::Rng};
use crate::{
    noise::Bounds,
    world::site::{Form, Location, Structure, raised},
};

/// How far walls reach below their foot, in metres, so that none floats on a coarser chunk.
const FOUNDATIONS: f32 = 4.0;

#[derive(Default)]
pub(crate) struct BuildingMeshes {
    /// What shows from afar.
    pub body: ModelMesh,
    /// Beams, frames and fences, which show only nearby.
    pub trim: ModelMesh,
    /// The corners of convex solids that block the way.
    pub hulls: Vec<Vec<Vec3>>,
}

impl BuildingMeshes {
    /// What a location has in `bounds`, measured from `origin` at sea level.
    pub fn of(location: &Location, bounds: Bounds, origin: DVec2) -> Self {
        let (mut built, origin) = (Self::default(), raised(origin, 0.0));
        let is_here = |position: DVec3| bounds.holds(position.xz());
        for structure in location.structures.iter().filter(|structure| is_here(structure.position))
        {
            let place = Affine3A::from_rotation_translation(
                structure.rotation(),
                (structure.position - origin).as_vec3(),
            );
            built.append(&Self::structure(structure), place);
        }
        for plan in location.bridges.iter().filter(|bridge| is_here(bridge.deck[0])) {
            bridge::build(&mut built, plan, origin);
        }
        built
    }

    /// With its foot at the origin and its front toward +Z.
    fn structure(structure: &Structure) -> Self {
        let mut built = Self::default();
        let build = match structure.form {
            Form::House => house::build,
            Form::Tower => landmarks::tower,
            Form::Stone => landmarks::standing_stone,
            Form::Wall => landmarks::broken_wall,
            Form::Well => fittings::well,
            Form::Fence => fittings::fence,
        };
        build(&mut built, structure, &mut Rng(structure.seed()));
        built
    }

    fn append(&mut self, other: &Self, transform: Affine3A) {
        self.body.append(&other.body, transform);
        self.trim.append(&other.trim, transform);
        let moved =
            |hull: &Vec<Vec3>| hull.iter().map(|&at| transform.transform_point3(at)).collect();
        self.hulls.extend(other.hulls.iter().map(moved));
    }

    /// Adds what `build` makes, moved by `transform`.
    fn placed(&mut self, transform: Affine3A, build: impl FnOnce(&mut Self)) {
        let mut part = Self::default();
        build(&mut part);
        self.append(&part, transform);
    }

    /// Makes what `build` adds to the body block the way, as one convex solid.
    fn solid(&mut self, build: impl FnOnce(&mut ModelMesh)) {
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
    fn every_form_is_sound_at_any_size_and_reaches_into_the_ground() {
        use Form::*;
        for form in [House, Tower, Stone, Wall, Well, Fence] {
            for (size, &style) in [0.0, 1.0, 6.0, 1e3].into_iter().zip(HouseStyle::ALL) {
                let structure =
                    Structure { style, ..Structure::new(form, DVec3::ONE, Vec3::splat(size)) };
                let BuildingMeshes { body, trim, hulls } = BuildingMeshes::structure(&structure);
                let vertices = || body.vertices.iter().chain(&trim.vertices);
                assert!(
                    vertices().all(|at| at.position.is_finite() && at.normal.is_normalized()),
                    "{form:?}"
                );
                assert!(vertices().any(|at| at.position.y < 0.0) && !hulls.is_empty(), "{form:?}");
                assert!(form != House || size < 6.0 || vertices().any(|at| at.skin.is_lit));
            }
        }
    }
}
