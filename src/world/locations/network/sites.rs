//! Judges the nodes of a survey as sites for settlements, for gates, and as summits.

use glam::{DVec2, I64Vec2, IVec2};

use super::survey::{NEIGHBOURS, STEPS, Survey};
use crate::{
    noise::{Seed, curve::smoothstep},
    recipe::Recipe,
    world::locations::{SettlementRank, names},
};

/// How many steps a settlement keeps from its district's edges.
const EDGE_STEPS: i32 = 5;
/// The steepest ground for a settlement, and that below which all counts as level, as rise over run.
const MAX_SLOPE: f32 = 0.26;
const LEVEL_SLOPE: f32 = 0.03;

/// What a settlement stands by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    /// The sea, a lake or a great river.
    Harbour,
    /// A river that can be crossed.
    Ford,
    /// A saddle between two valleys.
    Pass,
    Inland,
}

/// A settlement that has been chosen, but not laid out.
#[derive(Clone)]
pub(crate) struct Site {
    pub rank: SettlementRank,
    pub setting: Setting,
    pub name: String,
    pub biome: usize,
    /// That of its node. Its waypoint settles a little way off.
    pub position: DVec2,
    pub square: I64Vec2,
    /// The index of its waypoint in the district.
    pub waypoint: usize,
}

/// A node that people could live at.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub node: usize,
    pub setting: Setting,
    /// In units of slope. Level ground by water scores most.
    pub score: f32,
}

impl Candidate {
    pub fn at(recipe: &Recipe, survey: &Survey, node: usize) -> Option<Self> {
        /// In metres: from a river's shore, and above the sea.
        const MIN_TO_RIVER: f32 = 30.0;
        const MIN_HEIGHT: f32 = 2.5;
        let place = Survey::place(node);
        let land = &survey.nodes[node];
        let is_habitable = Survey::depth(place) >= EDGE_STEPS
            && recipe.biomes[land.biome].villages.chance > 0.0
            && land.open_water.is_none()
            && land.to_river > MIN_TO_RIVER
            && land.height > MIN_HEIGHT;
        let slope =
            is_habitable.then(|| survey.mean_slope(place)).filter(|&slope| slope < MAX_SLOPE)?;
        let setting = setting_of(survey, place);
        let bonus = match setting {
            Setting::Harbour => 0.1,
            Setting::Ford => 0.04 + 0.04 * smoothstep(2.0, 14.0, land.river_half_width),
            Setting::Pass => 0.09,
            Setting::Inland => 0.0,
        };
        Some(Self { node, setting, score: bonus - slope.max(LEVEL_SLOPE) })
    }
}

fn setting_of(survey: &Survey, place: IVec2) -> Setting {
    /// The most that a harbour stands above its water, and the least depth of a pass, in metres.
    const MAX_QUAY_HEIGHT: f32 = 13.0;
    const MIN_SADDLE: f32 = 22.0;
    let land = survey.at(place);
    let is_harbour = NEIGHBOURS.iter().any(|&step| {
        // Two nodes in a row, so that it is no pond.
        let [near, far] = [1, 2].map(|steps| survey.at(place + steps * step).open_water);
        far.and(near).is_some_and(|level| land.height - level < MAX_QUAY_HEIGHT)
    });
    let is_saddle = || {
        let rise = |side: usize| survey.at(place + 4 * NEIGHBOURS[side % 8]).height - land.height;
        (0..4).any(|side| {
            rise(side).min(rise(side + 4)) > MIN_SADDLE
                && rise(side + 2).max(rise(side + 6)) < -MIN_SADDLE
        })
    };
    if is_harbour {
        Setting::Harbour
    } else if land.to_river < 110.0 && land.river_half_width > 1.5 {
        Setting::Ford
    } else if is_saddle() {
        Setting::Pass
    } else {
        Setting::Inland
    }
}

/// The node at which a highway crosses one side of a district: low, gentle and dry. The district beyond
/// chooses the same one.
pub(super) fn gate(recipe: &Recipe, survey: &Survey, side: IVec2) -> Option<usize> {
    /// How many steps it keeps from the corners.
    const CORNER_STEPS: i32 = 10;
    let across = side.abs();
    let along = IVec2::new(across.y, across.x);
    let scored = (CORNER_STEPS..=STEPS - CORNER_STEPS).filter_map(|step| {
        let place = side.max(IVec2::ZERO) * STEPS + along * step;
        let land = survey.at(place);
        let is_dry = (-2..=2).all(|steps| survey.at(place + steps * across).open_water.is_none());
        let is_habitable = recipe.biomes[land.biome].villages.chance > 0.0;
        let off_middle = (step - STEPS / 2).abs() as f32;
        let cost = land.height + 500.0 * land.slope.length() + 0.6 * off_middle;
        (is_dry && is_habitable && land.to_river > 20.0).then_some((cost, Survey::index(place)))
    });
    scored.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, node)| node)
}

/// The nodes of a district's highest peaks, the highest first.
pub(super) fn summits(survey: &Survey) -> Vec<usize> {
    const MOST: usize = 3;
    /// A peak is the highest point within this many metres, and rises this far above the lowest.
    const ISOLATION: f32 = 2000.0;
    const LEAST_RELIEF: f32 = 300.0;
    let reach = (ISOLATION / survey.spacing) as i32;
    let is_summit = |&node: &usize| {
        let (place, height) = (Survey::place(node), survey.nodes[node].height);
        if Survey::depth(place) < reach / 2
            || NEIGHBOURS.iter().any(|&step| survey.at(place + step).height >= height)
        {
            return false;
        }
        let [min, max] =
            [-reach, reach].map(|by| (place + by).clamp(IVec2::ZERO, IVec2::splat(STEPS)));
        let mut around = (min.y..=max.y)
            .flat_map(|z| (min.x..=max.x).map(move |x| survey.at(IVec2::new(x, z)).height));
        around.clone().all(|other| other <= height)
            && around.any(|other| other.max(0.0) < height - LEAST_RELIEF)
    };
    let mut summits: Vec<_> = (0..survey.nodes.len()).filter(is_summit).collect();
    summits.sort_by(|&a, &b| survey.nodes[b].height.total_cmp(&survey.nodes[a].height));
    summits.truncate(MOST);
    summits
}

/// The name of a settlement, which tells its rank and its setting.
pub(super) fn name(stem: &str, seed: Seed, rank: SettlementRank, setting: Setting) -> String {
    let endings: &[&str] = match (rank, setting) {
        (SettlementRank::Farm, _) => &[" Farm", " Grange", " Farm", " Barton"],
        (_, Setting::Harbour) => &["haven", "mouth", "port", "hythe"],
        (_, Setting::Pass) => &["gate", "head"],
        (SettlementRank::Town, Setting::Ford) => {
            &["ford", "bridge", "caster", " Mills", "wich", " Ferry", "bury"]
        }
        (SettlementRank::Town, Setting::Inland) => &["bury", "minster", " Market", "borough"],
        _ => return names::village_name(stem, seed, setting == Setting::Ford),
    };
    names::with_ending(stem, seed, endings)
}
