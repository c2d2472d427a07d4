//! Tests of the weather and the calendar.

use glam::{DVec2, DVec3};

use super::*;
use crate::{Recipe, noise::Seed, recipe::Sky, world::SearchKind};

/// Evenly spread dates in a few years, after the first fine day.
fn dates() -> impl Iterator<Item = f64> {
    (0..2000).map(|step| 2.0 + 0.0717 * f64::from(step))
}

fn forecaster(ron: &str) -> Forecaster {
    Forecaster::new(&Recipe::from_ron(ron).unwrap())
}

/// The share of the time for which a temperate shore has one kind of weather.
fn share_of(forecaster: &Forecaster, weather: Weather) -> f32 {
    let at = |date| forecaster.conditions(LocalClimate::default(), DVec2::ZERO, 0.0, date);
    dates().filter(|&date| at(date).kind() == weather).count() as f32 / dates().count() as f32
}

#[test]
fn weather_is_repeatable_and_continuous_in_place_and_time() {
    let [first, second] = [(); 2].map(|()| World::new(Recipe::default()).unwrap());
    for seed in (0..300).map(|case| Seed(0).with(case)) {
        let place = 3000.0 * seed.jitter().as_dvec2();
        let (point, date) =
            (DVec3::new(place.x, 200.0, place.y), f64::from(50.0 * seed.with(0).unit()));
        let here = first.weather(point, date);
        assert_eq!(here, second.weather(point, date));
        // A few steps on, and a second of play later.
        let near = first.weather(point + DVec3::X * 3.0, date + 1.0 / 2400.0);
        let shares = |it: Conditions| {
            [
                it.cumulus,
                it.overcast,
                it.cirrus,
                it.storm,
                it.fog,
                it.mist,
                it.rain,
                it.snow,
                it.wetness,
            ]
        };
        for (a, b) in shares(here).into_iter().zip(shares(near)) {
            assert!((0.0..=1.0).contains(&a) && (a - b).abs() < 0.1, "{here:?}, {near:?}");
        }
        assert!(
            here.wind.distance(near.wind) < 1.0 && (here.snow_line - near.snow_line).abs() < 90.0
        );
    }
}

#[test]
fn each_weather_comes_about_as_often_as_the_recipe_says() {
    let usual = forecaster("()");
    assert!((0.45..0.7).contains(&share_of(&usual, Weather::Clear)));
    assert!(Weather::ALL.iter().all(|&weather| share_of(&usual, weather) > 0.005));
    let only = |odds: &str| {
        let others = ["clear", "cloudy", "fog", "rain", "storm", "snow"]
            .map(|name| format!("{name}: {}", u8::from(name == odds)));
        forecaster(&format!("(sky: (weather: ({})))", others.join(", ")))
    };
    assert_eq!(share_of(&only("clear"), Weather::Clear), 1.0);
    assert_eq!(share_of(&only("fog"), Weather::Fog), 1.0);
    assert!(share_of(&only("rain"), Weather::Rain) > 0.6);
}

#[test]
fn a_front_arrives_downwind_later() {
    let (weather, climate) = (forecaster("()"), LocalClimate::default());
    let downwind = DVec2::new(27_300.0, -12_600.0);
    let agreement = |delay: f64| {
        let both = |date: f64| {
            weather.precipitation(climate, DVec2::ZERO, date)
                * weather.precipitation(climate, downwind, date + delay)
        };
        dates().map(both).sum::<f32>()
    };
    assert!(agreement(0.27) > 2.0 * agreement(-0.27));
}

#[test]
fn held_weather_is_of_its_kind() {
    for weather in Weather::ALL {
        let held = forecaster("()").held(weather, LocalClimate::default(), DVec2::ZERO, 50.0, 0.5);
        assert_eq!(held.kind(), weather);
        assert_eq!(held.snow_line < 50.0, weather == Weather::Snow);
    }
}

#[test]
#[ignore = "slow"]
fn deserts_get_far_less_rain_than_forests() {
    for preset in ["terra", "earth"] {
        let world = World::new(Recipe::open(preset).unwrap()).unwrap();
        let weather = Forecaster::new(world.recipe());
        let [desert, forest] = ["desert", "forest"].map(|name| {
            let biome = SearchKind::Biome(world.recipe().biome_index(name).unwrap());
            let place = world.find(biome, DVec2::ZERO, 1)[0].position;
            let position = DVec2::new(place.x, place.z);
            let climate = world.local_climate(position);
            dates().map(|date| weather.precipitation(climate, position, date)).sum::<f32>()
        });
        assert!(forest > 4.0 * desert, "{preset}: {forest} against {desert}");
    }
}

#[test]
fn the_sun_rises_in_the_east_and_is_highest_in_summer() {
    let sky = Sky::default();
    let sun =
        |season: Season, hour: f64| calendar::to_sun(&sky, season.middle_day(&sky) + hour / 24.0);
    assert!(sun(Season::Spring, 6.0).x > 0.98 && sun(Season::Spring, 18.0).x < -0.98);
    assert!(sun(Season::Spring, 12.0).z > 0.4 && sun(Season::Spring, 0.0).y < -0.7);
    assert!(sun(Season::Summer, 12.0).y > sun(Season::Winter, 12.0).y + 0.3);
    for season in Season::ALL {
        let noon = season.middle_day(&sky) + 0.5;
        assert_eq!(Season::at(calendar::year_share(&sky, noon)), season);
    }
}
