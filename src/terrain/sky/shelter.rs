//! A small map around the viewer of the heights at which rain stops: on the ground, water and roofs.

use avian3d::prelude::{SpatialQuery, SpatialQueryFilter};
use bevy::{math::I64Vec2, prelude::*};

use crate::terrain::{
    Ground, LocalWeather, Origin, TerrainLayer, TerrainSystems, render::constants::SHELTER_SIDE,
    viewpoint::Viewpoint,
};

const CELLS: usize = SHELTER_SIDE * SHELTER_SIDE;
/// The cells that are measured again in each frame, as what stands in them may have loaded since.
const REFRESHED_PER_FRAME: usize = 32;
/// How far above the ground a roof is looked for, in metres.
const HIGHEST_ROOF: f32 = 40.0;

/// Its cells are a metre wide, and wrap around: a cell of the world lies at its coordinates modulo the side.
#[derive(Resource)]
pub(crate) struct Shelter {
    pub heights: [f32; CELLS],
    /// The cell of the world that each height was measured in.
    measured: [Option<I64Vec2>; CELLS],
    next_refreshed: usize,
}

pub(super) fn plugin(app: &mut App) {
    let shelter = Shelter { heights: [0.0; CELLS], measured: [None; CELLS], next_refreshed: 0 };
    let is_falling = |weather: Res<LocalWeather>| weather.air.falling > 0.0;
    app.insert_resource(shelter).add_systems(
        PostUpdate,
        measure
            .run_if(is_falling)
            .in_set(TerrainSystems::Show)
            .ambiguous_with(TerrainSystems::Show),
    );
}

fn measure(
    mut shelter: ResMut<Shelter>,
    (viewpoint, origin): (If<Res<Viewpoint>>, Res<Origin>),
    ground: Ground,
    colliders: Option<SpatialQuery>,
) {
    let side = SHELTER_SIDE as i64;
    let first = viewpoint.position.xz().floor().as_i64vec2() - side / 2;
    let roofs = SpatialQueryFilter::from_mask(TerrainLayer::mask(&[
        TerrainLayer::Ground,
        TerrainLayer::Buildings,
    ]));
    let height_in = |cell: I64Vec2| {
        let middle = cell.as_dvec2() + 0.5;
        // Over a cave, this is the open ground.
        let surface = ground.sample(middle).map_or(f32::MIN, |ground| ground.surface_height());
        let from = origin.to_rendered(middle.extend((surface + HIGHEST_ROOF).into()).xzy());
        let colliders = colliders.as_ref().filter(|_| surface > f32::MIN);
        let hit =
            colliders.and_then(|all| all.cast_ray(from, Dir3::NEG_Y, HIGHEST_ROOF, true, &roofs));
        hit.map_or(surface, |hit| from.y - hit.distance)
    };
    let refreshed = shelter.next_refreshed..shelter.next_refreshed + REFRESHED_PER_FRAME;
    shelter.next_refreshed = refreshed.end % CELLS;
    for index in 0..CELLS {
        let place = I64Vec2::new(index as i64 % side, index as i64 / side);
        let cell = first + (place - first).rem_euclid(I64Vec2::splat(side));
        if shelter.measured[index] != Some(cell) || refreshed.contains(&index) {
            shelter.measured[index] = Some(cell);
            shelter.heights[index] = height_in(cell);
        }
    }
}
