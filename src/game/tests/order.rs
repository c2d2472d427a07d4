//! No two of our systems may run in either order if one writes what the other reads.

use bevy::ecs::schedule::Schedules;

use super::*;

#[test]
fn no_two_of_our_systems_have_an_ambiguous_order() {
    let mut game = TestGame::new(FLAT_WORLD, headless_game);
    let world = game.app.world_mut();
    let mut schedules = world.remove_resource::<Schedules>().unwrap();
    let mut ambiguous = Vec::new();
    let mut ours = 0;
    for (label, schedule) in schedules.iter_mut() {
        // Only a schedule that has run can name its systems.
        let Ok(systems) = schedule.systems() else { continue };
        let names: std::collections::HashMap<_, _> = systems
            .map(|(key, system)| (key, system.name().to_string()))
            .filter(|(_, name)| name.contains("landloom::"))
            .collect();
        ours += names.len();
        for (first, second, _) in schedule.graph().conflicting_systems().iter() {
            if let (Some(first), Some(second)) = (names.get(first), names.get(second)) {
                ambiguous.push(format!("{label:?}: {first} and {second}"));
            }
        }
    }
    assert!(ours > 50, "only {ours} systems were looked at");
    assert!(ambiguous.is_empty(), "{}", ambiguous.join("\n"));
}
