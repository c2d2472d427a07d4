//! Traces the rivers and lakes of one region into a [`Basin`], largest first.
//!
//! A river runs until it meets the sea, or water traced before it. It takes its level from there and
//! rises upstream, so no two rivers cross and none climbs.

use glam::DVec2;

use super::{
    basin::{Basin, Stretch},
    course::{CoursePoint, course_points},
    draft::RiverDraft,
    lake::{BACKWATER_DISTANCE, Lake},
    network::{OPEN_SEA_HEIGHT, ValleyNetwork},
    river::{POINT_SPACING, River, RiverPointId},
};
use crate::{noise::Bounds, recipe::Recipe};

/// Rivers whose banks come this close, in metres, merge.
const CONFLUENCE_DISTANCE: f64 = 22.0;
/// A lake keeps this many metres from other water.
const LAKE_CLEARANCE: f64 = 2.0 * BACKWATER_DISTANCE + 40.0;
/// The lowest level of a lake, in metres above the sea.
const MIN_LAKE_LEVEL: f32 = 1.0;
/// How many of a river's last points are covered by the lake that ends it, if it reaches no other water.
const TERMINAL_LAKE_POINTS: usize = 120;
/// The radius of that lake, in metres.
const TERMINAL_LAKE_RADIUS: f32 = 600.0;

impl Basin {
    /// Lays a river, with its lakes, along each stem of a network.
    pub(super) fn trace(recipe: &Recipe, network: &ValleyNetwork) -> Self {
        let mut basin = Self::default();
        for stem in network.stems() {
            let course = course_points(network, &recipe.rivers, &stem);
            let mut draft = basin.follow_to_water(course, network);
            if draft.course.len() < 2 {
                continue;
            }
            let lakes =
                if recipe.rivers.enabled { basin.place_lakes(&draft, network) } else { Vec::new() };
            draft.flats.extend(lakes.iter().map(|lake| lake.backwater(&draft.course)));
            basin.add_river(draft, lakes);
        }
        basin
    }

    /// Drafts a river along `course`, until it meets the sea, a lake or another river.
    fn follow_to_water(
        &self,
        course: impl Iterator<Item = CoursePoint>,
        network: &ValleyNetwork,
    ) -> RiverDraft {
        /// The water within this many metres is looked up at once, and again when the river leaves it.
        const LOOKUP_RADIUS: f64 = 500.0;
        let mut draft = RiverDraft::default();
        let mut lookup_centre = DVec2::INFINITY;
        let mut stretches = Vec::new();
        let mut lakes = Vec::new();
        for here in course {
            let position = here.point.position;
            let merge_distance = CONFLUENCE_DISTANCE + f64::from(here.point.half_width);
            if lookup_centre.distance(position) + merge_distance > LOOKUP_RADIUS {
                lookup_centre = position;
                let river_bounds = Bounds::around(position, LOOKUP_RADIUS);
                let lake_bounds = river_bounds.grown(BACKWATER_DISTANCE);
                stretches = self.stretches_overlapping(river_bounds).collect();
                lakes =
                    self.lakes.iter().filter(|lake| lake.bounds.overlaps(lake_bounds)).collect();
            }
            draft.push(here);
            draft.ends_in_sea = here.ground < OPEN_SEA_HEIGHT || network.nodes[here.node].is_sea;
            draft.confluence = lakes
                .iter()
                .find_map(|lake| lake.inlet(position))
                .or_else(|| self.nearest_bank(position, merge_distance, &stretches));
            if let Some(confluence) = draft.confluence {
                draft.extend_to(self.point(confluence).position);
            }
            if draft.confluence.is_some() || draft.ends_in_sea {
                break;
            }
        }
        draft
    }

    /// The point of `stretches` whose bank is nearest to `position`, if it is within `reach` metres.
    fn nearest_bank(
        &self,
        position: DVec2,
        reach: f64,
        stretches: &[&Stretch],
    ) -> Option<RiverPointId> {
        let close = stretches.iter().filter(|stretch| stretch.bounds.distance_to(position) < reach);
        let ids = close.flat_map(|stretch| {
            stretch.points.clone().map(|point| RiverPointId { river: stretch.river, point })
        });
        let gaps = ids.map(|id| {
            let point = self.point(id);
            (id, point.position.distance(position) - f64::from(point.half_width))
        });
        gaps.filter(|&(_, gap)| gap < reach).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(id, _)| id)
    }

    /// Chooses the lakes of the next river: some at the nodes that it passes, and one at its end if it
    /// has found no other water. Their levels are not yet set.
    fn place_lakes(&self, draft: &RiverDraft, network: &ValleyNetwork) -> Vec<Lake> {
        let course = &draft.course;
        let river = self.rivers.len();
        let mut lakes = Vec::new();
        if draft.confluence.is_none() && !draft.ends_in_sea {
            let span = course.len().saturating_sub(TERMINAL_LAKE_POINTS)..course.len();
            lakes.push(Lake::along(river, course, span, TERMINAL_LAKE_RADIUS));
        }
        for index in (1..course.len()).filter(|&index| course[index].node != course[index - 1].node)
        {
            if let Some(lake) = propose_lake(network, river, course, index)
                && self.has_room_for(&lake, &lakes)
                // The river must flow on beyond it.
                && lake.backwater(course).end < course.len()
            {
                lakes.push(lake);
            }
        }
        lakes
    }

    /// Whether a lake is [`LAKE_CLEARANCE`] from all water so far, and from the `siblings` on its river.
    fn has_room_for(&self, lake: &Lake, siblings: &[Lake]) -> bool {
        let mut points = self.stretch_points_near(lake.bounds.grown(LAKE_CLEARANCE)).flatten();
        let mut circles = self.lakes.iter().chain(siblings).flat_map(|other| &other.circles);
        !points.any(|point| lake.is_within(LAKE_CLEARANCE, point.position))
            && !circles.any(|circle| lake.is_within(LAKE_CLEARANCE + circle.radius, circle.centre))
    }

    /// Gives a drafted river and its lakes their levels, and adds them. Lakes that lie too low are dropped.
    fn add_river(&mut self, draft: RiverDraft, lakes: Vec<Lake>) {
        let mouth = draft.course[draft.course.len() - 1];
        let mouth_level = match draft.confluence {
            Some(confluence) => self.point(confluence).level,
            None if draft.ends_in_sea => 0.0,
            None => mouth.ceiling.max(MIN_LAKE_LEVEL),
        };
        let points = draft.points_with_levels(mouth_level);
        for lake in lakes {
            let level = points[lake.circles[0].point].level;
            if level >= MIN_LAKE_LEVEL {
                self.lakes.push(Lake { level, ..lake });
            }
        }
        self.widen_downstream(draft.confluence, mouth.point.half_width);
        self.push_river(River { points, confluence: draft.confluence });
    }

    /// Widens all water below a confluence to at least its tributary's `half_width`. A tributary may
    /// meet a valley above the point where that valley's own water starts.
    fn widen_downstream(&mut self, mut confluence: Option<RiverPointId>, half_width: f32) {
        while let Some(RiverPointId { river, point }) = confluence {
            for point in &mut self.rivers[river].points[point..] {
                point.half_width = point.half_width.max(half_width);
            }
            confluence = self.rivers[river].confluence;
        }
    }
}

/// A lake of random size around the point `centre` of a course, if that point's node draws one and it
/// fits on the wet part of the river.
fn propose_lake(
    network: &ValleyNetwork,
    river: usize,
    course: &[CoursePoint],
    centre: usize,
) -> Option<Lake> {
    let node = &network.nodes[course[centre].node];
    let seed = network.lattice.seed.named("lake").at(node.cell);
    let radius = seed.with(1).between(260.0, 560.0) * (0.6 + 0.4 * course[centre].point.calmness);
    let elongation = seed.with(2).between(0.8, 2.0);
    let half_span = (f64::from(radius * elongation) / POINT_SPACING) as usize;

    let is_drawn = seed.unit() < node.lake_chance;
    let fits = node.is_interior && centre > half_span && centre + half_span < course.len();
    (is_drawn && fits && course[centre - half_span].point.half_width > 0.0)
        .then(|| Lake::along(river, course, centre - half_span..centre + half_span, radius))
}
