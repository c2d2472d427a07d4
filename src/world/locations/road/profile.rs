//! A road's vertical profile: heights as near the ground as its steepest grade allows, with bridges
//! over all water.

use glam::{DVec2, DVec3};

use super::{BridgeSpan, POINT_SPACING};
use crate::{
    noise::Grid,
    world::{
        World,
        locations::{Square, at_height},
        water::Water,
    },
};

/// The deepest cutting or highest embankment, in metres.
const MAX_CUT: f32 = 9.0;
/// In metres.
const MAX_BRIDGE_LENGTH: f32 = 120.0;
/// Ground less than this far above water, in metres, is bridged.
const FREEBOARD: f32 = 0.34;
/// A bridge runs on for this many points at each end, so that its banks stay out of the water.
const ABUTMENT_POINTS: usize = 2;
/// How far a pinned point, other than the first and last, may stray from its height, in metres.
const PIN_SLACK: f32 = 0.12;
const SMOOTHING_PASSES: usize = 6;
/// How many points are sampled in one grid, whose size is the square of this.
const POINTS_PER_GRID: usize = 10;

/// Gives each point of `line` a height, and finds its bridges. The first points are pinned to
/// `start_heights` and the last to `gate`; `max_grade` is rise over run.
///
/// `None` if that takes too steep a grade, too deep a cutting or too long a bridge.
pub(super) fn fit_heights(
    square: &Square,
    line: &[DVec2],
    start_heights: &[f32],
    gate: DVec3,
    max_grade: f32,
) -> Option<(Vec<DVec3>, Vec<BridgeSpan>)> {
    let (ground, water) = sample_ground_and_water(square.world, line);
    let bridges = bridge_spans(&water)?;
    let is_buildable = |BridgeSpan { points, .. }: &BridgeSpan| {
        points.end < water.len() && points.len() as f32 * POINT_SPACING <= MAX_BRIDGE_LENGTH
    };
    if !bridges.iter().all(is_buildable) {
        return None;
    }

    let mut lowest = lowest_dry_heights(&ground, &water, &bridges);
    let mut highest = vec![f32::MAX; line.len()];
    // The last two points are level, so that the road's halves meet without a crest.
    let gate_pins = [1, 2].map(|back| (line.len() - back, gate.y as f32));
    for (at, height) in start_heights.iter().copied().enumerate().chain(gate_pins) {
        let slack = if at == 0 || at == line.len() - 1 { 0.0 } else { PIN_SLACK };
        lowest[at] = lowest[at].max(height - slack);
        highest[at] = height + slack;
    }

    let max_rises: Vec<_> =
        line.windows(2).map(|ends| max_grade * ends[0].distance(ends[1]) as f32).collect();
    let lowest = upper_envelope(&lowest, &max_rises);
    let highest = lower_envelope(&highest, &max_rises);
    let mut beds = balance_cut_and_fill(&ground, &lowest, &max_rises);
    smooth_within(&mut beds, &lowest, &highest);

    let is_buildable = (0..line.len()).all(|at| {
        let limits_agree = lowest[at] <= highest[at] + 1e-3;
        limits_agree && (needs_bridge(&water[at]) || (beds[at] - ground[at]).abs() < MAX_CUT)
    });
    let mut points: Vec<_> =
        line.iter().zip(beds).map(|(&point, bed)| at_height(point, bed)).collect();
    *points.last_mut()? = gate;
    is_buildable.then_some((points, bridges))
}

/// As [`fit_heights`], for a road that must keep to `line`, given the ground and the water at each point.
/// It is steeper than `max_grade` where the land leaves no choice, and stops short of water at either end.
/// `None` if that leaves no road.
pub(super) fn force_heights(
    line: &[DVec2],
    land: &[(f32, Water)],
    max_grade: f32,
) -> Option<(Vec<DVec3>, Vec<BridgeSpan>)> {
    /// In metres. Banks are too narrow to meet the land from further off.
    const MAX_FORCED_CUT: f32 = 5.0;
    const MAX_FORCED_GRADE: f32 = 1.0;
    let is_landing = |run: &[(f32, Water)]| !run.iter().any(|(_, water)| needs_bridge(water));
    let start = land.windows(ABUTMENT_POINTS).position(is_landing)?;
    let end = land.windows(ABUTMENT_POINTS).rposition(is_landing)? + ABUTMENT_POINTS;
    let line = &line[start..end];
    let (ground, water): (Vec<_>, Vec<_>) = land[start..end].iter().copied().unzip();
    let bridges = bridge_spans(&water)?;

    let above_water = lowest_dry_heights(&ground, &water, &bridges);
    let graded = |grade: f32| {
        let max_rises: Vec<_> =
            line.windows(2).map(|ends| grade * ends[0].distance(ends[1]) as f32).collect();
        let dry = upper_envelope(&above_water, &max_rises);
        (balance_cut_and_fill(&ground, &dry, &max_rises), dry)
    };
    let keeps_to_ground = |beds: &[f32]| {
        (0..line.len())
            .all(|at| needs_bridge(&water[at]) || (beds[at] - ground[at]).abs() < MAX_FORCED_CUT)
    };
    // The gentlest grade that the land allows.
    let mut grade = max_grade;
    while grade < MAX_FORCED_GRADE && !keeps_to_ground(&graded(grade).0) {
        grade = 1.2 * grade + 0.01;
    }
    let (mut beds, dry) = graded(grade);
    // It starts and ends on the ground.
    let slack = |at: usize| MAX_FORCED_CUT.min(0.4 * at.min(line.len() - 1 - at) as f32);
    let mut highest: Vec<_> = (0..line.len()).map(|at| ground[at] + slack(at)).collect();
    let mut lowest: Vec<_> =
        (0..line.len()).map(|at| dry[at].clamp(ground[at] - slack(at), highest[at])).collect();
    for BridgeSpan { points, .. } in &bridges {
        let banks = highest[points.start].max(highest[points.end - 1]);
        for at in points.clone() {
            lowest[at] = lowest[at].max(above_water[at]);
            highest[at] = banks.max(lowest[at]);
        }
    }
    smooth_within(&mut beds, &lowest, &highest);
    let points = line.iter().zip(beds).map(|(&point, bed)| at_height(point, bed)).collect();
    Some((points, bridges.into_iter().flat_map(split_if_long).collect()))
}

/// As [`fit_heights`], for a leg of a network, which is always built. It is steeper than `max_grade` where
/// the land leaves no choice. Each of its `ends` is a height, and the count of points that are level at it.
/// Streams are forded if they are at most `ford_depth` metres deep.
pub(super) fn fit_leg(
    line: &[DVec2],
    (ground, mut water): (Vec<f32>, Vec<Water>),
    ends: [(f32, usize); 2],
    max_grade: f32,
    ford_depth: f32,
) -> (Vec<DVec3>, Vec<BridgeSpan>) {
    /// In metres: the deepest cutting before a steeper grade is tried, and how far the limits may cross.
    const USUAL_CUT: f32 = 6.5;
    const LIMIT_SLACK: f32 = 0.25;
    let last = line.len() - 1;
    let mut highest = vec![f32::MAX; line.len()];
    for at in fords(&ground, &water, ford_depth) {
        highest[at] = water[at].level.max(ground[at]);
        water[at].depth = f32::MIN;
    }
    // No bridge has room at an end.
    for at in (0..=last).filter(|&at| at.min(last - at) < ABUTMENT_POINTS) {
        water[at].depth = water[at].depth.min(-FREEBOARD);
    }
    let bridges = bridge_spans(&water).unwrap_or_default();
    let mut lowest = lowest_dry_heights(&ground, &water, &bridges);
    let [(start, level_at_start), (end, level_at_end)] = ends;
    let most_level = line.len().div_ceil(3);
    let start_pins = (0..level_at_start.min(most_level)).map(|at| (at, start));
    let end_pins = (0..level_at_end.min(most_level)).map(|back| (last - back, end));
    for (at, height) in start_pins.chain(end_pins) {
        lowest[at] = height;
        highest[at] = height;
    }

    let mut grade = max_grade;
    let beds = loop {
        let max_rises: Vec<_> =
            line.windows(2).map(|ends| grade * ends[0].distance(ends[1]) as f32).collect();
        let lowest = upper_envelope(&lowest, &max_rises);
        let highest = lower_envelope(&highest, &max_rises);
        let mut beds = balance_cut_and_fill(&ground, &lowest, &max_rises);
        smooth_within(&mut beds, &lowest, &highest);
        let is_sound = (0..=last).all(|at| {
            lowest[at] <= highest[at] + LIMIT_SLACK
                && (needs_bridge(&water[at]) || (beds[at] - ground[at]).abs() < USUAL_CUT)
        });
        if is_sound || grade > 1.0 {
            break beds;
        }
        grade = 1.15 * grade + 0.01;
    };
    let mut points: Vec<_> =
        line.iter().zip(beds).map(|(&point, bed)| at_height(point, bed)).collect();
    points[0].y = start.into();
    points[last].y = end.into();
    (points, bridges.into_iter().flat_map(split_if_long).collect())
}

/// The indices of the points that lie in narrow, shallow water between low banks.
fn fords(ground: &[f32], water: &[Water], max_depth: f32) -> Vec<usize> {
    const MAX_POINTS: usize = 4;
    /// The most that the ground two points from the water stands above it, in metres.
    const MAX_BANK: f32 = 1.6;
    let indices: Vec<_> = (0..water.len()).collect();
    let runs = indices.chunk_by(|&a, &b| needs_bridge(&water[a]) == needs_bridge(&water[b]));
    let is_ford = |run: &&[usize]| {
        let banks = [run[0].saturating_sub(2), (run[run.len() - 1] + 2).min(water.len() - 1)];
        run.len() <= MAX_POINTS
            && run.iter().all(|&at| needs_bridge(&water[at]) && water[at].depth < max_depth)
            && banks.iter().all(|&bank| ground[bank] - water[run[0]].level < MAX_BANK)
    };
    runs.filter(is_ford).flatten().copied().collect()
}

/// A span as bridges that join end to end, none of which is too long.
fn split_if_long(
    BridgeSpan { points, water_level }: BridgeSpan,
) -> impl Iterator<Item = BridgeSpan> {
    let steps = points.len() - 1;
    let count = steps.div_ceil((0.9 * MAX_BRIDGE_LENGTH / POINT_SPACING) as usize);
    let joint = move |index: usize| points.start + steps * index / count;
    (0..count)
        .map(move |index| BridgeSpan { points: joint(index)..joint(index + 1) + 1, water_level })
}

/// The natural ground height and the water at each point of a line.
pub(super) fn sample_ground_and_water(world: &World, line: &[DVec2]) -> (Vec<f32>, Vec<Water>) {
    let samples = line.chunks(POINTS_PER_GRID).flat_map(|points| {
        let grid = Grid::through(points);
        let land = world.sample_natural(&grid);
        let indices = points.iter().map(move |&point| grid.index_of(point));
        indices.map(move |at| (land.heights[at], land.water[at]))
    });
    samples.unzip()
}

fn needs_bridge(water: &Water) -> bool {
    water.depth > -FREEBOARD
}

/// The runs of points that need a bridge, given the water at each point. `None` if one would run off
/// the start of the line.
fn bridge_spans(water: &[Water]) -> Option<Vec<BridgeSpan>> {
    let mut spans: Vec<BridgeSpan> = Vec::new();
    for (at, water) in water.iter().enumerate().filter(|(_, water)| needs_bridge(water)) {
        let points = at.checked_sub(ABUTMENT_POINTS)?..at + ABUTMENT_POINTS + 1;
        match spans.last_mut() {
            Some(span) if points.start <= span.points.end => {
                span.points.end = points.end;
                span.water_level = span.water_level.max(water.level);
            }
            _ => spans.push(BridgeSpan { points, water_level: water.level }),
        }
    }
    Some(spans)
}

/// The least height at each point that keeps the road above nearby water, and gives bridges their
/// headroom. Far from water there is no limit.
fn lowest_dry_heights(ground: &[f32], water: &[Water], bridges: &[BridgeSpan]) -> Vec<f32> {
    let lowest_at = |(&ground, water): (&f32, &Water)| {
        let is_near_water = water.depth > -8.0;
        if is_near_water { (water.level + 0.6).min(ground + 0.3) } else { f32::MIN }
    };
    let mut lowest: Vec<_> = ground.iter().zip(water).map(lowest_at).collect();
    for BridgeSpan { points, water_level } in bridges {
        // A longer bridge arches higher.
        let headroom = (1.2 + 0.04 * POINT_SPACING * points.len() as f32).min(3.8);
        let over_water = points.start + ABUTMENT_POINTS..points.end - ABUTMENT_POINTS;
        lowest[over_water].fill(water_level + headroom);
    }
    lowest
}

/// The profile halfway between one that only fills and one that only cuts, both within `max_rises`.
fn balance_cut_and_fill(ground: &[f32], lowest: &[f32], max_rises: &[f32]) -> Vec<f32> {
    let target: Vec<_> = ground.iter().zip(lowest).map(|(ground, low)| ground.max(*low)).collect();
    let all_fill = upper_envelope(&target, max_rises);
    let all_cut = lower_envelope(&target, max_rises);
    all_fill.into_iter().zip(all_cut).map(|(fill, cut)| fill.midpoint(cut)).collect()
}

/// Blurs heights with a 1-2-1 kernel, keeping each between its `lowest` and `highest`.
fn smooth_within(heights: &mut [f32], lowest: &[f32], highest: &[f32]) {
    for _ in 0..SMOOTHING_PASSES {
        let before = heights.to_vec();
        for (at, height) in heights.iter_mut().enumerate() {
            let neighbours = before[at.saturating_sub(1)] + before[(at + 1).min(before.len() - 1)];
            *height = (0.5 * before[at] + 0.25 * neighbours).max(lowest[at]).min(highest[at]);
        }
    }
}

/// The lowest profile that is nowhere below `heights`, and changes from each point to the next by no
/// more than `max_rises`.
fn upper_envelope(heights: &[f32], max_rises: &[f32]) -> Vec<f32> {
    let mut envelope = heights.to_vec();
    for (at, rise) in max_rises.iter().enumerate() {
        envelope[at + 1] = envelope[at + 1].max(envelope[at] - rise);
    }
    for (at, rise) in max_rises.iter().enumerate().rev() {
        envelope[at] = envelope[at].max(envelope[at + 1] - rise);
    }
    envelope
}

/// The highest profile that is nowhere above `heights`, and changes from each point to the next by no
/// more than `max_rises`.
pub(in crate::world) fn lower_envelope(heights: &[f32], max_rises: &[f32]) -> Vec<f32> {
    let negated = |heights: &[f32]| heights.iter().map(|height| -height).collect::<Vec<_>>();
    negated(&upper_envelope(&negated(heights), max_rises))
}
