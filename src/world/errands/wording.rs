//! The words in which villagers give directions, tell of sights, and ask errands.

use std::f64::consts::TAU;

use glam::{DVec2, Vec3Swizzles};

use super::{Errand, Task};
use crate::world::locations::Place;

/// A distance in round figures, such as "350 m" or "1.2 km".
pub(crate) fn distance(metres: f64) -> String {
    if metres < 995.0 {
        format!("{:.0} m", (metres / 10.0).round() * 10.0)
    } else {
        format!("{:.1} km", metres / 1000.0)
    }
}

/// How far and which way, such as "1.2 km north-east".
pub(crate) fn directions(from: DVec2, to: DVec2) -> String {
    format!("{} {}", distance(from.distance(to)), compass_point(to - from))
}

/// What a kind of place is called.
pub(crate) fn noun(kind: &str) -> &str {
    if kind == "circle" { "stone circle" } else { kind }
}

/// The nearest of the eight points of the compass to an offset along X and Z.
pub(crate) fn compass_point(offset: DVec2) -> &'static str {
    const POINTS: [&str; 8] =
        ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
    let octant = (8.0 * libm::atan2(offset.x, -offset.y) / TAU).round().rem_euclid(8.0);
    POINTS[octant as usize]
}

/// What a villager who stands at `here` says of a sight.
pub(crate) fn rumour(sight: &Place, here: DVec2) -> String {
    let Place { name, kind, position, .. } = sight;
    let way = directions(here, position.xz());
    match kind.as_str() {
        "peak" => format!(
            "The highest thing hereabouts is {name}, {way} of here. It stands {:.0} m above the sea, and from the top you can map the whole country.",
            position.y
        ),
        "waterfall" => format!(
            "Go {way}, and you will hear {name}. The water drops {:.0} m there.",
            2.0 * sight.radius
        ),
        "cave" => format!(
            "There is a cave {way} of here, called {name}. Something shines at the bottom of it."
        ),
        "town" => format!("The market is at {name}, {way} of here."),
        "circle" => format!("There is a ring of old stones {way} of here. We call it {name}."),
        _ => format!("There is a {kind} {way} of here, called {name}."),
    }
}

impl Errand {
    /// How a villager who stands at `here` asks for it.
    pub fn request(&self, here: DVec2) -> String {
        let name = &self.goal.name;
        let way = directions(here, self.goal.position());
        let pass = if self.crosses_pass { ", over the pass" } else { "" };
        match self.task {
            Task::Letter => format!(
                "Would you carry a letter to {name}? It lies {way} of here{pass}. Anyone there will take it."
            ),
            Task::Crystal => format!(
                "Crystals grow in the deepest chamber of {name}, {way} of here{pass}. Would you bring me one?"
            ),
            Task::Spring => format!(
                "A spring {way} of here{pass} is a source of the {name}. Would you see that it still runs?"
            ),
            Task::Summit => format!(
                "No one has stood on {name} this year. It is {way} of here. Would you climb it for us?"
            ),
        }
    }

    /// What is to be done, in a few words.
    pub fn summary(&self) -> String {
        let name = &self.goal.name;
        match self.task {
            Task::Letter => format!("Carry a letter to {name}"),
            Task::Crystal => format!("Bring a crystal from {name} to {}", self.giver.name),
            Task::Spring => format!("Find a source of the {name}"),
            Task::Summit => format!("Climb {name}"),
        }
    }
}
