//! The workbench's page of weather, season and hour.

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::egui::{self, Slider, Ui};

use crate::{
    Season, Weather,
    terrain::{Calendar, LocalWeather},
};

#[derive(SystemParam)]
pub(super) struct SkyPage<'w> {
    calendar: ResMut<'w, Calendar>,
    weather: ResMut<'w, LocalWeather>,
}

impl SkyPage<'_> {
    pub fn show(&mut self, ui: &mut Ui) {
        let now = self.weather.conditions();
        let (day, season) = (self.calendar.date.floor() + 1.0, self.calendar.season());
        let (kind, wind) = (now.kind(), now.wind.length());
        ui.label(format!("Day {day}, {season:?}. {kind:?}, with a wind of {wind:.0} m/s."));
        ui.separator();
        ui.horizontal_wrapped(|ui| {
            ui.selectable_value(&mut self.weather.held, None, "As it comes")
                .on_hover_text("The recipe's sky sets how often each weather comes.");
            for choice in Weather::ALL {
                ui.selectable_value(&mut self.weather.held, Some(choice), format!("{choice:?}"));
            }
        });
        ui.horizontal(|ui| {
            for choice in Season::ALL {
                if ui.selectable_label(choice == season, format!("{choice:?}")).clicked() {
                    self.calendar.set_season(choice);
                }
            }
        });
        let mut hour = self.calendar.hour();
        let slider = Slider::new(&mut hour, 0.0..=23.9).clamping(egui::SliderClamping::Edits);
        if ui.add(slider.max_decimals(1).text("hour")).changed() {
            self.calendar.set_hour(hour);
        }
        ui.checkbox(&mut self.calendar.is_running, "time passes");
    }
}
