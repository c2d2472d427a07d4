//! What a journey gathers and gives: the chart, the journal's entries and their pictures, errands and camps.
//!
//! All of it works while roaming freely too. That only lifts the limits on the map, flight and the workbench.

pub(super) mod camp;
pub(super) mod chart;
pub(super) mod errands;
pub(super) mod pictures;
pub(super) mod record;
pub(super) mod sightings;

use bevy::prelude::*;

use super::{GameSystems, Setup, loading::LoadingState, running_world::LeavingWorld};

pub(super) fn plugin(app: &mut App) {
    let Setup { journey, chart, .. } = app.world().resource::<Setup>().clone();
    app.insert_resource(journey).insert_resource(chart).add_observer(forget_journey);
    app.init_resource::<sightings::Sights>().init_resource::<errands::LocalNews>();
    app.add_observer(sightings::chart_view_from_summit)
        .add_observer(pictures::photograph_discovery);
    app.add_observer(errands::hand_over).add_observer(camp::pitch);
    let systems = (
        sightings::chart_surroundings,
        sightings::survey_sights,
        sightings::notice_sights,
        sightings::notice_animals,
        errands::give_first_letter,
        errands::gather_news,
        errands::find_listener,
        errands::check_goal,
        camp::pass_night,
    );
    app.add_systems(
        Update,
        systems.chain().run_if(resource_equals(LoadingState::Ready)).in_set(GameSystems::Record),
    );
}

fn forget_journey(
    _: On<LeavingWorld>,
    (mut journey, mut chart): (ResMut<record::Journey>, ResMut<chart::Chart>),
    (mut sights, mut news): (ResMut<sightings::Sights>, ResMut<errands::LocalNews>),
) {
    *journey = default();
    *chart = default();
    *sights = default();
    *news = default();
}
