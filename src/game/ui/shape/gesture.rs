//! Turns presses and drags on the ground into changes to a list of edits.

use bevy::math::DVec2;

use crate::recipe::{
    Edit,
    edits::{EditKind, LINE_SPACING, MAX_POINTS_PER_EDIT, MAX_STROKE_RADII},
};

/// A stroke gains a point whenever the brush has moved this share of its radius.
const STROKE_STEP: f32 = 0.4;

/// One point of a line: the index of its edit, and its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Handle {
    pub edit: usize,
    pub point: usize,
}

/// What the pointer is in the middle of. Each method returns whether it has changed the edits.
#[derive(Default)]
pub(super) struct Gesture {
    /// What moves with the pointer while its button is down.
    held: Option<Held>,
    /// The line that the next click adds a point to.
    line: Option<Line>,
}

#[derive(Clone, Copy)]
enum Held {
    /// That of the last edit.
    Stroke,
    Handle(Handle),
    /// The first point of a line, from which a drag draws the second.
    LineStart,
}

enum Line {
    /// It has one point, and is not yet an edit.
    Started(EditKind),
    /// The index of its edit.
    Drawn(usize),
}

impl Gesture {
    /// Starts a stroke, places a stamp, or adds a point to a line. `kind` is the tool's edit at that spot.
    pub fn press(&mut self, edits: &mut Vec<Edit>, mut kind: EditKind) -> bool {
        if kind.through().is_none() {
            self.held = kind.stroke_mut().map(|_| Held::Stroke);
            edits.push(Edit::new(kind));
            return true;
        }
        if self.last_point(edits).is_none() {
            self.line = Some(Line::Started(kind));
            self.held = Some(Held::LineStart);
            return false;
        }
        self.extend_line(edits, kind.points()[0])
    }

    pub fn grab(&mut self, handle: Handle) {
        self.held = Some(Held::Handle(handle));
    }

    pub fn drag(&mut self, edits: &mut Vec<Edit>, to: DVec2) -> bool {
        match self.held {
            Some(Held::Stroke) => extend_stroke(edits, to),
            Some(Held::LineStart) => self.extend_line(edits, to),
            Some(Held::Handle(Handle { edit, point })) => {
                let through = edits.get_mut(edit).and_then(|edit| edit.kind_mut().through_mut());
                let Some(through) = through.filter(|through| point < through.len()) else {
                    return false;
                };
                let is_crowded = |other: usize| {
                    other != point && DVec2::from(through[other]).distance(to) < LINE_SPACING
                };
                if (0..through.len()).any(is_crowded) {
                    return false;
                }
                std::mem::replace(&mut through[point], to.into()) != to.into()
            }
            None => false,
        }
    }

    /// Returns whether anything was held.
    pub fn release(&mut self) -> bool {
        self.held.take().is_some()
    }

    pub fn is_held(&self) -> bool {
        self.held.is_some()
    }

    /// The last point of the line that is being drawn, unless that has been undone.
    pub fn last_point(&self, edits: &[Edit]) -> Option<DVec2> {
        let kind = match self.line.as_ref()? {
            Line::Started(kind) => kind,
            Line::Drawn(index) => edits.last().filter(|_| index + 1 == edits.len())?.kind(),
        };
        kind.through()?.last().map(|&point| point.into())
    }

    /// Adds a point to the line that is being drawn, and holds it.
    fn extend_line(&mut self, edits: &mut Vec<Edit>, to: DVec2) -> bool {
        if self.last_point(edits).is_none_or(|last| last.distance(to) < LINE_SPACING) {
            return false;
        }
        if let Some(Line::Started(kind)) = self.line.take() {
            edits.push(Edit::new(kind));
        }
        let edit = edits.len() - 1;
        let Some(through) = edits[edit].kind_mut().through_mut() else { return false };
        through.push(to.into());
        self.line = Some(Line::Drawn(edit));
        self.held = Some(Held::Handle(Handle { edit, point: through.len() - 1 }));
        true
    }
}

/// Takes the last edit's stroke on to a position, if that is far enough. A stroke that would pass its
/// limits goes on as a new edit.
fn extend_stroke(edits: &mut Vec<Edit>, to: DVec2) -> bool {
    let Some(edit) = edits.last_mut() else { return false };
    let (points, radius) = (edit.kind().points(), edit.kind().radius().unwrap_or_default());
    if points[points.len() - 1].distance(to) < f64::from(STROKE_STEP * radius) {
        return false;
    }
    let offset = ((to - points[0]) * 10.0).round().as_vec2() / 10.0;
    let is_too_far =
        edit.kind().lattice().is_some() && offset.length() > 0.99 * MAX_STROKE_RADII * radius;
    if is_too_far || points.len() == MAX_POINTS_PER_EDIT {
        let next = edit.kind().restarted_at(to.into());
        edits.push(Edit::new(next));
    } else if let Some(stroke) = edit.kind_mut().stroke_mut() {
        stroke.push(offset.into());
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Recipe, recipe::edits::check_edits};

    fn kind(ron: &str) -> EditKind {
        ron.parse::<Edit>().unwrap().kind().clone()
    }

    #[test]
    fn a_long_drag_is_a_few_edits_within_their_limits() {
        for (brush, count) in
            [("Clear(at: (0, 0), radius: 10)", 1), ("Smooth(at: (0, 0), radius: 10)", 5)]
        {
            let (mut gesture, mut edits) = (Gesture::default(), Vec::new());
            gesture.press(&mut edits, kind(brush));
            for step in 0..3000 {
                gesture.drag(&mut edits, DVec2::new(0.1 * f64::from(step), 0.0));
            }
            let points: usize = edits.iter().map(|edit| edit.kind().points().len()).sum();
            assert!(edits.len() == count && points <= 76, "{edits:?}");
            check_edits(&Recipe::default(), &edits).unwrap();
        }
    }

    #[test]
    fn clicks_make_one_line_whose_points_can_be_dragged() {
        let (mut gesture, mut edits) = (Gesture::default(), Vec::new());
        for x in [0, 0, 50, 90] {
            gesture.press(&mut edits, kind(&format!("Road(through: [({x}, 0)])")));
            gesture.release();
        }
        gesture.grab(Handle { edit: 0, point: 1 });
        gesture.drag(&mut edits, DVec2::new(50.0, 20.0));
        assert_eq!(edits, [Edit::new(kind("Road(through: [(0, 0), (50, 20), (90, 0)])"))]);
        // As after an undo.
        edits.clear();
        assert!(!gesture.press(&mut edits, kind("Road(through: [(7, 7)])")));
    }
}
