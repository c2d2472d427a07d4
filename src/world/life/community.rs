//! The people of one settlement, and their day.

use glam::{DVec3, Vec3Swizzles};

use super::{
    Activity, Actor, Body, Moment, Tool,
    cart::Carter,
    paths::{PathTree, Route, Step},
    roll,
    spots::{Purpose, Spot, Surveyor, is_clear_between},
};
use crate::{
    noise::{Bounds, Seed, portable},
    world::{
        World,
        locations::{Form, Location, SettlementRank, Structure, VILLAGE_STAGE},
    },
};

/// How far away a person can be made out, in metres.
pub(super) const SIGHT: f32 = 220.0;
/// How far beyond a settlement's houses its people know the roads, in metres.
const OUTSKIRTS: f64 = 190.0;
const MAX_RESIDENTS: usize = 72;
/// A change of the clock by more hours than this puts everyone where they then belong.
const JUMP_HOURS: f32 = 0.6;
/// People look at a visitor within this many metres, and stop to face one who is this near.
const NOTICE_DISTANCE: f64 = 8.0;
const GREETING_DISTANCE: f64 = 3.0;

pub(crate) struct Community {
    pub centre: DVec3,
    /// How far from there its people go, in metres.
    pub reach: f32,
    /// Those of the residents, and then three for each carter.
    pub actors: Vec<Actor>,
    residents: Vec<Resident>,
    carters: Vec<Carter>,
    tree: PathTree,
    spots: Vec<Spot>,
    /// The radius of the square, and what stands on it. People cross it straight where they can.
    square: (f64, Vec<Structure>),
    last_hour: Option<f32>,
    dice: Seed,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Each with the spot that they work at.
    Farmer(usize),
    Keeper(usize),
    Villager,
    Child,
}

struct Resident {
    role: Role,
    home: usize,
    /// The spot that they are at or on the way to.
    goal: usize,
    route: Route,
    /// In metres along the route.
    travelled: f32,
    /// The seconds that they will stay at their goal.
    patience: f32,
}

/// The parts of a person's day.
#[derive(Clone, Copy, PartialEq)]
enum Shift {
    Night,
    Work,
    Noon,
    Evening,
}

impl World {
    /// The people of each settlement whose centre lies in `bounds`.
    pub(crate) fn communities_in(&self, bounds: Bounds) -> Vec<Community> {
        let settlements = self
            .locations(bounds)
            .filter(|(stage, own)| *stage == VILLAGE_STAGE && bounds.contains(own.position.xz()));
        settlements.filter_map(|(_, settlement)| Community::new(self, &settlement)).collect()
    }
}

impl Community {
    fn new(world: &World, settlement: &Location) -> Option<Self> {
        let centre = settlement.position;
        let rank = settlement.rank.unwrap_or(SettlementRank::Village);
        let reach = rank.radius() + OUTSKIRTS;
        let roads: Vec<_> = world
            .locations(Bounds::around(centre.xz(), reach))
            .filter(|(stage, _)| world.is_stage_of_ways(*stage))
            .collect();
        let locations: Vec<_> =
            roads.iter().map(|(_, roads)| &**roads).chain([settlement]).collect();
        let tree = PathTree::new(&locations, centre, reach)?;
        let seed = world.recipe().seed.named("people").at(centre.xz().as_i64vec2());
        let houses = settlement.structures.iter().filter(|own| own.form == Form::House).count();
        let count = (2 + houses * 3 / 2).min(MAX_RESIDENTS);
        let spots = Surveyor::survey(world, settlement, &tree, count.div_ceil(3).min(12), seed);
        let with_purpose = |purpose| {
            (0..spots.len()).filter(|&at| spots[at].purpose == purpose).collect::<Vec<_>>()
        };
        let homes = with_purpose(Purpose::Home);
        let keepers = with_purpose(Purpose::Counter).into_iter().map(Role::Keeper);
        let farmers =
            with_purpose(Purpose::Field).into_iter().take(count.div_ceil(3)).map(Role::Farmer);
        let others =
            [Role::Villager, Role::Villager, Role::Child, Role::Villager].into_iter().cycle();

        let (mut residents, mut actors) = (Vec::new(), Vec::new());
        for ((number, role), &home) in
            (0..).zip(keepers.chain(farmers).chain(others).take(count)).zip(homes.iter().cycle())
        {
            let seed = seed.with(3).with(number);
            let tool = match role {
                Role::Farmer(_) => Tool::Hoe,
                Role::Villager if seed.with(-2).unit() < 0.35 => Tool::Bucket,
                _ => Tool::Nothing,
            };
            let scale =
                seed.with(-3).between(0.9, 1.06) * if role == Role::Child { 0.68 } else { 1.0 };
            actors.push(Actor::new(Body::Person(tool), seed, scale, spots[home].position()));
            residents.push(Resident {
                role,
                home,
                goal: home,
                route: Route::default(),
                travelled: 0.0,
                patience: 0.0,
            });
        }
        let (carters, teams): (Vec<_>, Vec<_>) = (0..[0, 1, 1, 2][rank as usize])
            .filter_map(|number| Carter::new(&tree, seed.with(4).with(number)))
            .unzip();
        actors.extend(teams.into_iter().flatten());

        let radius = f64::from(rank.square_radius());
        let on_square = settlement
            .structures
            .iter()
            .filter(|own| f64::from(own.distance_to(centre.xz())) < radius + 1.0);
        let square = (radius, on_square.copied().collect());
        Some(Self {
            centre,
            reach: reach as f32,
            actors,
            residents,
            carters,
            tree,
            spots,
            square,
            last_hour: None,
            dice: seed,
        })
    }

    pub(super) fn step(&mut self, moment: &Moment) {
        let hours_passed = |last: f32| {
            (moment.hour - last).rem_euclid(24.0).min((last - moment.hour).rem_euclid(24.0))
        };
        let last_hour = self.last_hour.replace(moment.hour);
        let has_jumped = last_hour.is_none_or(|last| hours_passed(last) > JUMP_HOURS);
        for index in 0..self.residents.len() {
            if has_jumped {
                self.put_in_place(index, moment.hour);
            } else if last_hour
                .is_some_and(|last| self.shift(index, last) != self.shift(index, moment.hour))
            {
                self.residents[index].patience = 0.0;
            }
            self.advance(index, moment, has_jumped);
        }
        let teams = self.actors[self.residents.len()..].chunks_mut(3);
        for (carter, team) in self.carters.iter_mut().zip(teams) {
            carter.step(team, moment, has_jumped);
        }
    }

    /// The part of the day that it is for one resident. Each keeps their own hours.
    fn shift(&self, index: usize, hour: f32) -> Shift {
        let seed = self.actors[index].seed;
        let role = self.residents[index].role;
        // The fields are a long walk away.
        let head_start = if let Role::Farmer(_) = role { 0.8 } else { 0.0 };
        let rises = seed.with(10).between(6.2, 7.4) - head_start;
        let stops = seed.with(11).between(17.0, 18.0) - head_start;
        let goes_out = role != Role::Child && seed.with(12).unit() < 0.25;
        match hour.rem_euclid(24.0) {
            hour if hour < rises || hour > 22.0 => Shift::Night,
            hour if hour < stops && (11.3..12.8).contains(&hour) => Shift::Noon,
            hour if hour < stops => Shift::Work,
            _ if goes_out || self.keeps_inn(role) => Shift::Evening,
            _ => Shift::Night,
        }
    }

    fn keeps_inn(&self, role: Role) -> bool {
        matches!(role, Role::Keeper(spot) if self.spots[spot].approach.iter().any(|step| step.is_on_deck))
    }

    /// Chooses the spot that a resident goes to next.
    fn choose_goal(&mut self, index: usize, hour: f32) -> usize {
        let Resident { role, home, .. } = self.residents[index];
        let purposes: &[Purpose] = match (self.shift(index, hour), role) {
            (Shift::Night, _) => return home,
            (Shift::Evening, Role::Keeper(spot)) if self.keeps_inn(role) => return spot,
            (Shift::Evening, _) => &[Purpose::Taproom],
            (_, Role::Keeper(spot)) | (Shift::Work, Role::Farmer(spot)) => return spot,
            (_, Role::Farmer(_)) => &[Purpose::Well, Purpose::Taproom, Purpose::Gossip],
            _ if roll(&mut self.dice, 0.0, 1.0) < 0.15 => return home,
            (_, Role::Child) => &[Purpose::Well, Purpose::Gossip],
            _ => &[Purpose::Well, Purpose::Market, Purpose::Gossip],
        };
        let is_free = |spot: usize| self.residents.iter().all(|other| other.goal != spot);
        let free: Vec<_> = (0..self.spots.len())
            .filter(|&at| purposes.contains(&self.spots[at].purpose) && is_free(at))
            .collect();
        self.dice = self.dice.with(0);
        free.get(portable::index(self.dice, free.len().max(1))).copied().unwrap_or(home)
    }

    /// Puts a resident at a spot that suits the hour, or on the way to it from one that suited a while ago.
    fn put_in_place(&mut self, index: usize, hour: f32) {
        self.residents[index].goal = self.residents[index].home;
        let earlier = hour - roll(&mut self.dice, 0.0, 1.3);
        self.residents[index].goal = self.choose_goal(index, earlier);
        let goal = self.choose_goal(index, hour);
        self.set_out(index, goal);
        let resident = &mut self.residents[index];
        resident.travelled = resident.route.length() * roll(&mut self.dice, 0.05, 1.6).min(1.0);
    }

    /// Starts a resident off from the spot that they are at.
    fn set_out(&mut self, index: usize, goal: usize) {
        let [from, to] = [self.residents[index].goal, goal].map(|spot| &self.spots[spot]);
        let [start, end] = [from, to].map(|spot| spot.approach[0].position.xz());
        let (radius, on_square) = &self.square;
        let is_direct = [start, end].iter().all(|end| end.distance(self.centre.xz()) < *radius)
            && is_clear_between(on_square, start, end);
        let mut steps: Vec<Step> = from.approach.iter().rev().copied().collect();
        if !is_direct {
            // They leave the way just where its spot was found to be clear from.
            let along = self.tree.between(
                from.node,
                to.node,
                self.actors[index].seed.with(13).between(0.5, 1.0),
            );
            let inner = along.get(1..along.len() - 1).unwrap_or_default();
            steps.extend(
                [self.tree.steps[from.node]].iter().chain(inner).chain([&self.tree.steps[to.node]]),
            );
        }
        steps.extend(&to.approach);
        let resident = &mut self.residents[index];
        let stays = resident.goal == goal;
        resident.route = Route::new(if stays { steps.split_off(steps.len() - 1) } else { steps });
        resident.goal = goal;
        resident.travelled = 0.0;
        resident.patience = roll(&mut self.dice, 15.0, 50.0);
    }

    /// Walks a resident on, or has them pass the time at their goal.
    fn advance(&mut self, index: usize, moment: &Moment, has_jumped: bool) {
        let (resident, actor) = (&mut self.residents[index], &mut self.actors[index]);
        let is_noticed = actor.position.distance(moment.visitor) < NOTICE_DISTANCE;
        let is_greeted = actor.position.distance(moment.visitor) < GREETING_DISTANCE;
        let is_walking = resident.travelled < resident.route.length();
        let pace =
            if resident.role == Role::Child { 1.5 } else { actor.seed.with(14).between(1.15, 1.5) };
        actor.speed = if is_walking && !is_greeted { pace } else { 0.0 };
        resident.travelled += actor.speed * moment.seconds;

        let spot = &self.spots[resident.goal];
        let (step, direction) = resident.route.at(resident.travelled, 0.5);
        (actor.position, actor.is_on_deck) = (step.position, step.is_on_deck);
        let to_visitor = (moment.visitor - actor.position).xz().as_vec2();
        let facing = if is_greeted {
            to_visitor
        } else if is_walking {
            direction
        } else {
            spot.facing
        };
        let seconds = if has_jumped { f32::MAX } else { moment.seconds };
        actor.turn_toward(facing, if is_walking { 6.0 } else { 2.5 } * seconds);
        actor.fade(is_walking || spot.purpose != Purpose::Home, seconds);
        actor.gaze = is_noticed.then_some(moment.visitor);
        actor.activity = match spot.purpose {
            _ if is_walking || is_greeted => Activity::Idle,
            Purpose::Field => Activity::Working,
            Purpose::Gossip | Purpose::Market | Purpose::Taproom => Activity::Talking,
            _ => Activity::Idle,
        };
        if actor.presence > 0.0 {
            actor.settle(moment);
        }
        if !is_walking {
            resident.patience -= moment.seconds;
            if resident.patience < 0.0 {
                let goal = self.choose_goal(index, moment.hour);
                self.set_out(index, goal);
            }
        }
    }
}
