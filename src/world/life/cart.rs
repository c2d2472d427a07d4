//! A carter, who leads a horse and cart through a settlement from one road to another, and then back.

use glam::{DVec3, Vec3Swizzles};

use super::{
    Actor, Body, Moment, Tool,
    paths::{PathTree, Route},
};
use crate::{noise::Seed, recipe::Animal};

/// In metres a second.
const SPEED: f32 = 1.25;
/// The hours in which a journey may start.
const HOURS: std::ops::Range<f32> = 6.5..17.0;
/// How far behind the horse and to its side the horse, the cart and the carter are, in metres.
const PLACES: [(f32, f32); 3] = [(0.0, 0.0), (2.9, 0.0), (-0.7, 0.85)];
/// It appears and vanishes this many metres from the ends of its route.
const END_MARGIN: f32 = 5.0;
/// The least distance of those ends from the centre, in metres.
const MIN_REACH: f64 = 170.0;

pub(super) struct Carter {
    /// One for each way.
    routes: [Route; 2],
    way: usize,
    /// In metres along its route.
    travelled: f32,
    is_travelling: bool,
}

impl Carter {
    /// The carter and its three actors, unless no two roads lead far enough from the centre.
    pub fn new(tree: &PathTree, seed: Seed) -> Option<(Self, [Actor; 3])> {
        let centre = tree.steps[0].position;
        let outward = |at: usize| (tree.steps[at].position - centre).xz();
        let far: Vec<_> =
            (0..tree.steps.len()).filter(|&at| outward(at).length() > MIN_REACH).collect();
        let first = far[far.len().checked_sub(1 + crate::noise::portable::index(seed, 8))?];
        let opposition = |&at: &usize| outward(at).dot(outward(first));
        let second = far.into_iter().min_by(|a, b| opposition(a).total_cmp(&opposition(b)))?;
        let routes = [[first, second], [second, first]]
            .map(|[from, to]| Route::new(tree.between(from, to, 0.15)));
        let length = routes[0].length();
        let carter = Self {
            routes,
            way: usize::from(seed.with(0).unit() < 0.5),
            travelled: length * seed.with(1).between(0.3, 0.6),
            is_travelling: true,
        };
        let bodies = [Body::Animal(Animal::Horse, None), Body::Cart, Body::Person(Tool::Nothing)];
        (length > 2.0 * MIN_REACH as f32)
            .then(|| (carter, bodies.map(|body| Actor::new(body, seed.with(2), 1.0, DVec3::ZERO))))
    }

    /// Moves its three `actors` on. After a jump in time, they appear or vanish at once.
    pub fn step(&mut self, actors: &mut [Actor], moment: &Moment, has_jumped: bool) {
        let is_day = HOURS.contains(&moment.hour);
        if has_jumped {
            self.is_travelling = is_day;
        }
        if self.travelled > self.routes[self.way].length() - END_MARGIN {
            self.is_travelling = false;
            if actors[0].presence == 0.0 {
                (self.way, self.travelled) = (1 - self.way, END_MARGIN);
            }
        } else {
            self.is_travelling |= is_day;
        }
        let nose = actors[0].position.xz() + (2.0 * actors[0].forward()).as_dvec2();
        let is_blocked = nose.distance(moment.visitor.xz()) < 1.6
            && actors[0].position.distance(moment.visitor) < 5.0;
        let speed = if self.is_travelling && !is_blocked { SPEED } else { 0.0 };
        self.travelled += speed * moment.seconds;
        for (actor, (behind, aside)) in actors.iter_mut().zip(PLACES) {
            let (step, direction) = self.routes[self.way].at(self.travelled - behind, 3.0);
            actor.turn_toward(direction, f32::MAX);
            let offset = (actor.forward().perp() * aside).as_dvec2();
            actor.position = step.position + DVec3::new(offset.x, 0.0, offset.y);
            (actor.speed, actor.is_on_deck) = (speed, step.is_on_deck);
            actor.fade(self.is_travelling, if has_jumped { f32::MAX } else { moment.seconds });
            actor.settle(moment);
        }
    }
}
