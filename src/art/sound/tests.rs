//! What the mixer makes of scenes, and what the survey finds.

use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};

use super::{
    BLOCK_SECONDS, Cue, Mixer, SAMPLE_RATE, Scene, Surroundings,
    filter::BandPass,
    survey::{Emitter, Underfoot},
};
use crate::{
    Recipe, World,
    noise::Seed,
    world::{SearchKind, weather::Strike},
};

const SEED: Seed = Seed(7);
const EAST: Emitter = Emitter { level: 1.0, direction: Vec2::X };

/// A still, mild night on bare land, facing north. Nothing sounds in it.
fn stillness() -> Scene {
    Scene { facing: Vec2::NEG_Y, temperature: 16.0, ..Scene::default() }
}

fn among(around: Surroundings) -> Scene {
    Scene { around, ..stillness() }
}

fn in_cave(scene: Scene) -> Scene {
    Scene { around: Surroundings { enclosure: 1.0, ..scene.around }, ..scene }
}

fn strike(distance: f32) -> Cue {
    Cue::Lightning(Strike { time: 0.0, offset: Vec2::X * distance, seed: SEED })
}

fn play(mixer: &mut Mixer, seconds: f32) -> Vec<Vec2> {
    (0..(seconds / BLOCK_SECONDS) as usize).flat_map(|_| mixer.next_block()).collect()
}

fn record(scene: Scene, seconds: f32) -> Vec<Vec2> {
    play(&mut Mixer::new(SEED, scene), seconds)
}

/// The RMS of each ear.
fn levels(frames: &[Vec2]) -> Vec2 {
    (frames.iter().map(|&frame| frame * frame).sum::<Vec2>() / frames.len() as f32).map(f32::sqrt)
}

fn level(frames: &[Vec2]) -> f32 {
    levels(frames).length()
}

/// The level of about an octave around a pitch in hertz.
fn level_near(pitch: f32, frames: &[Vec2]) -> f32 {
    let mut filters: [BandPass; 3] = Default::default();
    filters.iter_mut().for_each(|filter| filter.tune(pitch, 1.0));
    let filtered = |&frame| filters.iter_mut().fold(frame, |frame, filter| filter.apply(frame));
    level(&frames.iter().map(filtered).collect::<Vec<_>>())
}

#[test]
fn everything_at_once_at_full_volume_does_not_clip() {
    let around = Surroundings {
        exposure: 1.0,
        broadleaves: 1.0,
        stream: EAST,
        waterfall: EAST,
        surf: EAST,
        ..Surroundings::default()
    };
    let scene = Scene { wind: Vec2::X * 40.0, rain: 1.0, ..among(around) };
    let mut mixer = Mixer::new(SEED, scene);
    mixer.set_scene(scene, 1.0);
    for _ in 0..20 {
        mixer.cue(strike(500.0));
    }
    let frames = play(&mut mixer, 4.0);
    assert!(frames.iter().all(|frame| frame.abs().cmple(Vec2::splat(0.951)).all()));
    assert!(level(&frames) > 0.3);
}

#[test]
fn a_jump_of_the_scene_or_the_volume_does_not_click() {
    // Wind and a cave have only low sounds, so a click would stand out as a kink in the wave.
    let gale = Scene { wind: Vec2::X * 6.0, ..among(Surroundings::open_air()) };
    let turned = Scene { facing: Vec2::Y, ..gale };
    let sharpest_kink = |frames: &[Vec2]| {
        let kinks = frames.windows(3).map(|three| three[0] - 2.0 * three[1] + three[2]);
        kinks.map(|kink| kink.abs().max_element()).fold(0.0, f32::max)
    };
    let steady = sharpest_kink(&record(gale, 8.0));

    let mut mixer = Mixer::new(SEED, gale);
    let mut frames = vec![Vec2::ZERO; 2];
    let jumps = [(gale, 0.7), (turned, 0.7), (stillness(), 0.7), (gale, 0.7), (gale, 0.0)];
    for (scene, volume) in jumps.into_iter().cycle().take(16) {
        mixer.set_scene(scene, volume);
        frames.extend(play(&mut mixer, 0.5));
    }
    assert!(sharpest_kink(&frames) < 1.5 * steady, "{} against {steady}", sharpest_kink(&frames));
}

#[test]
fn no_volume_is_silence() {
    let rain = Scene { rain: 1.0, ..stillness() };
    let mut mixer = Mixer::new(SEED, rain);
    mixer.set_scene(rain, 0.0);
    assert_eq!(level(&play(&mut mixer, 1.0)), 0.0);
}

#[test]
fn a_waterfall_is_louder_in_the_nearer_ear() {
    let scene = among(Surroundings { waterfall: EAST, ..Surroundings::default() });
    let facing_north = levels(&record(scene, 1.0));
    let facing_south = levels(&record(Scene { facing: Vec2::Y, ..scene }, 1.0));
    assert!(facing_north.y > 2.0 * facing_north.x && facing_south.x > 2.0 * facing_south.y);
}

#[test]
fn wind_is_louder_where_it_is_exposed() {
    let wind = |around| level(&record(Scene { wind: Vec2::X * 6.0, ..among(around) }, 3.0));
    assert!(wind(Surroundings::open_air()) > 4.0 * wind(Surroundings::default()));
}

#[test]
fn rain_is_not_heard_overhead_in_a_cave() {
    let rain = Scene { rain: 1.0, ..stillness() };
    let hiss = |scene| level_near(8000.0, &record(scene, 2.0));
    assert!(hiss(rain) > 100.0 * hiss(stillness()).max(hiss(in_cave(rain))));
}

#[test]
fn thunder_comes_at_the_speed_of_sound() {
    let mut mixer = Mixer::new(SEED, stillness());
    mixer.cue(strike(686.0));
    let frames = play(&mut mixer, 3.0);
    let first = frames.iter().position(|frame| frame.length() > 0.01).unwrap();
    assert!((first as f32 / SAMPLE_RATE as f32 - 2.0).abs() < 0.03, "at frame {first}");
}

#[test]
fn birds_sing_at_dawn_and_crickets_on_warm_nights() {
    let wood = Surroundings { broadleaves: 0.8, greenery: 1.0, land: 1.0, ..Default::default() };
    let song = |scene| level_near(4000.0, &record(scene, 20.0));
    let night = among(wood);
    let cold_night = song(Scene { temperature: 2.0, ..night });
    assert!(song(night) > 1e-3 && song(night) > 20.0 * cold_night);
    let dawn = Scene { daylight: 1.0, chorus: 1.0, ..night };
    assert!(song(dawn) > 1e-3 && song(dawn) > 20.0 * song(Scene { snow: 1.0, ..dawn }));
}

#[test]
fn a_footstep_suits_its_ground_and_echoes_only_in_a_cave() {
    // What a step adds to the scene's own sound.
    let step = |scene| {
        let mut mixer = Mixer::new(SEED, scene);
        let mut unheard = Mixer::new(SEED, scene);
        play(&mut mixer, 0.5);
        play(&mut unheard, 0.5);
        mixer.cue(Cue::Footstep { force: 1.0 });
        let frames = play(&mut mixer, 1.0).into_iter().zip(play(&mut unheard, 1.0));
        frames.map(|(with, without)| with - without).collect::<Vec<_>>()
    };
    let on = |underfoot| among(Surroundings { underfoot, ..Surroundings::default() });
    let crispness = |ground| level_near(5000.0, &step(on(ground)));
    assert!(crispness(Underfoot::Leaves) > 2.0 * crispness(Underfoot::Earth));

    let tail = |scene| level(&step(scene)[SAMPLE_RATE as usize / 2..]);
    let stone = on(Underfoot::Stone);
    assert!(tail(stone) < 1e-6 && tail(in_cave(stone)) > 1e-4);
}

#[test]
fn the_survey_hears_a_waterfall_from_its_side_and_knows_a_cave() {
    let world = World::new(Recipe::open("terra").unwrap()).unwrap();
    let path_of = |kind| world.find(kind, DVec2::ZERO, 1).remove(0).path.unwrap();
    let foot = path_of(SearchKind::Waterfall)[0];
    let from_east = |metres| Surroundings::survey(&world, foot + DVec3::X * metres);
    let near = from_east(8.0);
    assert!(near.waterfall.level > 0.4 && near.waterfall.direction.x < -0.5, "{near:?}");
    assert!(near.stream.level > 0.1 && near.enclosure == 0.0, "{near:?}");
    assert!(from_east(60.0).waterfall.level < near.waterfall.level);

    let hall = *path_of(SearchKind::Cave).last().unwrap();
    assert!(Surroundings::survey(&world, hall).enclosure > 0.9);
    let overhead = hall.with_y(world.probe(hall.xz()).height.into());
    assert_eq!(Surroundings::survey(&world, overhead).enclosure, 0.0);
}
