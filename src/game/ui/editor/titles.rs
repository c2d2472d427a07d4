//! Telling names and swatches for the items of a list.

use bevy_egui::egui::{self, Color32, Ui};

use crate::recipe::{
    Biome, Colour, GroundLayer, ScatterRule, Span, Species,
    field::{List, Section, Value},
};

/// The most characters of a name that show in the header of a list's item.
const MAX_NAME_LENGTH: usize = 24;

pub(super) struct Title {
    pub text: String,
    pub swatch: Option<Colour>,
}

/// The title of each item of a list.
pub(super) fn of_items(list: &mut dyn List) -> Vec<Title> {
    fn each<T: 'static>(
        list: &mut dyn List,
        title: fn(&T) -> (String, Colour),
    ) -> Option<Vec<Title>> {
        let titles = list.as_any().downcast_ref::<Vec<T>>()?.iter().map(title);
        Some(titles.map(|(text, colour)| Title { text, swatch: Some(colour) }).collect())
    }
    each(list, ground_title)
        .or_else(|| each(list, scatter_title))
        .or_else(|| each(list, |biome: &Biome| (shortened(&biome.name), biome.colour)))
        .or_else(|| each(list, |species: &Species| (shortened(&species.name), species.colour)))
        .unwrap_or_else(|| {
            let items = list.items().into_iter().enumerate();
            items
                .map(|(index, item)| Title { text: plain_title(&item, index), swatch: None })
                .collect()
        })
}

pub(super) fn show_swatch(ui: &mut Ui, Colour([red, green, blue]): Colour) {
    let (rect, _) = ui.allocate_exact_size(egui::Vec2::splat(13.0), egui::Sense::hover());
    ui.painter().rect_filled(rect, 3.0, Color32::from_rgb(red, green, blue));
}

/// A layer's texture, and the first thing that limits where it lies.
fn ground_title(layer: &GroundLayer) -> (String, Colour) {
    let anywhere = GroundLayer::default();
    let side = |Span(low, _): Span, high: &str, low_side: &str| {
        if low > 0.0 { high } else { low_side }.to_owned()
    };
    let place = if layer.from_water {
        if layer.heights.1 <= 0.0 { "under water" } else { "by water" }.into()
    } else if layer.heights.0 > anywhere.heights.0 {
        format!("above {} m", layer.heights.0)
    } else if layer.heights.1 < anywhere.heights.1 {
        format!("below {} m", layer.heights.1)
    } else if layer.wooded != anywhere.wooded {
        side(layer.wooded, "under trees", "in the open")
    } else if layer.slopes.0 > 0.0 {
        format!("steeper than {}°", layer.slopes.0)
    } else if layer.wetness != anywhere.wetness {
        side(layer.wetness, "in wet hollows", "on dry ridges")
    } else if layer.sediment != anywhere.sediment {
        side(layer.sediment, "on deposits", "where scoured")
    } else if layer.cover < 1.0 {
        "in patches".into()
    } else if layer.slopes.1 < anywhere.slopes.1 {
        "on gentle ground".into()
    } else {
        "everywhere".into()
    };
    let colour = layer.texture.colour().linear().lerp(layer.tint.linear(), layer.tint_strength);
    (format!("{} {place}", layer.texture.name()), Colour::from_linear(colour))
}

fn scatter_title(rule: &ScatterRule) -> (String, Colour) {
    let name = shortened(&rule.plant_name());
    (format!("{name}, {} to {} m", rule.sizes.0, rule.sizes.1), rule.swatch())
}

/// An item's first field if that is text or a choice, or else its number.
fn plain_title(item: &Value, index: usize) -> String {
    match item {
        Value::Section(Section { fields, .. }) => plain_title(&fields[0].1, index),
        Value::Text(name) => shortened(name),
        Value::Choice(choice) => choice.options()[choice.chosen()].into(),
        _ => (index + 1).to_string(),
    }
}

fn shortened(name: &str) -> String {
    name.chars().take(MAX_NAME_LENGTH).collect()
}
