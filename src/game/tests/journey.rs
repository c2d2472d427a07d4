//! A journey by keys and by gamepad: the menus, the chart, an errand, a camp, and what a save keeps of them.

use bevy::input::gamepad::{
    RawGamepadAxisChangedEvent, RawGamepadButtonChangedEvent, RawGamepadEvent,
};

use super::*;
use crate::{
    game::{
        discovery::Discoveries,
        journey::{chart::Chart, errands::LocalNews},
        panels::{MenuPage, Panels, Screen},
        player::{AwaitingGround, Gait, Travel},
        save::{OpenGame, Save},
    },
    terrain::{Calendar, NearbyActors, Terrain},
    world::life::Body,
};

const ESCAPE: (KeyCode, &str) = (KeyCode::Escape, "");
const FORWARD: (KeyCode, &str) = (KeyCode::KeyW, "w");

fn on_a_journey(ron: &str) -> TestGame {
    TestGame::new(ron, |setup| headless_game(Setup { journey: Journey::begin(), ..setup }))
}

impl TestGame {
    fn resource<R: Resource>(&self) -> &R {
        self.app.world().resource()
    }

    fn screen(&self) -> Option<Screen> {
        self.resource::<Panels>().screen
    }

    fn go_to(&mut self, to: DVec2) {
        self.app.world_mut().trigger(Travel::to(to));
        self.run_frames(2);
        update_until(&mut self.app, |app| {
            let world = app.world_mut();
            world.query::<&AwaitingGround>().iter(world).next().is_none()
        });
    }

    /// Goes to the settlement at `centre`, and speaks to someone there.
    fn speak_at(&mut self, centre: DVec2) {
        self.go_to(centre);
        let person = |app: &App| {
            let actors = &app.world().resource::<NearbyActors>().0;
            actors
                .iter()
                .find(|actor| matches!(actor.body, Body::Person(_)))
                .map(|actor| actor.position)
        };
        update_until(&mut self.app, |app| app.world().resource::<LocalNews>().news.is_some());
        while self.resource::<LocalNews>().listener.is_none() {
            update_until(&mut self.app, |app| person(app).is_some());
            self.go_to(person(&self.app).unwrap().xz());
            self.run_frames(3);
        }
        self.hold_key((KeyCode::KeyR, "r"), 1);
    }

    /// The save on disk, as a kill would leave it, once it passes a test.
    fn wait_for_save(&mut self, is_expected: impl Fn(&Setup) -> bool) -> PathBuf {
        let folder = SaveFolder(self.folder.path().into());
        let blank = self.resource::<Setup>().clone();
        update_until(&mut self.app, |_| {
            let Some(path) = folder.saves().into_iter().next() else { return false };
            let save = Save::open(&path).unwrap().unwrap();
            is_expected(&SaveManager::new(folder.clone()).restore(save, blank.clone()).unwrap())
        });
        folder.saves().remove(0)
    }

    fn press_on_pad(&mut self, pad: Entity, button: GamepadButton) {
        for value in [1.0, 0.0] {
            let event = RawGamepadButtonChangedEvent::new(pad, button, value);
            self.app.world_mut().write_message(RawGamepadEvent::from(event));
            self.run_frames(3);
        }
    }
}

#[test]
fn escape_pauses_and_the_menu_switches_to_free_roaming() {
    let mut game = on_a_journey(FLAT_WORLD);
    game.hold_key((KeyCode::KeyF, "f"), 1);
    assert!(
        game.single::<Player>().gait != Gait::Flying && game.notices().contains("free roaming")
    );

    game.hold_key(ESCAPE, 2);
    let paused = (game.feet(), game.resource::<Calendar>().date);
    game.hold_key(FORWARD, 10);
    assert_eq!((game.feet(), game.resource::<Calendar>().date), paused);
    game.click("Switch to free roaming");
    game.click("Continue");
    game.run_frames(4);
    game.hold_key((KeyCode::KeyF, "f"), 1);
    assert!(
        game.single::<Player>().gait == Gait::Flying && game.resource::<Calendar>().date > paused.1
    );
}

#[test]
fn a_gamepad_walks_and_works_the_menu() {
    let mut game = on_a_journey(FLAT_WORLD);
    let pad = game.app.world_mut().spawn(Gamepad::default()).id();
    let start = game.feet();
    let stick = RawGamepadAxisChangedEvent::new(pad, GamepadAxis::LeftStickY, 1.0);
    game.app.world_mut().write_message(RawGamepadEvent::from(stick));
    game.run_frames(30);
    assert!(game.feet().distance(start) > 2.0);

    game.press_on_pad(pad, GamepadButton::Start);
    assert_eq!(game.screen(), Some(Screen::Menu(MenuPage::Main)));
    game.press_on_pad(pad, GamepadButton::DPadDown);
    game.press_on_pad(pad, GamepadButton::South);
    assert_eq!(game.screen(), Some(Screen::Journal));
    game.press_on_pad(pad, GamepadButton::East);
    assert_eq!(game.screen(), None);
}

#[test]
fn a_click_on_the_map_of_a_journey_sets_a_marker_which_is_saved_at_once_with_the_chart() {
    let mut game = on_a_journey(FLAT_WORLD);
    let start = game.feet();
    game.hold_key((KeyCode::KeyM, "m"), 3);
    game.drag(&[Vec2::new(300.0, 300.0)]);
    let marker = DVec2::from(game.resource::<Journey>().marker.unwrap());
    assert!(game.feet().distance(start) < 0.5 && marker.x < start.x - 1000.0);
    game.wait_for_save(|saved| {
        saved.journey.marker == Some(marker.into())
            && saved.chart.shows(start.xz())
            && !saved.chart.shows(marker)
    });
}

#[test]
fn a_game_that_was_saved_in_a_boat_goes_on_in_it() {
    let sea = FLAT_WORLD.replace("offset: 9", "offset: -9");
    let mut game = on_a_journey(&sea);
    game.hold_key((KeyCode::KeyB, "b"), 1);
    game.app.world_mut().write_message(AppExit::Success);
    game.run_frames(1);
    let save = game.final_saves.try_recv().unwrap().save;
    let mut manager = SaveManager::new(SaveFolder(game.folder.path().into()));
    let mut resumed =
        TestGame::new(&sea, |setup| headless_game(manager.restore(save, setup).unwrap()));
    resumed.run_frames(5);
    assert_eq!(resumed.single::<Player>().gait, Gait::Boating);
}

#[test]
fn a_camp_passes_the_night_but_not_the_day() {
    let mut game = on_a_journey(FLAT_WORLD);
    for (hour, days_passed) in [(12.0, 0.0), (20.0, 1.0)] {
        game.app.world_mut().resource_mut::<Calendar>().set_hour(hour);
        game.hold_key((KeyCode::KeyK, "k"), 1);
        game.run_frames(150);
        assert_eq!(game.resource::<Calendar>().date.floor(), days_passed);
    }
    assert!((6.5..7.0).contains(&game.resource::<Calendar>().hour()));
}

#[test]
fn a_new_world_leaves_the_last_its_save_and_that_opens_again_as_it_was() {
    let mut game = on_a_journey(FLAT_WORLD);
    game.go_to(DVec2::new(5000.0, 0.0));
    game.app.world_mut().resource_mut::<Journey>().marker = Some((7.0, 8.0));
    let first = game.wait_for_save(|saved| saved.journey.marker.is_some());
    let left = (game.feet(), game.resource::<Journey>().clone(), game.resource::<Chart>().clone());
    let open = |game: &mut TestGame, request: OpenGame| {
        game.app.world_mut().trigger(request);
        for state in [LoadingState::Streaming, LoadingState::Ready] {
            update_until(&mut game.app, |app| *app.world().resource::<LoadingState>() == state);
        }
        game.run_frames(3);
    };

    let recipe = Recipe::from_ron(&FLAT_WORLD.replace("offset: 9", "offset: 70")).unwrap();
    open(&mut game, OpenGame::New { recipe: recipe.into(), is_journey: true });
    assert!((game.feet().y - 70.0).abs() < 0.1 && game.resource::<Journey>().marker.is_none());
    assert!((8.0..8.5).contains(&game.resource::<Calendar>().hour()));
    game.wait_for_save(|saved| saved.journey.marker.is_none());

    open(&mut game, OpenGame::Saved(first));
    assert!(game.feet().distance(left.0) < 0.1, "{} is not {}", game.feet(), left.0);
    assert_eq!((game.resource::<Journey>(), game.resource::<Chart>()), (&left.1, &left.2));
    assert_eq!(SaveFolder(game.folder.path().into()).saves().len(), 2);
}

#[test]
#[ignore = "slow"]
fn the_first_letter_is_delivered_and_the_next_errand_taken_and_each_step_is_on_disk() {
    let mut game = on_a_journey(r#"(base: "terra", seed: 1, sky: (horizon: 700))"#);
    update_until(&mut game.app, |app| app.world().resource::<Journey>().errand.is_some());
    let letter = game.resource::<Journey>().errand.clone().unwrap();
    game.speak_at(letter.goal.position());
    game.click("I have a letter for you.");
    game.wait_for_save(|saved| {
        saved.journey.done.len() == 1
            && saved.discovered.iter().any(|place| place.name == letter.goal.name)
    });

    update_until(&mut game.app, |app| app.world().resource::<LocalNews>().news.is_some());
    game.click("Is there anything else I can do?");
    game.click("I will.");
    let next = game.resource::<Journey>().errand.clone().unwrap();
    assert!(next.length() > letter.length() && next.giver == letter.goal);
    game.wait_for_save(|saved| saved.journey.errand.as_ref() == Some(&next));

    let world = game.resource::<Terrain>().world.clone();
    let peak = world.peaks_in(crate::noise::Bounds::around(game.feet().xz(), 12e3)).next().unwrap();
    game.go_to(peak.position.xz());
    update_until(&mut game.app, |app| {
        let uncharted = app.world().resource::<Chart>().missing_around(peak.position.xz(), 8000.0);
        uncharted.len() < Chart::default().missing_around(peak.position.xz(), 8000.0).len() * 9 / 10
    });
    assert!(game.resource::<Discoveries>().has(&peak));
}
