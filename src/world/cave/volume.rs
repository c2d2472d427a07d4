//! One cave, as samples a metre apart on the world's own lattice.

use glam::{DVec2, DVec3, I64Vec2, Vec2, Vec3, Vec3Swizzles};

use super::{
    Site,
    body::{Body, HIGHEST_ROOF},
    flood_fill::{corridors, flood},
    site::{COVERED, RAMP},
};
use crate::{
    noise::{
        Grid,
        curve::{lerp, smoothstep, split, square},
    },
    world::{
        World,
        lattice::patch::{CellRange, Patch},
    },
};

/// What is given for a point well inside rock.
const SOLID: f32 = 3.0;
/// In metres: the radius of the way in, that of the wall kept around it, and the thinnest roof.
const BORE: f32 = 2.9;
const SHELL: f32 = 5.5;
const ROOF: f32 = 2.0;
/// How far along the way in the last daylight reaches, in metres.
const DAYLIGHT_REACH: f32 = 42.0;

pub(crate) struct Cave {
    pub site: Site,
    /// The ground over each upright line of samples, or post.
    pub heights: Patch<f32>,
    /// For each post, how far along the way in it is, and how far off it.
    beside_path: Patch<(f32, f32)>,
    pub levels: std::ops::Range<i32>,
    /// About the distance into rock, level by level, as if the ground had no surface.
    rock: Vec<f32>,
}

impl Cave {
    pub(super) fn dig(world: &World, site: &Site) -> Self {
        let range = CellRange::touching(site.bounds, 1.0);
        let line = |from: i64, to: i64| (from..=to).map(|at| at as f64).collect();
        let grid = Grid {
            xs: line(range.min.x, range.max.x),
            zs: line(range.min.y, range.max.y),
            detail: 0.0,
        };
        let levels = site.floor() as i32 - 2..site.path[0].y as i32 + 8;
        let mut cave = Self {
            site: site.clone(),
            heights: Patch { range, values: world.sample(&grid).heights },
            beside_path: Patch::from_fn(range, |post| {
                site.beside_path(post.as_dvec2(), usize::MAX)
            }),
            rock: vec![SOLID; range.len() * levels.len()],
            levels,
        };
        let settings = &world.plan.biomes[site.biome].caves;
        let body = Body::new(settings, site.seed);
        cave.hollow(&body);
        if settings.joins {
            cave.join_pockets(&body);
        }
        cave.bore(&body, settings.blocky);
        cave.drop_loose_ends();
        cave
    }

    /// About the distance into rock at a sample, were there no surface. It is negative in the cave.
    pub fn rock(&self, post: I64Vec2, level: i32) -> f32 {
        let is_inside = self.heights.range.contains(post) && self.levels.contains(&level);
        if is_inside { self.rock[self.index(post, level)] } else { SOLID }
    }

    /// The same, between samples.
    pub fn rock_at(&self, point: DVec3) -> f32 {
        let (level, up) = split(point.y);
        blend(point.xz(), |post| {
            lerp(self.rock(post, level as i32), self.rock(post, level as i32 + 1), up)
        })
    }

    /// The height of the first floor at or below a point, within the cave.
    pub fn floor_under(&self, point: DVec3) -> Option<f32> {
        let rock = |level: i32| self.rock_at(point.with_y(level.into()));
        let top = (point.y as i32 + 1).min(self.levels.end);
        let air = (self.levels.start..top)
            .rev()
            .find(|&level| rock(level + 1) <= 0.0 && rock(level) > 0.0)?;
        Some(air as f32 + rock(air) / (rock(air) - rock(air + 1)))
    }

    /// The height of the lowest floor over which there is room to stand.
    pub fn floor_at(&self, position: DVec2) -> Option<f32> {
        let point = |height: f32| DVec3::new(position.x, height.into(), position.y);
        let floors = self.levels.clone().filter_map(|level| self.floor_under(point(level as f32)));
        floors
            .into_iter()
            .find(|floor| [0.9, 1.6].iter().all(|up| self.rock_at(point(floor + up)) < -0.3))
    }

    /// From 1 at the mouth to 0 beyond the first bend.
    pub fn daylight(&self, position: DVec2) -> f32 {
        blend(position, |post| {
            match self.beside_path.range.contains(post).then(|| self.beside_path[post]) {
                Some((along, off)) if off < SHELL => {
                    smoothstep(DAYLIGHT_REACH, 0.0, along)
                        / (1.0 + square((along - 2.0).max(0.0) / 4.0))
                }
                _ => 0.0,
            }
        })
    }

    pub fn distance_to_path(&self, post: I64Vec2) -> f32 {
        self.beside_path[post].1
    }

    fn index(&self, post: I64Vec2, level: i32) -> usize {
        (level - self.levels.start) as usize * self.heights.range.len()
            + self.heights.range.index(post)
    }

    /// Sets each sample of some posts, up to the highest roof, from its place in the body and what it was.
    fn carve(&mut self, posts: CellRange, shape: impl Fn(Vec3, f32) -> f32) {
        let floor = self.site.floor() as i32;
        for post in posts.intersection(self.heights.range.grown(-2)).iter() {
            let place = (post.as_dvec2() - self.site.centre).as_vec2();
            for level in self.levels.start..=floor + HIGHEST_ROOF as i32 {
                let at = self.index(post, level);
                self.rock[at] =
                    shape(Vec3::new(place.x, (level - floor) as f32, place.y), self.rock[at]);
            }
        }
    }

    fn hollow(&mut self, body: &Body) {
        let hall = (self.site.path[self.site.path.len() - 1].xz() - self.site.centre).as_vec2();
        self.carve(self.heights.range, |point, _| {
            let in_hall = 8.0
                * (((point - Vec3::new(hall.x, 1.5, hall.y)) / Vec3::new(9.0, 7.0, 9.0)).length()
                    - 1.0);
            let rock = body.rock_at(point).min(in_hall);
            if rock.abs() < 2.0 { rock + body.roughness(point) } else { rock.min(SOLID) }
        });
    }

    fn join_pockets(&mut self, body: &Body) {
        let (range, floor) = (self.heights.range, self.site.floor() as i32);
        let is_clear = |post: I64Vec2| !matches!(self.beside_path[post], (along, off) if along < RAMP - 4.0 && off < SHELL + 2.0);
        let is_roomy: Vec<_> = range
            .iter()
            .map(|post| is_clear(post) && (1..=2).all(|up| self.rock(post, floor + up) < -0.4))
            .collect();
        let hall = range.index(self.site.path[self.site.path.len() - 1].xz().as_i64vec2());
        let to_body = (range.min.as_dvec2() - self.site.centre).as_vec2();
        for ends in corridors(range.width(), &is_roomy, hall) {
            let [from, to] = ends.map(|end| end + to_body);
            let posts = CellRange {
                min: ends[0].min(ends[1]).as_i64vec2(),
                max: ends[0].max(ends[1]).as_i64vec2(),
            };
            self.carve(posts.shifted(range.min).grown(4), |point, rock| {
                let share = ((point.xz() - from).dot(to - from) / from.distance_squared(to))
                    .clamp(0.0, 1.0);
                let off =
                    Vec2::new(point.xz().distance(from.lerp(to, share)), point.y - 1.2).length();
                rock.min(off - 2.2 + 0.6 * body.roughness(point))
            });
        }
    }

    /// Lays the floor, keeps the roof and the wall of the ramp whole, and cuts the way in.
    fn bore(&mut self, body: &Body, is_blocky: bool) {
        for post in self.heights.range.grown(-2).iter() {
            let (along, off) = self.beside_path[post];
            let ground = CellRange::around(post, 1)
                .iter()
                .map(|near| self.heights[near])
                .fold(f32::MAX, f32::min);
            let place = (post.as_dvec2() - self.site.centre).as_vec2();
            let bumps = if is_blocky {
                0.0
            } else {
                0.25 * body.roughness(Vec3::new(place.x, 0.0, place.y))
            };
            for level in self.levels.clone() {
                let (at, height) = (self.index(post, level), level as f32);
                let roof = ROOF - (ground - height);
                let shell = SHELL - off - 2.0 * (along - RAMP + 4.0).max(0.0);
                let mut rock =
                    self.rock[at].max(self.site.floor() + bumps - height).max(shell).max(roof);
                if off < SHELL {
                    let above = height - self.site.path_height(along);
                    // It narrows toward the top, as a cleft does.
                    let wall = Vec2::new(off * (1.0 + 0.2 * (above - 1.8).max(0.0)), above - 1.3)
                        .length()
                        - BORE
                        + 0.8
                            * body.roughness(Vec3::new(
                                place.x,
                                height - self.site.floor(),
                                place.y,
                            ));
                    rock = rock.min(
                        wall.max(bumps * smoothstep(0.0, 8.0, along) - above)
                            .max(if along > COVERED { roof } else { -SOLID }),
                    );
                }
                self.rock[at] = rock.min(SOLID);
            }
        }
    }

    /// Fills air that the mouth does not lead to, and removes rock that nothing holds up.
    fn drop_loose_ends(&mut self) {
        let (posts, count) = (self.heights.range.len(), self.rock.len());
        let strides = [1, self.heights.range.width(), posts];
        let is_buried: Vec<_> = self
            .levels
            .clone()
            .flat_map(|level| self.heights.values.iter().map(move |&ground| ground > level as f32))
            .collect();
        let mut is_reached = vec![false; count];
        let mouth = self.index(self.site.mouth().as_i64vec2(), self.site.path[0].y as i32 + 2);
        flood(&mut is_reached, [mouth], &strides, |at| self.rock[at] <= 0.0);
        self.rock
            .iter_mut()
            .zip(&is_reached)
            .filter(|(rock, is_reached)| **rock <= 0.0 && !**is_reached)
            .for_each(|(rock, _)| *rock = 0.5);

        is_reached.fill(false);
        let is_solid = |at: usize| self.rock[at] > 0.0 && is_buried[at];
        flood(&mut is_reached, 0..posts, &strides, is_solid);
        let floating: Vec<_> = (0..count).filter(|&at| is_solid(at) && !is_reached[at]).collect();
        floating.into_iter().for_each(|at| self.rock[at] = -0.5);
    }
}

/// Bilinear, between the four posts around a position.
fn blend(position: DVec2, value: impl Fn(I64Vec2) -> f32) -> f32 {
    let ((x, east), (z, south)) = (split(position.x), split(position.y));
    let along = |z: i64| lerp(value(I64Vec2::new(x, z)), value(I64Vec2::new(x + 1, z)), east);
    lerp(along(z), along(z + 1), south)
}
