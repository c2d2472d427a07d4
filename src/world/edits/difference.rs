//! Compares two lists of edits, to find what must be made again.

use std::sync::Arc;

use super::PlacedEdit;
use crate::noise::Bounds;

/// Beyond this many boxes, one that holds them all is quicker to test against.
const MAX_BOXES: usize = 1024;

/// The parts of the plane in which two versions of the land may differ.
#[derive(Default)]
pub(crate) struct EditedArea {
    /// Each with the coarsest [`Grid::detail`](crate::noise::Grid::detail) that shows the difference.
    boxes: Vec<(Bounds, f64)>,
}

pub(super) struct Difference {
    pub area: EditedArea,
    /// The indices in the new list of edits that are in both, but were planned on land that has changed.
    pub outdated_plans: Vec<usize>,
}

impl EditedArea {
    #[cfg_attr(not(feature = "terrain"), allow(dead_code))]
    pub fn is_empty(&self) -> bool {
        self.boxes.is_empty()
    }

    /// Whether a sample within `bounds` may differ, on a grid of this detail.
    pub fn touches(&self, bounds: Bounds, detail: f64) -> bool {
        self.boxes.iter().any(|&(edited, coarsest)| detail <= coarsest && edited.overlaps(bounds))
    }

    /// Adds an edit's parts from the one at `first` on.
    fn add(&mut self, placed: &PlacedEdit, first: usize) {
        self.boxes
            .extend(placed.parts.iter().skip(first).map(|&part| (part, placed.coarsest_detail)));
        if self.boxes.len() > MAX_BOXES {
            let corners = self.boxes.iter().flat_map(|(bounds, _)| [bounds.min, bounds.max]);
            self.boxes = vec![(Bounds::enclosing(corners), f64::MAX)];
        }
    }
}

pub(super) fn between(old: &[Arc<PlacedEdit>], new: &[Arc<PlacedEdit>]) -> Difference {
    let (prefix, suffix) = common_ends(old, new, |old, new| {
        old.edit == new.edit && old.fingerprint() == new.fingerprint()
    });
    let changed = [old, new].map(|list| &list[prefix..list.len() - suffix]);
    // Of a stroke that has only grown or shrunk, the start stays as it was.
    let unchanged_parts = match changed {
        [[old], [new]]
            if new.land_read().is_empty() && old.edit.kind().is_same_brush(new.edit.kind()) =>
        {
            common_ends(&old.path, &new.path, PartialEq::eq).0.saturating_sub(1)
        }
        _ => 0,
    };
    let mut area = EditedArea::default();
    for placed in changed.into_iter().flatten() {
        area.add(placed, unchanged_parts);
    }
    let mut outdated_plans = Vec::new();
    for (index, placed) in new.iter().enumerate().skip(new.len() - suffix) {
        if placed.land_read().into_iter().any(|bounds| area.touches(bounds, 0.0)) {
            area.add(placed, 0);
            outdated_plans.push(index);
        }
    }
    Difference { area, outdated_plans }
}

/// How many items two lists share at their start, and how many of the rest at their end.
pub(super) fn common_ends<A, B>(
    a: &[A],
    b: &[B],
    is_same: impl Fn(&A, &B) -> bool,
) -> (usize, usize) {
    let prefix = a.iter().zip(b).take_while(|(a, b)| is_same(a, b)).count();
    let from_end = a[prefix..].iter().rev().zip(b[prefix..].iter().rev());
    (prefix, from_end.take_while(|(a, b)| is_same(a, b)).count())
}
