//! Makes each edit's plan from the land under it, and applies that plan to samples.

use std::{collections::BTreeSet, sync::Arc};

use glam::{DVec2, DVec3};

use super::{
    Edits, PlacedEdit, Tunnel,
    brushes::{self, plateau},
    ground::move_ground,
    lattice::{self, Lattice},
    terrace::Terrace,
    waters::{Lake, River},
};
use crate::{
    noise::{
        Bounds, Fractal, Grid, Shape,
        curve::{lerp, smoothstep},
    },
    recipe::edits::EditKind,
    world::{
        LandSamples, World,
        locations::{Location, at_height},
        water::Water,
    },
};

pub(super) enum Plan {
    /// For an edit that needs none.
    Pointwise,
    /// The heights that the ground is drawn toward, and how strongly.
    Smooth(Lattice, f32),
    /// How far the ground is lowered.
    Erode(Lattice),
    Mountain {
        shares: Lattice,
        flow: Lattice,
        height: f32,
    },
    Lake(Lake),
    River(River),
    Tunnel(Tunnel),
    /// A village, a road or a landmark, with the stage of the world's own of its kind.
    Location {
        stage: usize,
        location: Arc<Location>,
        terrace: Option<Terrace>,
    },
}

impl World {
    /// The plan of the edit at `index`. Those that it rests on are made first, in order, as a long chain
    /// of them would overflow the stack if each asked for the last.
    pub(super) fn plan(&self, index: usize) -> &Plan {
        let Edits { placed, plans, .. } = &self.edits;
        if let Some(plan) = plans[index].get() {
            return plan;
        }
        let mut needed = BTreeSet::new();
        let mut unexplored = vec![index];
        while let Some(later) = unexplored.pop() {
            let under = placed[later]
                .land_read()
                .into_iter()
                .flat_map(|bounds| self.edits.touching(bounds));
            for (earlier, _) in under {
                if earlier < later && plans[earlier].get().is_none() && needed.insert(earlier) {
                    unexplored.push(earlier);
                }
            }
        }
        for earlier in needed {
            plans[earlier].get_or_init(|| self.make_plan(earlier));
        }
        plans[index].get_or_init(|| self.make_plan(index))
    }

    fn make_plan(&self, index: usize) -> Plan {
        let placed = &*self.edits.placed[index];
        let (kind, path) = (placed.edit.kind(), &placed.path);
        if let Some((cell, bounds)) = kind.lattice() {
            return self.plan_on_lattice(index, cell, bounds);
        }
        match *kind {
            EditKind::Lake { radius, .. } => {
                // Point by point, as those of a large lake are far apart.
                let rim = Lake::rim(path[0], radius);
                let rim: Vec<_> =
                    rim.iter().flat_map(|&point| self.land_along(index, &[point])).collect();
                Plan::Lake(Lake::new(path[0], radius, &rim, placed.seed))
            }
            EditKind::River { width, .. } => {
                Plan::River(River::new(path, &self.land_along(index, path), width))
            }
            EditKind::Tunnel { width, .. } => {
                let ground: Vec<_> =
                    self.land_along(index, path).into_iter().map(|(ground, _)| ground).collect();
                Plan::Tunnel(Tunnel::new(path, &ground, width, self.biome_at(path[0])))
            }
            _ => self.plan_location(index).map_or(Plan::Pointwise, |(stage, location, terrace)| {
                Plan::Location { stage, location: location.into(), terrace }
            }),
        }
    }

    fn plan_on_lattice(&self, index: usize, cell: f64, bounds: Bounds) -> Plan {
        let placed = &self.edits.placed[index];
        let (grid, range) = Lattice::points(cell, bounds);
        let lattice = |values| Lattice::new(cell, range, values);
        let heights = || {
            self.sample_before_edit(index, &grid.clone().with_detail(self.drawn_detail(cell)))
                .heights
        };
        match *placed.edit.kind() {
            EditKind::Smooth { strength, .. } => {
                Plan::Smooth(lattice(lattice::smoothed(heights(), range.width())), strength)
            }
            EditKind::Erode { radius, strength, .. } => {
                let depths = lattice::erosion_depths(&heights(), range, radius);
                Plan::Erode(lattice(depths.into_iter().map(|depth| depth * strength).collect()))
            }
            EditKind::Mountain { radius, height, .. } => {
                let [shares, flow] =
                    lattice::mountain(&grid, range, placed.path[0], radius, placed.seed)
                        .map(lattice);
                Plan::Mountain { shares, flow, height }
            }
            _ => Plan::Pointwise,
        }
    }

    /// The ground and the water at some points that follow each other, before the edit at `index`.
    pub(super) fn land_along(&self, index: usize, points: &[DVec2]) -> Vec<(f32, Water)> {
        /// A grid's size is the square of this.
        const POINTS_PER_GRID: usize = 10;
        let runs = points.chunks(POINTS_PER_GRID).flat_map(|run| {
            let grid = Grid::through(run);
            let land = self.sample_before_edit(index, &grid);
            run.iter()
                .map(move |&point| grid.index_of(point))
                .map(move |at| (land.heights[at], land.water[at]))
        });
        runs.collect()
    }

    /// The index of the strongest biome at a position, without edits.
    pub(super) fn biome_at(&self, position: DVec2) -> usize {
        self.biome_weights(&Grid::point(position)).strongest(0)
    }

    /// The tunnels that reach into some bounds, each with the later strokes that fill it in again.
    pub(in crate::world) fn tunnels(&self, bounds: Bounds) -> Vec<(&Tunnel, Vec<&PlacedEdit>)> {
        let edits = self.edits.touching(bounds);
        let tunnels = edits
            .iter()
            .filter(|(_, placed)| matches!(placed.edit.kind(), EditKind::Tunnel { .. }));
        let with_restores = tunnels.filter_map(|&(index, _)| {
            let Plan::Tunnel(tunnel) = self.plan(index) else { return None };
            let restores =
                edits.iter().filter(|(later, placed)| *later > index && placed.is_restore());
            Some((tunnel, restores.map(|&(_, placed)| placed).collect()))
        });
        with_restores.collect()
    }

    /// Boxes that together hold every tunnel that reaches into some bounds.
    pub(crate) fn tunnel_bounds(&self, bounds: Bounds) -> Vec<Bounds> {
        let edits = self.edits.touching(bounds).into_iter();
        let tunnels =
            edits.filter(|(_, placed)| matches!(placed.edit.kind(), EditKind::Tunnel { .. }));
        tunnels
            .flat_map(|(_, placed)| placed.parts.clone())
            .filter(|part| part.overlaps(bounds))
            .collect()
    }

    /// The surface of each lake and river made by hand that reaches into some bounds: a lake's middle, or
    /// a river's way down.
    pub(crate) fn waters_by_hand(&self, bounds: Bounds) -> Vec<Vec<DVec3>> {
        let edits = self.edits.touching(bounds).into_iter();
        let waters = edits.filter(|(_, placed)| {
            matches!(placed.edit.kind(), EditKind::Lake { .. } | EditKind::River { .. })
        });
        let surfaces = waters.map(|(index, placed)| match self.plan(index) {
            Plan::River(river) => {
                river.points.iter().map(|point| at_height(point.position, point.level)).collect()
            }
            Plan::Lake(lake) => vec![at_height(placed.path[0], lake.level)],
            _ => Vec::new(),
        });
        surfaces.collect()
    }
}

impl Plan {
    /// Changes the `land` that was sampled on `grid`, whose marks must not be empty.
    pub fn apply(&self, placed: &PlacedEdit, grid: &Grid, land: &mut LandSamples) {
        let radius = placed.reach;
        match self {
            Self::Pointwise => brushes::apply(placed, grid, land),
            Self::Smooth(target, strength) => {
                placed.for_each_sample(grid, |at, position, distance| {
                    let ground = land.heights[at];
                    // Beds and shores keep their shape.
                    let on_land = smoothstep(0.0, -1.0, land.water[at].depth);
                    let weight = strength * plateau(radius, distance) * on_land;
                    move_ground(land, at, lerp(ground, target.at(position), weight));
                })
            }
            Self::Erode(depths) => placed.for_each_sample(grid, |at, position, distance| {
                let cut = depths.at(position) * plateau(radius, distance);
                land.sediment[at] *= 1.0 - smoothstep(0.0, lattice::MAX_EROSION * radius, cut);
                move_ground(land, at, land.heights[at] - cut);
            }),
            Self::Mountain { shares, flow, height } => {
                let crags =
                    Fractal::with_spectrum(placed.seed, f64::from(radius) / 14.0, 5, 0.48, 2.0)
                        .shaped(Shape::Ridged);
                placed.for_each_sample(grid, |at, position, distance| {
                    let share = shares.at(position) * smoothstep(radius, 0.9 * radius, distance);
                    let flow = flow.at(position);
                    let covered = smoothstep(0.0, 0.12, share);
                    land.flow[at] = lerp(land.flow[at], flow, covered);
                    land.wetness[at] = lerp(land.wetness[at], 0.3 + 0.5 * flow, covered);
                    land.sediment[at] = lerp(land.sediment[at], 0.7 * flow, covered);
                    let crag =
                        0.025 * smoothstep(0.05, 0.5, share) * (1.0 - flow) * crags.at(position);
                    move_ground(land, at, land.heights[at] + height * (share + crag));
                });
            }
            Self::Lake(lake) => lake.apply(grid, land),
            Self::River(river) => river.apply(grid, land),
            Self::Tunnel(tunnel) => tunnel.portals.shape_land(grid, land),
            Self::Location { location, terrace, .. } => {
                if let Some(terrace) = terrace {
                    terrace.apply(grid, land);
                }
                location.shape_land(grid, land);
            }
        }
    }
}
