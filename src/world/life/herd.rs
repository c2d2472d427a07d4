//! A herd: animals of one kind that keep together, feed, rest and flee within their territory.

use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};

use super::{
    Activity, Actor, Body, Moment, flight,
    habits::{Habits, Medium},
    obstacles::Territory,
    roll,
};
use crate::{
    noise::{Seed, curve::lerp},
    recipe::{Animal, AnimalRule, Span},
};

/// How long a herd runs on after a fright, in seconds.
const ALARM_SECONDS: f32 = 2.5;
/// It watches a visitor from this many times its flight distance.
const WATCH_FACTOR: f32 = 1.7;
/// The angles, in radians, by which an animal tries to get round what is in its way.
const DETOURS: [f32; 10] = [0.0, 0.45, -0.45, 0.9, -0.9, 1.5, -1.5, 2.2, -2.2, 3.1];

pub(crate) struct Herd {
    pub home: DVec3,
    pub actors: Vec<Actor>,
    minds: Vec<Mind>,
    rule: AnimalRule,
    habits: Habits,
    /// Birds that fly above everything have none.
    territory: Option<Territory>,
    /// The spot that the herd gathers round, which drifts.
    focus: DVec2,
    /// The seconds left of its fright, and until the focus moves.
    alarm: f32,
    focus_timer: f32,
    /// The seconds that it has been simulated for, if it has been at all.
    age: Option<f64>,
    seed: Seed,
    dice: Seed,
}

/// What one animal means to do.
#[derive(Clone, Copy, Default)]
struct Mind {
    target: Option<DVec2>,
    /// The seconds until it thinks again.
    timer: f32,
}

impl Herd {
    /// A herd of the rule at `index`, spread out around its home.
    pub(super) fn new(
        index: usize,
        rule: &AnimalRule,
        home: DVec3,
        territory: Option<Territory>,
        seed: Seed,
    ) -> Self {
        let count = seed.with(2).between(rule.group.0, rule.group.1 + 1.0) as usize;
        let mut herd = Self {
            home,
            actors: Vec::new(),
            minds: Vec::new(),
            rule: rule.clone(),
            habits: Habits::of(rule),
            territory,
            focus: home.xz(),
            alarm: 0.0,
            focus_timer: 30.0,
            age: None,
            seed,
            dice: seed.with(3),
        };
        for member in 0..count as i64 {
            let seed = seed.with(4).with(member);
            let is_young =
                member > 1 && herd.habits.medium == Medium::Ground && seed.with(-2).unit() < 0.2;
            let scale = rule.scale * if is_young { 0.66 } else { seed.with(-3).between(0.9, 1.08) };
            let radius = f64::from(2.0 * herd.habits.radius);
            let spots: Vec<_> = (0..8).filter_map(|_| herd.spot_near_focus(count)).collect();
            let is_free = |spot: &&DVec2| {
                herd.actors.iter().all(|other| other.position.xz().distance(**spot) > radius)
            };
            if let Some(spot) = spots.iter().find(is_free) {
                let position = DVec3::new(spot.x, home.y, spot.y);
                herd.actors.push(Actor::new(
                    Body::Animal(rule.animal, Some(index)),
                    seed,
                    scale,
                    position,
                ));
                herd.minds.push(Mind::default());
            }
        }
        herd
    }

    pub(super) fn sight(&self) -> f32 {
        self.habits.sight
    }

    /// How far from its home it goes, in metres.
    pub(super) fn reach(&self) -> f32 {
        let height =
            if let Medium::HighAir(heights) = self.habits.medium { heights.1 } else { 0.0 };
        self.habits.range + height
    }

    pub(super) fn step(&mut self, moment: &Moment) {
        let is_insect = matches!(self.rule.animal, Animal::Butterfly | Animal::Firefly);
        let is_about = self.rule.is_about_at(moment.hour) && !(is_insect && moment.is_foul);
        let is_first = self.age.is_none();
        let age = self.age.unwrap_or(0.0) + f64::from(moment.seconds);
        self.age = Some(age);
        let is_present =
            is_about || !matches!(self.habits.medium, Medium::LowAir(_) | Medium::HighAir(_));
        for actor in &mut self.actors {
            actor.fade(is_present, if is_first { f32::MAX } else { moment.seconds });
        }
        if self.actors.iter().all(|actor| actor.presence == 0.0) {
            return;
        }
        if let Medium::HighAir(heights) = self.habits.medium {
            for bird in &mut self.actors {
                flight::fly(
                    bird,
                    self.rule.animal,
                    &self.habits,
                    (self.home, heights),
                    self.seed,
                    age,
                );
            }
            return;
        }

        let to_visitor = self.actors.iter().map(|actor| actor.position.distance(moment.visitor));
        let to_visitor = to_visitor.fold(f64::MAX, f64::min) as f32;
        self.alarm = if to_visitor < self.habits.flight_distance {
            ALARM_SECONDS
        } else {
            self.alarm - moment.seconds
        };
        self.drift_focus(moment.seconds);
        let is_watchful = to_visitor < WATCH_FACTOR * self.habits.flight_distance
            && self.habits.medium == Medium::Ground;
        for index in 0..self.actors.len() {
            self.think(index, moment, is_about);
            self.advance(index, moment, is_first);
            let actor = &mut self.actors[index];
            actor.gaze =
                Some(moment.visitor).filter(|_| is_watchful && self.alarm <= 0.0 && index % 3 != 2);
            if let Some(height) = height_in(self.habits.medium, actor, self.home, moment, age) {
                actor.position.y = height.into();
            }
        }
    }

    /// Has the focus follow a fleeing herd, and otherwise wander, with a pull toward home.
    fn drift_focus(&mut self, seconds: f32) {
        self.focus_timer -= seconds;
        if self.alarm > 0.0 {
            self.focus = self.actors[0].position.xz();
        } else if self.focus_timer < 0.0 {
            let is_restless = self.habits.medium != Medium::Ground;
            self.focus_timer =
                roll(&mut self.dice, 20.0, 50.0) * if is_restless { 0.15 } else { 1.0 };
            let wander = self.dice.with(1).jitter() * 0.5 * self.habits.range;
            let next = self.focus.lerp(self.home.xz(), 0.4) + wander.as_dvec2();
            self.focus = if self.can_stand_at(next) { next } else { self.focus };
        }
    }

    /// A random spot in the room that a herd of `count` takes up, if that is in the territory.
    fn spot_near_focus(&mut self, count: usize) -> Option<DVec2> {
        let spread = self.habits.spacing * (count as f32).sqrt() * roll(&mut self.dice, 0.6, 1.2);
        Some(self.focus + (self.dice.with(1).jitter() * spread).as_dvec2())
            .filter(|&spot| self.can_stand_at(spot))
    }

    fn can_stand_at(&self, position: DVec2) -> bool {
        self.territory.as_ref().is_none_or(|territory| territory.contains(position))
    }

    /// Chooses what one animal does next, if it is time to.
    fn think(&mut self, index: usize, moment: &Moment, is_about: bool) {
        let Actor { position, .. } = self.actors[index];
        if self.alarm > 0.0 {
            let away = (position - moment.visitor).xz().normalize_or(DVec2::X);
            let together = (self.focus - position.xz()).clamp_length_max(4.0);
            self.minds[index] =
                Mind { target: Some(position.xz() + 12.0 * away + together), timer: 0.0 };
            self.actors[index].activity = Activity::Idle;
            return;
        }
        let mind = &mut self.minds[index];
        mind.timer -= moment.seconds;
        let has_arrived = mind.target.is_some_and(|target| {
            target.distance(position.xz()) < 0.7 + f64::from(self.habits.radius)
        });
        if mind.timer > 0.0 && !has_arrived {
            return;
        }
        let never_stops = matches!(self.habits.medium, Medium::LowAir(_) | Medium::Underwater);
        let has_strayed = position.xz().distance(self.focus) as f32
            > 2.0 * self.habits.spacing * (self.actors.len() as f32).sqrt();
        let (walks, activity, seconds) = match roll(&mut self.dice, 0.0, 1.0) {
            _ if never_stops => (true, Activity::Idle, 4.0),
            _ if !is_about => (false, Activity::Resting, 20.0),
            choice if choice < 0.27 || (has_strayed && choice < 0.8) => {
                (true, Activity::Idle, 12.0)
            }
            ..0.8 => (false, Activity::Working, 9.0),
            ..0.95 => (false, Activity::Idle, 4.0),
            _ => (false, Activity::Resting, 45.0),
        };
        let target = self.spot_near_focus(self.actors.len()).filter(|_| walks);
        let timer =
            if walks && target.is_none() { 0.0 } else { seconds * roll(&mut self.dice, 0.5, 1.5) };
        self.minds[index] = Mind { target, timer };
        self.actors[index].activity = activity;
    }

    /// Steers one animal toward its target, round obstacles and its fellows, and moves it.
    fn advance(&mut self, index: usize, moment: &Moment, is_first: bool) {
        let Habits { speeds, radius, medium, .. } = self.habits;
        let mut actor = self.actors[index];
        let here = actor.position.xz();
        let pace = speeds[usize::from(self.alarm > 0.0)] * actor.scale.sqrt();
        let look_ahead = radius + 0.7 + 0.45 * actor.speed;
        let is_free = |direction: Vec2, distance: f32| {
            let steps = distance.ceil().max(1.0);
            let bumps = |(other, fellow): (usize, &Actor)| {
                let offset = (fellow.position.xz() - here).as_vec2();
                let nearest = direction * offset.dot(direction).clamp(0.0, distance);
                other != index
                    && offset.dot(direction) > 0.0
                    && offset.distance(nearest) < 1.1 * radius
            };
            (1..=steps as usize).all(|step| {
                self.can_stand_at(here + (direction * distance * step as f32 / steps).as_dvec2())
            }) && !self.actors.iter().enumerate().any(bumps)
        };

        let mut wanted_speed = 0.0;
        if let Some(target) = self.minds[index].target {
            let direct = (target - here).as_vec2().normalize_or(Vec2::X);
            // It goes round on the side that it is already turned to.
            let side = direct.perp_dot(actor.forward()).signum();
            let mut detours =
                DETOURS.into_iter().map(|angle| Vec2::from_angle(side * angle).rotate(direct));
            if let Some(direction) = detours.find(|&direction| is_free(direction, look_ahead)) {
                let turn_rate =
                    if medium == Medium::Ground { 1.4 + 0.35 * pace } else { 2.5 + 0.5 * pace };
                let left = actor.turn_toward(
                    direction,
                    if is_first { f32::MAX } else { turn_rate * moment.seconds },
                );
                wanted_speed = pace * lerp(1.0, 0.3, (left / 1.5).min(1.0));
            }
        }
        let easing = if is_first { 1.0 } else { (3.5 * moment.seconds).min(1.0) };
        actor.speed = lerp(actor.speed, wanted_speed, easing);
        let distance = actor.speed * moment.seconds;
        let next = here + (actor.forward() * distance).as_dvec2();
        if distance > 0.0
            && self.can_stand_at(next)
            && is_free(actor.forward(), distance + 0.6 * radius)
        {
            actor.position = DVec3::new(next.x, actor.position.y, next.y);
        } else if distance > 0.0 {
            actor.speed = 0.0;
        }
        self.actors[index] = actor;
    }
}

/// The height at which an animal of a medium is, `age` seconds into its herd's life, if the ground is known.
fn height_in(medium: Medium, actor: &Actor, home: DVec3, moment: &Moment, age: f64) -> Option<f32> {
    let wave = |hertz: f64| {
        (std::f64::consts::TAU * (hertz * age + f64::from(actor.seed.with(6).unit()))).sin() as f32
    };
    let own = actor.seed.with(7).unit();
    let ground = (moment.ground)(actor.position.xz())?;
    Some(match medium {
        Medium::Ground | Medium::HighAir(_) => ground,
        Medium::Surface => home.y as f32,
        Medium::Underwater => (home.y as f32 - 0.2 - 0.9 * own).max(ground + 0.2),
        Medium::LowAir(Span(low, high)) => {
            ground + lerp(low, high, 0.3 + 0.4 * own + 0.25 * wave(0.17) + 0.05 * wave(1.3))
        }
    })
}
