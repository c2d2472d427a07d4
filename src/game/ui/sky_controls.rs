//! The workbench's controls of weather, season and hour.

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::egui::{self, Slider, Ui};

use super::{editor::named_row, theme};
use crate::{
    Season, Weather,
    terrain::{Calendar, LocalWeather},
};

#[derive(SystemParam)]
pub(super) struct SkyControls<'w> {
    calendar: ResMut<'w, Calendar>,
    weather: ResMut<'w, LocalWeather>,
}

impl SkyControls<'_> {
    pub fn show(&mut self, ui: &mut Ui) {
        theme::heading(ui, "Season");
        ui.horizontal(|ui| {
            for choice in Season::ALL {
                if ui
                    .selectable_label(choice == self.calendar.season(), format!("{choice:?}"))
                    .clicked()
                {
                    self.calendar.set_season(choice);
                    // The new day might bring fog, and hide the season.
                    self.weather.held.get_or_insert(Weather::Clear);
                }
            }
        });
        theme::heading(ui, "Weather");
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            ui.spacing_mut().button_padding.x = 6.0;
            ui.selectable_value(&mut self.weather.held, None, "Any")
                .on_hover_text("As it comes. The recipe's sky sets how often each weather does.");
            for choice in Weather::ALL {
                ui.selectable_value(&mut self.weather.held, Some(choice), format!("{choice:?}"));
            }
        });
        ui.add_space(3.0);
        named_row(ui, "Hour", |ui, name| {
            let mut hour = self.calendar.hour();
            let slider = Slider::new(&mut hour, 0.0..=23.9).clamping(egui::SliderClamping::Edits);
            if ui.add(slider.max_decimals(1)).labelled_by(name.id).changed() {
                self.calendar.set_hour(hour);
            }
        });
        ui.checkbox(&mut self.calendar.is_running, "Time passes");
        let now = self.weather.conditions();
        let (day, kind, wind) = (self.calendar.date.floor() + 1.0, now.kind(), now.wind.length());
        let snow = match now.snow_line {
            ..=0.0 => "down to the sea".into(),
            line => format!("above {:.0} m", (line / 10.0).round() * 10.0),
        };
        ui.weak(format!("Day {day}. {kind:?}, with a wind of {wind:.0} m/s. Snow lies {snow}."));
    }
}
