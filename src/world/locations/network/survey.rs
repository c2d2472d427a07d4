//! The survey of a district: its land on a coarse grid of nodes, and what a road costs between them.

use glam::{DVec2, I64Vec2, IVec2, Vec2};

use super::{Network, SQUARES_PER_SIDE, STEPS_PER_SQUARE};
use crate::{
    noise::{Grid, curve::smoothstep},
    world::{SampledArea, World, water::WaterQuery},
};

/// The steps between nodes along a side of a district.
pub(super) const STEPS: i32 = (SQUARES_PER_SIDE * STEPS_PER_SQUARE) as i32;
/// The nodes beyond each edge, for fields that reach over it.
const MARGIN: i32 = 5;
const WIDTH: i32 = STEPS + 1 + 2 * MARGIN;
/// How far from a node rivers are looked for, in metres.
const RIVER_REACH: f32 = 150.0;
/// The half width of the widest river that is bridged, in metres.
const MAX_RIVER_HALF_WIDTH: f32 = 45.0;
/// The least detail of the samples, in metres. Any finer would grow the land at full detail.
const LEAST_DETAIL: f64 = 32.0;
/// The steps to a node's eight neighbours, clockwise from east.
pub(super) const NEIGHBOURS: [IVec2; 8] = [
    IVec2::X,
    IVec2::ONE,
    IVec2::Y,
    IVec2::new(-1, 1),
    IVec2::NEG_X,
    IVec2::NEG_ONE,
    IVec2::NEG_Y,
    IVec2::new(1, -1),
];

/// The land at one node.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub height: f32,
    /// The gradient of the ground.
    pub slope: Vec2,
    pub biome: usize,
    /// The level of the sea, a lake or a river too wide to bridge, if the node is in one.
    pub open_water: Option<f32>,
    /// The distance to the nearest river's shore, and that river's half width, in metres.
    pub to_river: f32,
    pub river_half_width: f32,
    /// The cost of a metre of road. Level, dry ground costs about 1.
    cost: f32,
}

/// A node is named by its index, or by its *place*: its steps from the district's north-west corner.
pub(super) struct Survey {
    grid: Grid,
    pub nodes: Vec<Node>,
    /// In metres.
    pub spacing: f32,
    /// The steepest grade that a road keeps up, as rise over run.
    usual_grade: f32,
    /// What a metre of climb costs, in metres of road.
    climb_cost: f32,
}

impl Survey {
    pub fn new(world: &World, network: &Network, cell: I64Vec2) -> Self {
        let spacing = network.node_spacing();
        // From whole numbers, so that two districts sample their common edge at the very same points.
        let line = |cell: i64| {
            let steps = -MARGIN - 1..=STEPS + MARGIN + 1;
            steps.map(|step| (cell * i64::from(STEPS) + i64::from(step)) as f64 * spacing).collect()
        };
        let padded = Grid { xs: line(cell.x), zs: line(cell.y), detail: spacing.max(LEAST_DETAIL) };
        let SampledArea { grid, land, slopes } =
            SampledArea::new(&padded, world.sample_natural(&padded));
        let rivers = world.nearby_water(&grid, WaterQuery::visible_water(RIVER_REACH, 0.0));
        let noise = network.cost_noise.sample(&grid);
        let roads = &world.scaled_recipe.roads;

        let nodes = (0..grid.len()).map(|at| {
            let (to_river, river_half_width) = rivers
                .at(at)
                .map_or((RIVER_REACH, 0.0), |river| (river.shore_distance, river.half_width));
            let water = land.water[at];
            let is_crossed = to_river < 0.5 * spacing as f32;
            let is_still = water.depth > 0.0 && (water.level < 0.1 || water.current == Vec2::ZERO);
            let is_open = is_still
                || land.heights[at] < 1.0
                || (is_crossed && river_half_width > MAX_RIVER_HALF_WIDTH);
            let bridge = f32::from(is_crossed) * smoothstep(1.5, 20.0, river_half_width);
            let cost = (1.0 + 0.8 * noise[at]).max(0.5)
                + 4.0 * roads.slope_cost * slopes[at].length_squared()
                + 0.4 * roads.height_cost * (1.0 - land.sediment[at])
                + 6.0 * roads.water_cost * bridge;
            Node {
                height: land.heights[at],
                slope: slopes[at],
                biome: land.weights.strongest(at),
                open_water: is_open.then_some(water.level),
                to_river,
                river_half_width,
                cost,
            }
        });
        Self {
            nodes: nodes.collect(),
            grid,
            spacing: spacing as f32,
            usual_grade: 0.65 * roads.steepest,
            climb_cost: 2.5 * roads.slope_cost,
        }
    }

    pub fn index(place: IVec2) -> usize {
        ((place.y + MARGIN) * WIDTH + place.x + MARGIN) as usize
    }

    pub fn place(index: usize) -> IVec2 {
        IVec2::new(index as i32 % WIDTH, index as i32 / WIDTH) - MARGIN
    }

    /// How many steps a place is inside the district's nearest edge.
    pub fn depth(place: IVec2) -> i32 {
        place.min(STEPS - place).min_element()
    }

    pub fn at(&self, place: IVec2) -> &Node {
        &self.nodes[Self::index(place)]
    }

    pub fn position(&self, index: usize) -> DVec2 {
        self.grid.position(index)
    }

    /// The node nearest to a position, unless that is beyond the margin.
    pub fn nearest(&self, position: DVec2) -> Option<&Node> {
        let steps =
            ((position - self.grid.position(0)) / f64::from(self.spacing)).round().as_ivec2();
        (steps.min_element() >= 0 && steps.max_element() < WIDTH).then(|| self.at(steps - MARGIN))
    }

    /// The mean steepness of a node and its neighbours, as rise over run.
    pub fn mean_slope(&self, place: IVec2) -> f32 {
        let around: f32 = NEIGHBOURS.iter().map(|&step| self.at(place + step).slope.length()).sum();
        (around + 4.0 * self.at(place).slope.length()) / 12.0
    }

    /// The length in metres of a road between two neighbouring nodes, which must wind to make a steep climb.
    pub fn winding_length(&self, from: usize, to: usize) -> f32 {
        let is_diagonal = ![1, WIDTH as usize].contains(&from.abs_diff(to));
        let straight = self.spacing * if is_diagonal { std::f32::consts::SQRT_2 } else { 1.0 };
        straight.max(self.rise(from, to) / self.usual_grade)
    }

    /// The cost of a road between two neighbouring nodes.
    pub fn cost(&self, from: usize, to: usize) -> f32 {
        let per_metre = 0.5 * (self.nodes[from].cost + self.nodes[to].cost);
        self.winding_length(from, to) * per_metre + self.climb_cost * self.rise(from, to)
    }

    fn rise(&self, from: usize, to: usize) -> f32 {
        (self.nodes[from].height - self.nodes[to].height).abs()
    }
}
