//! Plans a district: its town first, and then ever lesser settlements, each with a road to what there is.

use std::{collections::BTreeMap, sync::OnceLock};

use glam::{I64Vec2, IVec2, Vec2};

use super::{
    Network, SQUARES_PER_SIDE, STEPS_PER_SQUARE,
    district::{District, LegGoal, LegPlan},
    parcels,
    routing::Router,
    sites::{self, Candidate, Setting, Site},
    survey::{NEIGHBOURS, STEPS, Survey},
    waypoint::{MAX_SHIFT, Role, Waypoint},
};
use crate::{
    noise::{Bounds, Seed},
    recipe::Recipe,
    world::{
        World,
        locations::{RoadRank, SettlementRank, names},
    },
};

const SIDES: [IVec2; 4] = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];
/// The fewest nodes of a landmass that has a town, and of one that has anyone at all.
const MIN_TOWN_NODES: usize = 1500;
const MIN_SETTLED_NODES: usize = 100;
/// The share of farms that are hamlets.
const HAMLET_SHARE: f32 = 0.35;
/// The most that the road to a village, a farm and a summit may cost, in metres of easy road.
const MAX_LANE_COST: f32 = 14_000.0;
const MAX_TRACK_COST: f32 = 3500.0;
const MAX_FOOTPATH_COST: f32 = 45_000.0;
/// How far a summit of the survey may be from the peak that it stands for, in metres.
const SUMMIT_SLACK: f64 = 400.0;
/// The least and the most steps of a leg, where no settlement cuts it short.
const LEG_STEPS: [usize; 2] = [3, 9];
/// A leg is cut once it would wind for this many metres.
const MAX_LEG_LENGTH: f32 = 1100.0;
/// How far a leg may stray from its nodes, in metres.
const CORRIDOR: f64 = MAX_SHIFT + 110.0;

struct Planner<'a> {
    recipe: &'a Recipe,
    survey: &'a Survey,
    router: Router<'a>,
    cell: I64Vec2,
    seed: Seed,
    sites: Vec<Site>,
    waypoints: Vec<Waypoint>,
    /// The index of the waypoint at each node that has one.
    waypoint_at: BTreeMap<usize, usize>,
    /// The rank and the nodes of each road, in the order in which they were built.
    roads: Vec<(RoadRank, Vec<usize>)>,
}

pub(super) fn plan(world: &World, network: &Network, cell: I64Vec2) -> District {
    let recipe = &*world.scaled_recipe;
    let survey = &Survey::new(world, network, cell);
    let gates: Vec<_> = SIDES
        .into_iter()
        .filter_map(|side| Some((sites::gate(recipe, survey, side)?, side)))
        .collect();
    let gate_nodes: Vec<_> = gates.iter().map(|&(node, _)| node).collect();
    let mut planner = Planner {
        recipe,
        survey,
        router: Router::new(survey, &gate_nodes),
        cell,
        seed: network.seed.at(cell),
        sites: Vec::new(),
        waypoints: Vec::new(),
        waypoint_at: BTreeMap::new(),
        roads: Vec::new(),
    };
    let candidates: Vec<_> =
        (0..survey.nodes.len()).map(|node| Candidate::at(recipe, survey, node)).collect();
    for landmass in planner.router.landmasses() {
        let gate = gate_nodes.iter().copied().find(|gate| landmass.contains(gate));
        planner.choose_root(&landmass, &candidates, gate);
    }
    for (node, side) in gates {
        if planner.router.cost_to_road(node).is_some() {
            // Roads lead in from a gate, unless it is their root.
            let heading = if planner.router.is_road(node) { side } else { -side };
            planner.add_waypoint(node, Role::Gate(side.as_i64vec2()), heading.as_vec2());
            planner.add_road(node, RoadRank::Highway);
        }
    }
    planner.settle_squares(&candidates, 2);
    planner.settle_squares(&candidates, 1);
    for node in sites::summits(survey).into_iter().filter(|_| recipe.settlements.footpaths) {
        let cost = planner.router.cost_to_road(node);
        // The survey cannot see higher ground beyond the district.
        let is_peak =
            || !world.summits(Bounds::around(survey.position(node), SUMMIT_SLACK), 1.0).is_empty();
        if cost.is_some_and(|cost| cost > 0.0 && cost < MAX_FOOTPATH_COST) && is_peak() {
            planner.add_waypoint(node, Role::Summit, Vec2::ZERO);
            planner.add_road(node, RoadRank::Footpath);
        }
    }
    let legs = if recipe.roads.enabled { planner.cut_into_legs() } else { Vec::new() };
    let blocks = parcels::divide(recipe, survey, &planner.sites, network.seed.named("fields"));
    District { cell, sites: planner.sites, waypoints: planner.waypoints, legs, blocks }
}

impl Planner<'_> {
    /// Chooses what the roads of a landmass lead to: the district's town, or else a harbour, or else its
    /// `gate`. With none of those, no one lives there.
    fn choose_root(
        &mut self,
        landmass: &[usize],
        candidates: &[Option<Candidate>],
        gate: Option<usize>,
    ) {
        /// What the score loses at the district's edge, so that towns keep apart.
        const EDGE_PENALTY: f32 = 0.09;
        let score = |candidate: &Candidate| {
            let off_centre =
                (Survey::place(candidate.node) - STEPS / 2).as_vec2() / (STEPS / 2) as f32;
            candidate.score - EDGE_PENALTY * off_centre.length_squared()
        };
        let best = |is_allowed: &dyn Fn(&Candidate) -> bool| {
            let all = landmass.iter().filter_map(|&node| candidates[node]);
            let allowed =
                all.filter(|candidate| is_allowed(candidate) && self.has_room(candidate.node));
            allowed.max_by(|a, b| score(a).total_cmp(&score(b)))
        };
        let may_have_town = self.sites.is_empty() && landmass.len() >= MIN_TOWN_NODES;
        let town = best(&|_| may_have_town)
            .filter(|town| self.seed.with(0).unit() < 2.0 * self.chance_at(town.node))
            .map(|town| (town, SettlementRank::Town));
        let may_have_harbour = gate.is_some() || landmass.len() >= MIN_SETTLED_NODES;
        let harbour = || {
            let harbour =
                best(&|candidate| may_have_harbour && candidate.setting == Setting::Harbour);
            harbour.map(|harbour| (harbour, SettlementRank::Village))
        };
        if let Some((candidate, rank)) = town.or_else(harbour) {
            self.add_site(candidate, rank);
            self.router.add_root(candidate.node);
        } else if let Some(gate) = gate {
            self.router.add_root(gate);
        }
    }

    /// Tries for a village in each block of 2 × 2 squares, or with a `side` of 1, for a farm in each square.
    fn settle_squares(&mut self, candidates: &[Option<Candidate>], side: i32) {
        let steps = side * STEPS_PER_SQUARE as i32;
        let blocks = STEPS / steps;
        for block in 0..blocks * blocks {
            let seed = self.seed.with(side.into()).with(block.into());
            let (rank, road, max_cost, odds) = match side {
                2 => (SettlementRank::Village, RoadRank::Lane, MAX_LANE_COST, 1.0),
                _ => {
                    let is_hamlet = seed.with(0).unit() < HAMLET_SHARE;
                    let rank =
                        if is_hamlet { SettlementRank::Hamlet } else { SettlementRank::Farm };
                    (rank, RoadRank::Track, MAX_TRACK_COST, self.recipe.settlements.farms)
                }
            };
            if seed.unit() >= odds {
                continue;
            }
            let corner = IVec2::new(block % blocks, block / blocks) * steps;
            let nodes = (0..steps * steps)
                .map(|at| Survey::index(corner + IVec2::new(at % steps, at / steps)));
            let scored = nodes.filter_map(|node| {
                let candidate = candidates[node].filter(|_| self.has_room(node))?;
                let cost = self.router.cost_to_road(node).filter(|&cost| cost < max_cost)?;
                // A village likes a road that is there already, and a farm keeps to itself.
                let for_road = if side == 2 { 0.03 * f32::from(cost == 0.0) } else { 0.0 };
                let whim = 0.02 * seed.with(node as i64).unit();
                let score = candidate.score + for_road + whim - 0.04 * cost / max_cost;
                (cost == 0.0 || !self.is_beside_road(node)).then_some((score, candidate))
            });
            let best = scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate);
            if let Some(best) = best.filter(|best| seed.unit() < odds * self.chance_at(best.node)) {
                self.add_site(best, rank);
                self.add_road(best.node, road);
            }
        }
    }

    fn chance_at(&self, node: usize) -> f32 {
        self.recipe.biomes[self.survey.nodes[node].biome].villages.chance
    }

    fn square_of(&self, node: usize) -> I64Vec2 {
        self.cell * SQUARES_PER_SIDE + Survey::place(node).as_i64vec2() / STEPS_PER_SQUARE
    }

    /// Whether a node's square is free, and no settlement is near it.
    fn has_room(&self, node: usize) -> bool {
        let (position, square) = (self.survey.position(node), self.square_of(node));
        let gap = (6.0 * f64::from(self.survey.spacing)).max(400.0);
        self.sites.iter().all(|site| {
            site.square != square
                && site.position.distance(position) > gap + 2.0 * site.rank.radius()
        })
    }

    /// Whether a road passes within two steps, so that one from this node would be a mere stub.
    fn is_beside_road(&self, node: usize) -> bool {
        let place = Survey::place(node);
        let around = NEIGHBOURS.iter().flat_map(|&step| [place + step, place + 2 * step]);
        around.map(Survey::index).any(|other| self.router.is_road(other))
    }

    fn add_site(&mut self, Candidate { node, setting, .. }: Candidate, rank: SettlementRank) {
        let square = self.square_of(node);
        let stem = names::name_stem(self.seed, square);
        let site = Site {
            rank,
            setting,
            name: sites::name(stem, self.seed.at(square), rank, setting),
            biome: self.survey.nodes[node].biome,
            position: self.survey.position(node),
            square,
            waypoint: self.add_waypoint(node, Role::Hub(rank), Vec2::ZERO),
        };
        self.sites.push(site);
    }

    fn add_waypoint(&mut self, node: usize, role: Role, heading: Vec2) -> usize {
        self.waypoint_at.insert(node, self.waypoints.len());
        self.waypoints.push(Waypoint::new(role, self.survey.position(node), heading));
        self.waypoints.len() - 1
    }

    fn add_road(&mut self, from: usize, rank: RoadRank) {
        let nodes = self.router.add_road(from);
        self.roads.extend((nodes.len() > 1).then_some((rank, nodes)));
    }

    fn cut_into_legs(&mut self) -> Vec<LegPlan> {
        let mut legs: Vec<LegPlan> = Vec::new();
        // The leg that leaves each node of a road.
        let mut leg_at = BTreeMap::new();
        for (rank, nodes) in std::mem::take(&mut self.roads) {
            let mut first = 0;
            while first + 1 < nodes.len() {
                let last = first + self.steps_of_leg(&nodes[first..]);
                let own = &nodes[first..=last];
                let known = self.waypoint_at.get(&nodes[last]).copied();
                let to = match (known, leg_at.get(&nodes[last])) {
                    (Some(waypoint), _) if self.waypoints[waypoint].role != Role::Through => {
                        LegGoal::Waypoint(waypoint)
                    }
                    (_, Some(&trunk)) => LegGoal::Trunk(trunk),
                    _ => {
                        let along = Survey::place(nodes[last + 1]) - Survey::place(nodes[last - 1]);
                        let heading = along.as_vec2().normalize_or_zero();
                        LegGoal::Waypoint(self.add_waypoint(nodes[last], Role::Through, heading))
                    }
                };
                let rough_line: Vec<_> =
                    own.iter().map(|&node| self.survey.position(node)).collect();
                let trunk_start = match to {
                    LegGoal::Trunk(trunk) => Some(legs[trunk].rough_line[0]),
                    LegGoal::Waypoint(_) => None,
                };
                let bounds = Bounds::enclosing(rough_line.iter().copied().chain(trunk_start))
                    .grown(CORRIDOR);
                let from = self.waypoint_at[&nodes[first]];
                self.waypoints[from].onward = Some(legs.len());
                leg_at.extend(own[..own.len() - 1].iter().map(|&node| (node, legs.len())));
                legs.push(LegPlan { rank, from, to, rough_line, bounds, routed: OnceLock::new() });
                first = last;
            }
        }
        legs
    }

    /// How many steps of the rest of a road its next leg takes: up to a settlement or the road's end if
    /// one is near, or else to the gentlest node at a fair distance.
    fn steps_of_leg(&self, nodes: &[usize]) -> usize {
        let [least, most] = LEG_STEPS;
        let is_stop = |&step: &usize| self.waypoint_at.contains_key(&nodes[step]);
        let stop = (1..nodes.len()).find(is_stop).unwrap_or(nodes.len() - 1);
        let mut length = 0.0;
        let within_reach = (1..=stop.min(most)).take_while(|&step| {
            length += self.survey.winding_length(nodes[step - 1], nodes[step]);
            step <= least || length < MAX_LEG_LENGTH
        });
        let reach = within_reach.last().unwrap_or(1);
        if stop <= reach || stop < 2 * least {
            return stop;
        }
        let reach = reach.min(stop - least);
        let roughness = |&step: &usize| {
            let land = &self.survey.nodes[nodes[step]];
            land.slope.length() + f32::from(land.to_river < 15.0)
        };
        let choices = (reach / 2 + 1).max(least)..=reach;
        choices.min_by(|a, b| roughness(a).total_cmp(&roughness(b))).unwrap_or(reach)
    }
}
