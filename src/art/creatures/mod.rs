//! Models of animals, people and carts, in metres, and their procedural animation.
//!
//! A model faces +Z, and each of its vertices follows one or two *bones*. A *pose* is a transform for each
//! bone, from where the model has it to where it is now. `gait` plants feet for both `quadruped` and
//! `person`, whose shapes are in `beasts` and `people`.

mod beasts;
mod cart;
mod gait;
mod imported;
mod jointed_mesh;
mod people;
mod person;
mod quadruped;
mod swimmer;
#[cfg(test)]
mod tests;
mod winged;

use std::collections::HashMap;

use glam::{Affine3A, DVec2, DVec3, Vec3};
pub(crate) use jointed_mesh::JointedMesh;

use super::{
    imported_model::ModelError,
    textures::{TextureArray, models},
};
use crate::{
    noise::portable,
    recipe::{Animal, AnimalRule, Colour},
    world::life::{Actor, Body, Tool},
};

/// The most bones of any model.
pub(crate) const MAX_BONES: usize = person::BONES;
/// The colours that each creature has of its own. See [`jointed_mesh::Dye`].
pub(crate) const DYES: usize = 4;

/// The height of the ground at a position, where it is known.
pub(crate) type GroundHeight<'a> = &'a dyn Fn(DVec2) -> Option<f32>;

pub(crate) struct CreatureModel {
    pub mesh: JointedMesh,
    rig: Rig,
}

/// How a model is posed.
#[derive(Clone)]
enum Rig {
    Quadruped(quadruped::Anatomy),
    Winged(winged::Anatomy),
    Duck,
    Fish,
    Person(Tool),
    Cart,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum ModelKey {
    /// With whether it is a male, which may have larger horns.
    Animal(Animal, bool),
    /// With the index of the rule that names it.
    File(usize),
    /// With the index of the outfit.
    Person(usize, Tool),
    Cart,
}

/// Every creature's model, for one recipe.
pub(crate) struct CreatureLibrary {
    pub models: Vec<CreatureModel>,
    pub textures: TextureArray,
    /// Why each of the user's models that could not be read was left out.
    pub errors: Vec<ModelError>,
    indices: HashMap<ModelKey, usize>,
    /// The colours that each of the recipe's rules gives.
    rule_colours: Vec<Vec<Colour>>,
}

/// One actor's model and colours, and the state of its animation.
pub(crate) struct Figure {
    /// The index of its model in the library.
    pub model: usize,
    /// In linear light.
    pub dyes: [Vec3; DYES],
    motion: Motion,
}

/// What an animation remembers from one frame to the next. Each rig uses what it needs.
#[derive(Default)]
struct Motion {
    /// Where the actor was and how it was turned, if it has been posed.
    last: Option<(DVec3, f32)>,
    /// In seconds.
    clock: f32,
    feet: gait::Feet,
    /// The blend weights of its activities, from 0 to 1.
    working: f32,
    resting: f32,
    talking: f32,
    gliding: f32,
    /// How far its head is turned to its left, and how fast it turns and climbs, eased.
    head_turn: f32,
    turn_rate: f32,
    climb_rate: f32,
    /// How far it has come, in metres.
    travelled: f32,
}

impl CreatureLibrary {
    pub fn new(rules: &[AnimalRule]) -> Self {
        let mut layers = models::paint_first();
        let mut all = vec![(ModelKey::Cart, CreatureModel { mesh: cart::mesh(), rig: Rig::Cart })];
        for (&animal, is_male) in
            Animal::ALL.iter().flat_map(|animal| [(animal, false), (animal, true)])
        {
            all.push((ModelKey::Animal(animal, is_male), animal_model(animal, is_male)));
        }
        for outfit in 0..people::OUTFITS {
            for tool in [Tool::Nothing, Tool::Hoe, Tool::Bucket] {
                let model =
                    CreatureModel { mesh: people::mesh(outfit, tool), rig: Rig::Person(tool) };
                all.push((ModelKey::Person(outfit, tool), model));
            }
        }
        let mut errors = Vec::new();
        for (index, rule) in rules.iter().enumerate().filter(|(_, rule)| !rule.file.is_empty()) {
            match imported::open(rule.file.as_ref(), &animal_model(rule.animal, false), &mut layers)
            {
                Ok(model) => all.push((ModelKey::File(index), model)),
                Err(error) => errors.push(error),
            }
        }
        let mut textures = TextureArray::new(models::SIDE);
        layers.into_iter().for_each(|layer| textures.push_cutout(layer));
        Self {
            indices: all.iter().enumerate().map(|(index, (key, _))| (*key, index)).collect(),
            models: all.into_iter().map(|(_, model)| model).collect(),
            textures,
            errors,
            rule_colours: rules.iter().map(|rule| rule.colours.clone()).collect(),
        }
    }

    /// Chooses an actor's model and colours.
    pub fn figure(&self, actor: &Actor) -> Figure {
        let seed = actor.seed;
        let is_male = seed.with(20).unit() < 0.35;
        let (key, dyes) = match actor.body {
            Body::Animal(animal, rule) => {
                let file = rule.map(ModelKey::File).filter(|key| self.indices.contains_key(key));
                let own = rule.map_or(&[][..], |rule| &self.rule_colours[rule]);
                let usual = beasts::coats(animal, is_male);
                let [coat, trim] = usual[portable::index(seed.with(21), usual.len())]
                    .map(|rgb| Colour::hex(rgb).linear());
                let coat = match own.get(portable::index(seed.with(22), own.len().max(1))) {
                    Some(colour) => colour.linear(),
                    None if file.is_some() => Vec3::ONE,
                    None => coat * seed.with(23).between(0.85, 1.15),
                };
                (
                    file.unwrap_or(ModelKey::Animal(animal, is_male)),
                    [coat, trim, Vec3::ONE, Vec3::ONE],
                )
            }
            Body::Person(tool) => {
                (ModelKey::Person(people::outfit_of(actor), tool), people::dyes(seed))
            }
            Body::Cart => (ModelKey::Cart, [Vec3::ONE; DYES]),
        };
        Figure {
            model: self.indices[&key],
            dyes,
            motion: Motion { clock: 100.0 * seed.with(24).unit(), ..Motion::default() },
        }
    }
}

fn animal_model(animal: Animal, is_male: bool) -> CreatureModel {
    let (mesh, rig) = match (beasts::anatomy(animal), animal) {
        (Some(anatomy), _) => (beasts::mesh(animal, &anatomy, is_male), Rig::Quadruped(anatomy)),
        (None, Animal::Duck) => (swimmer::duck_mesh(), Rig::Duck),
        (None, Animal::Fish) => (swimmer::fish_mesh(), Rig::Fish),
        (None, _) => (winged::mesh(animal), Rig::Winged(winged::Anatomy::of(animal))),
    };
    CreatureModel { mesh, rig }
}

impl Figure {
    /// Moves its animation on by `seconds`, and adds its pose to `bones`. The pose is measured from the
    /// actor's position, along the world's axes.
    pub fn pose(
        &mut self,
        library: &CreatureLibrary,
        actor: &Actor,
        ground: GroundHeight,
        seconds: f32,
        bones: &mut Vec<Affine3A>,
    ) {
        let floor = |position: DVec2| {
            ground(position).filter(|_| !actor.is_on_deck).unwrap_or(actor.position.y as f32)
        };
        let motion = &mut self.motion;
        motion.ease(actor, seconds);
        match &library.models[self.model].rig {
            Rig::Quadruped(anatomy) => {
                bones.extend(quadruped::pose(anatomy, motion, actor, &floor, seconds))
            }
            Rig::Winged(anatomy) => bones.extend(winged::pose(anatomy, motion, actor)),
            Rig::Duck => bones.extend(swimmer::duck_pose(motion, actor)),
            Rig::Fish => bones.extend(swimmer::fish_pose(motion, actor)),
            Rig::Person(tool) => bones.extend(person::pose(*tool, motion, actor, &floor, seconds)),
            Rig::Cart => bones.extend(cart::pose(motion, actor, &floor)),
        }
        motion.last = Some((actor.position, actor.heading));
    }

    /// Makes its next pose start afresh, as it should after a time out of sight.
    pub fn forget(&mut self) {
        self.motion.last = None;
    }
}

impl Motion {
    /// Moves the clock on, and the eased values toward what the actor is doing.
    fn ease(&mut self, actor: &Actor, seconds: f32) {
        use crate::world::life::Activity;
        /// The clock wraps after this many seconds, before it loses precision.
        const PERIOD: f32 = 1000.0;
        /// How far a head turns, in radians.
        const MAX_HEAD_TURN: f32 = 1.25;
        let is_fresh = self.last.is_none();
        let ease = |value: &mut f32, target: f32, rate: f32| {
            *value += (target - *value) * if is_fresh { 1.0 } else { (rate * seconds).min(1.0) };
        };
        let is = |activity| f32::from(actor.activity == activity);
        self.clock = (self.clock + seconds) % PERIOD;
        ease(&mut self.working, is(Activity::Working) * f32::from(actor.gaze.is_none()), 2.5);
        ease(
            &mut self.resting,
            is(Activity::Resting) * f32::from(actor.speed < 0.1),
            if actor.speed > 1.0 { 9.0 } else { 1.5 },
        );
        ease(&mut self.talking, is(Activity::Talking), 2.0);
        ease(&mut self.gliding, is(Activity::Gliding), 5.0);

        let to_gaze = actor.gaze.map(|gaze| (gaze - actor.position).as_vec3());
        let turn = to_gaze.map_or(0.0, |to| wrapped(to.x.atan2(to.z) - actor.heading));
        // It does not try to look straight behind.
        ease(
            &mut self.head_turn,
            turn.clamp(-MAX_HEAD_TURN, MAX_HEAD_TURN) * f32::from(turn.abs() < 2.3),
            4.0,
        );
        if let Some((position, heading)) = self.last.filter(|_| seconds > 1e-4) {
            ease(&mut self.turn_rate, wrapped(actor.heading - heading) / seconds, 4.0);
            ease(&mut self.climb_rate, (actor.position.y - position.y) as f32 / seconds, 4.0);
            self.travelled = (self.travelled + actor.position.distance(position) as f32) % PERIOD;
        }
    }

    /// A sine wave of its clock.
    fn wave(&self, hertz: f32) -> f32 {
        (std::f32::consts::TAU * hertz * self.clock).sin()
    }
}

/// The same angle, between −π and π.
fn wrapped(radians: f32) -> f32 {
    use std::f32::consts::{PI, TAU};
    (radians + PI).rem_euclid(TAU) - PI
}

/// Turns a model to an actor's heading, at its size.
fn placement(actor: &Actor) -> Affine3A {
    Affine3A::from_rotation_y(actor.heading) * Affine3A::from_scale(Vec3::splat(actor.scale))
}

/// A rotation about a joint.
fn hinged(joint: Vec3, rotation: glam::Quat) -> Affine3A {
    Affine3A::from_rotation_translation(rotation, joint - rotation * joint)
}
