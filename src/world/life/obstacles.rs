//! Where a creature cannot go: a grid of the metres that trunks, stones, walls and caves take up.

use glam::{DVec2, I64Vec2, Vec3, Vec3Swizzles};

use crate::{
    noise::Bounds,
    recipe::Model,
    world::{
        SampledArea, World,
        lattice::patch::{CellRange, Patch, cell_of},
        rock::{CRAG_REACH, LEDGE_REACH, Tier},
        scatter::{HeightPrecision, OBJECT_SPACING},
    },
};

/// The spacing of the samples of the land, in metres.
const LAND_SPACING: f64 = 2.0;
/// How far a creature's middle keeps from a solid, in metres. With less, a thin wall could miss every cell.
const CLEARANCE: f32 = 0.75;

/// The land of a square, and what stands in the way on it.
pub(super) struct Obstacles {
    pub area: SampledArea,
    is_solid: Patch<bool>,
}

impl Obstacles {
    /// For a square that holds `bounds`.
    pub fn new(world: &World, bounds: Bounds) -> Self {
        let min = (bounds.min / OBJECT_SPACING).floor() * OBJECT_SPACING;
        let side = ((bounds.max - min).max_element() / OBJECT_SPACING).ceil() * OBJECT_SPACING;
        let bounds = Bounds { min, max: min + side };
        let area =
            world.sample_square(min, LAND_SPACING, (side / LAND_SPACING) as usize, LAND_SPACING);
        let mut is_solid = Patch::filled(CellRange::square(min.as_i64vec2(), side as i64), false);
        let mut block = |centre: DVec2, reach: f32, is_inside: &dyn Fn(DVec2) -> bool| {
            let cells =
                CellRange::touching(Bounds::around(centre, (reach + CLEARANCE).into()), 1.0);
            for cell in cells.intersection(is_solid.range).iter() {
                is_solid.values[is_solid.range.index(cell)] |= is_inside(cell.as_dvec2() + 0.5);
            }
        };

        for object in world.objects(min, side, HeightPrecision::Rough, |_| true) {
            let size = object.size;
            // As a capsule: half its length, and its radius.
            let (half_length, radius) = match object.rule.model {
                Model::Rock if size < 0.4 => continue,
                Model::Bush if size < 1.2 => continue,
                Model::Rock => (0.0, 0.9 * size),
                Model::Bush => (0.0, 0.3 * size),
                Model::Log | Model::Wall => (0.5 * size, 0.15),
                _ => (0.0, 0.02 * size),
            };
            let (centre, along) = (object.position.xz(), (object.rotation * Vec3::X).xz());
            block(centre, half_length + radius, &|point| {
                let offset = (point - centre).as_vec2();
                offset.distance(along * offset.dot(along).clamp(-half_length, half_length))
                    < radius + CLEARANCE
            });
        }
        for (tier, reach) in Tier::ALL.into_iter().zip([LEDGE_REACH, CRAG_REACH]) {
            for rock in world.blocks(bounds.grown(reach), tier) {
                let stands_out =
                    |point| !bounds.contains(point) || rock.top_at(point) > area.height_at(point);
                block(rock.centre, rock.radius(), &|point| {
                    rock.covers(point, CLEARANCE) && stands_out(point)
                });
            }
        }
        for (_, location) in world.locations(bounds) {
            for structure in &location.structures {
                let reach = 0.5 * structure.size.xz().length();
                block(structure.position.xz(), reach, &|point| {
                    structure.distance_to(point) < CLEARANCE
                });
            }
            for point in location.bridges.iter().flat_map(|bridge| &bridge.deck) {
                block(point.xz(), 3.0, &|_| true);
            }
        }
        for cave in world.cave_placements(bounds) {
            let openings = cave.shafts().map(|(foot, ..)| foot.xz()).chain([cave.mouth()]);
            for centre in openings {
                block(centre, 16.0, &|point| cave.distance_to_opening(point) < 8.0);
            }
        }
        Self { area, is_solid }
    }

    /// Whether a position is in the square, and nothing stands there.
    pub fn is_clear(&self, position: DVec2) -> bool {
        let cell = cell_of(position, 1.0);
        self.is_solid.range.contains(cell) && !self.is_solid[cell]
    }

    /// The depth of the water at a position in the square. It is negative on land.
    pub fn depth_at(&self, position: DVec2) -> f32 {
        let corners = self.area.bilinear_weights(position);
        corners.iter().map(|&(at, weight)| self.area.land.water[at].depth * weight).sum()
    }

    /// Whether a position is clear, dry, and no steeper than `steepest`, as rise over run.
    pub fn is_walkable(&self, position: DVec2, steepest: f32) -> bool {
        self.is_clear(position)
            && self.depth_at(position) < -0.15
            && self.area.slope_at(position).length() < steepest
    }
}

/// The metres around its home that a group can get to.
pub(super) struct Territory(Patch<bool>);

impl Territory {
    /// Floods out from `home` for up to `range` metres, over whatever `is_open`.
    pub fn new(home: DVec2, range: f32, is_open: impl Fn(DVec2) -> bool) -> Self {
        let first = cell_of(home, 1.0);
        let mut cells = Patch::filled(CellRange::around(first, range as i64 + 1), false);
        let mut is_tried = cells.clone();
        let mut waiting = vec![first];
        while let Some(cell) = waiting.pop() {
            let index = cells.range.index(cell);
            let is_within = (cell - first).as_vec2().length() < range;
            if !std::mem::replace(&mut is_tried.values[index], true)
                && is_within
                && is_open(cell.as_dvec2() + 0.5)
            {
                cells.values[index] = true;
                waiting.extend(
                    [I64Vec2::X, I64Vec2::Y, I64Vec2::NEG_X, I64Vec2::NEG_Y]
                        .map(|step| cell + step),
                );
            }
        }
        Self(cells)
    }

    pub fn contains(&self, position: DVec2) -> bool {
        let cell = cell_of(position, 1.0);
        self.0.range.contains(cell) && self.0[cell]
    }

    /// In square metres.
    pub fn area(&self) -> usize {
        self.0.values.iter().filter(|&&is_open| is_open).count()
    }
}
