//! The full-screen map, from which the player travels and sets a marker. In a journey, it shows only
//! what is on the chart, and leads only to places that have been found.

use std::sync::Arc;

use bevy::{math::DVec2, prelude::*};
use bevy_egui::{
    EguiContexts,
    egui::{self, Painter, ScrollArea, Ui},
};

use super::{
    Notice, Panels,
    icons::Icon,
    map_view::{self, DISCOVERED_COLOUR, MapTexture, MapView, show_swatch},
    notices::Topic,
};
use crate::{
    export::{
        map::{MapLayer, RIVER, SHALLOW_WATER},
        symbols,
    },
    game::{
        Journey, Look,
        discovery::Discoveries,
        input::Keys,
        journey::chart::Chart,
        player::{Player, Travel},
        settings::Action,
    },
    recipe::{Recipe, Texture},
    terrain::{BackgroundTasks, Terrain, WorldPosition},
    world::{
        EXTENT,
        names::{Label, LabelKind},
    },
};

/// The width of the picture, in pixels.
const RESOLUTION: usize = 900;
/// In points.
const MAX_SCALE_BAR_LENGTH: f64 = 200.0;
/// The natural logarithm of the zoom for each point scrolled.
const ZOOM_SPEED: f64 = 0.006;
const MIN_METRES_PER_POINT: f64 = 0.25;
/// A click within this many points of an icon is on it.
const PICKING_RADIUS: f32 = 10.0;

/// The pan, zoom and layer of the full-screen map, and its picture.
#[derive(Resource)]
pub(super) struct MapScreen {
    /// The world position in the middle of the screen. `None` starts from the player's.
    pub centre: Option<DVec2>,
    metres_per_point: f64,
    layer: MapLayer,
    texture: MapTexture,
}

impl Default for MapScreen {
    fn default() -> Self {
        Self { centre: None, metres_per_point: 6.0, layer: MapLayer::Relief, texture: default() }
    }
}

/// Where the player has asked to go.
enum Destination {
    Position(DVec2),
    /// The nearest feature or biome of this name.
    Nearest(String),
    Start,
}

/// Draws the map and its window of tools. Once the player picks a destination, it closes the map
/// and sends them there.
pub(super) fn show(
    mut commands: Commands,
    mut contexts: EguiContexts,
    (mut map, mut journey, mut tasks): (
        ResMut<MapScreen>,
        ResMut<Journey>,
        ResMut<BackgroundTasks>,
    ),
    (keys, time): (Keys, Res<Time<Real>>),
    (player, look): (Single<&WorldPosition, With<Player>>, Single<&Look>),
    (terrain, discoveries, chart): (Res<Terrain>, Res<Discoveries>, Res<Chart>),
) -> Result {
    let context = contexts.ctx_mut()?;
    let screen = context.viewport_rect();
    let player = player.0.xz();
    let world = &terrain.world;
    let mut destination = None;
    map.steer(&keys, player, time.delta_secs().min(0.25));

    // The picture, the window and the window's menus each have a layer, so none can cover the next.
    let background = egui::Area::new("map".into())
        .fixed_pos(screen.min)
        .order(egui::Order::Background)
        .fade_in(false)
        .movable(false);
    background.show(context, |ui| {
        let (canvas, painter) =
            ui.allocate_painter(screen.size(), egui::Sense::CLICK | egui::Sense::DRAG);
        let view = map.pan_and_zoom(&canvas, player, map_view::max_span(world.recipe()));
        let layer = map.layer;
        let places = view.draw_land(&painter, &mut map.texture, world, layer, (RESOLUTION, true));
        let chart = Some(&*chart).filter(|_| journey.is_on);
        if let Some(chart) = chart {
            view.draw_uncharted(&painter, chart);
        }
        view.draw_journey(&painter, &discoveries, &journey);
        draw_place_names(&painter, view, places, &discoveries, chart);
        painter.circle_stroke(screen.center(), 2.0, (1.0, egui::Color32::WHITE));
        view.draw_player(&painter, player, look.yaw);
        view.draw_scale_bar(&painter, MAX_SCALE_BAR_LENGTH);
        let pointer = canvas.interact_pointer_pos().unwrap_or(screen.center());
        let is_near = |at: (f64, f64)| view.to_screen(at.into()).distance(pointer) < PICKING_RADIUS;
        let found = discoveries.places().find(|place| is_near(place.at));
        if canvas.clicked() && (found.is_some() || !journey.is_on) {
            destination = Some(Destination::Position(
                found.map_or(view.to_world(pointer), |place| place.at.into()),
            ));
        } else if canvas.clicked()
            || canvas.secondary_clicked()
            || keys.just_pressed(Action::Interact)
        {
            journey.marker =
                (!journey.marker.is_some_and(is_near)).then(|| view.to_world(pointer).into());
        }
    });

    let tools =
        egui::Window::new("Map").anchor(egui::Align2::RIGHT_TOP, [-10.0, 10.0]).resizable(false);
    tools.default_size([170.0, screen.height() - 70.0]).fade_in(false).show(context, |ui| {
        ui.horizontal(|ui| map.show_layer_buttons(ui));
        if !journey.is_on {
            show_roaming_menus(ui, world, &mut destination);
        }
        show_return_menu(ui, &discoveries, &mut destination);
        ui.weak(if journey.is_on {
            "Drag to pan, and scroll to zoom. Click to set your marker, or on a gold place to travel back to it."
        } else {
            "Drag to pan, and scroll to zoom. Click to travel, or with the right button to set your marker."
        });
        ui.weak(format!("{} marks the middle, and {} closes the map.", keys.label(Action::Interact), keys.label(Action::Map)));
        ui.separator();
        ScrollArea::vertical().show(ui, |ui| show_legend(ui, map.layer, world.recipe()));
    });

    let Some(destination) = destination else { return Ok(()) };
    // `Keys` has borrowed the panels.
    commands.queue(|game: &mut World| game.resource_mut::<Panels>().screen = None);
    match destination {
        Destination::Position(position) => commands.trigger(Travel::to(position)),
        Destination::Nearest(name) => {
            commands.trigger(Notice::pending(format!("Looking for {name}…"), Topic::Search));
            travel_to_nearest(&mut tasks, world.clone(), name, player);
        }
        Destination::Start => travel_to_start(&mut tasks, world.clone()),
    }
    Ok(())
}

impl MapScreen {
    /// Pans by the keys or the stick that move, and zooms by those that look up and down.
    fn steer(&mut self, keys: &Keys, player: DVec2, seconds: f32) {
        /// In points a second.
        const PAN_SPEED: f32 = 450.0;
        let pan = keys.movement() * Vec2::new(1.0, -1.0) * PAN_SPEED * seconds;
        *self.centre.get_or_insert(player) += pan.as_dvec2() * self.metres_per_point;
        self.metres_per_point *= f64::from(-1.5 * keys.turning().y * seconds).exp();
    }

    /// Applies this frame's drag and scroll, and returns the view that results. It cannot zoom out
    /// beyond `max_span` metres across.
    fn pan_and_zoom(&mut self, canvas: &egui::Response, player: DVec2, max_span: f64) -> MapView {
        let mut view = MapView {
            screen: canvas.rect,
            centre: self.centre.unwrap_or(player),
            metres_per_point: self.metres_per_point,
        };
        view.centre = view.to_world(canvas.rect.center() - canvas.drag_delta());

        let scroll =
            canvas.ctx.input(|input| input.smooth_scroll_delta.y) * f32::from(canvas.hovered());
        let pointer = canvas.hover_pos().unwrap_or(canvas.rect.center());
        let under_pointer = view.to_world(pointer);
        let zoomed = view.metres_per_point * (-ZOOM_SPEED * f64::from(scroll)).exp();
        let max_metres_per_point = max_span / f64::from(canvas.rect.size().max_elem());
        view.metres_per_point = zoomed.min(max_metres_per_point).max(MIN_METRES_PER_POINT);
        // What was under the pointer stays there.
        let centre = view.centre + under_pointer - view.to_world(pointer);
        view.centre = centre.clamp(DVec2::splat(-EXTENT), DVec2::splat(EXTENT));

        self.centre = Some(view.centre);
        self.metres_per_point = view.metres_per_point;
        view
    }

    fn show_layer_buttons(&mut self, ui: &mut Ui) {
        ui.selectable_value(&mut self.layer, MapLayer::Relief, "Land");
        ui.selectable_value(&mut self.layer, MapLayer::Biomes, "Biomes");
        if self.texture.is_painting() {
            ui.weak("drawing…");
        }
    }
}

/// Draws the names on the map. Where they overlap, discovered places win, and then the most important.
fn draw_place_names(
    painter: &Painter,
    view: MapView,
    labels: &[Label],
    discoveries: &Discoveries,
    chart: Option<&Chart>,
) {
    let style = (map_view::label_style(LabelKind::Village).0, DISCOVERED_COLOUR);
    let discovered = discoveries.places().map(|place| (&*place.name, place.at.into(), style));
    let on_map = labels
        .iter()
        .filter(|label| chart.is_none_or(|chart| chart.shows(label.position)))
        .map(|label| (&*label.name, label.position, map_view::label_style(label.kind)));
    view.draw_labels(painter, discovered.chain(on_map));
}

/// Draws the ways to travel that only free roaming has, and sets `destination` if one is clicked.
fn show_roaming_menus(ui: &mut Ui, world: &crate::World, destination: &mut Option<Destination>) {
    ui.menu_button("Go to the nearest…", |ui| {
        ScrollArea::vertical().show(ui, |ui| {
            for (name, _) in world.search_kinds().filter(|&(_, kind)| world.can_occur(kind)) {
                if ui.button(name).clicked() {
                    *destination = Some(Destination::Nearest(name.into()));
                }
            }
        });
    });
    if ui.button("Go to the start").clicked() {
        *destination = Some(Destination::Start);
    }
}

/// The same for the list of places that have been found.
fn show_return_menu(ui: &mut Ui, discoveries: &Discoveries, destination: &mut Option<Destination>) {
    ui.add_enabled_ui(discoveries.places().next().is_some(), |ui| {
        ui.menu_button("Go back to…", |ui| {
            ScrollArea::vertical().show(ui, |ui| {
                for place in discoveries.places().rev() {
                    if ui.button(&place.name).clicked() {
                        *destination = Some(Destination::Position(place.at.into()));
                        break;
                    }
                }
            });
        })
    });
}

/// Lists the map's colours: those of water and symbols, and then of the biomes or the ground's textures.
fn show_legend(ui: &mut Ui, layer: MapLayer, recipe: &Recipe) {
    for (icon, name) in [
        (Icon::Errand, "your errand"),
        (Icon::Marker, "your marker"),
        (Icon::House, "a place that you found"),
    ] {
        ui.horizontal(|ui| {
            let (rect, _) = ui.allocate_exact_size(egui::Vec2::splat(14.0), egui::Sense::hover());
            icon.draw(ui.painter(), rect.center(), DISCOVERED_COLOUR, 1.0);
            ui.label(name);
        });
    }
    show_swatch(ui, SHALLOW_WATER, "sea and lake");
    show_swatch(ui, RIVER, "river");
    show_swatch(ui, symbols::ROAD, "road");
    if recipe.settlements.enabled {
        show_swatch(ui, symbols::HIGHWAY, "highway");
        show_swatch(ui, symbols::FOOTPATH, "footpath");
    }
    show_swatch(ui, symbols::HOUSE, "house");
    show_swatch(ui, symbols::LANDMARK, "landmark (ringed dot)");
    show_swatch(ui, symbols::CAVE_MOUTH, "cave (ringed dot)");
    show_swatch(ui, symbols::WATERFALL, "great waterfall (ringed dot)");
    if layer == MapLayer::Biomes {
        map_view::show_biome_legend(ui, recipe);
    } else {
        // A biome with a gradient takes its colours from that, and not from its textures.
        let textured_biomes = recipe.biomes.iter().filter(|biome| biome.gradient.is_empty());
        let ground_layers = textured_biomes.flat_map(|biome| &biome.ground);
        for texture in Texture::ALL.iter() {
            if ground_layers.clone().any(|layer| layer.texture == *texture) {
                show_swatch(ui, texture.colour(), &texture.name());
            }
        }
    }
}

/// Searches in the background for the nearest feature or biome called `name`. Then it sends the
/// player there, or shows a notice that there is none.
fn travel_to_nearest(
    tasks: &mut BackgroundTasks,
    world: Arc<crate::World>,
    name: String,
    from: DVec2,
) {
    tasks.spawn(move || {
        let found =
            world.search_kind_named(&name).and_then(|(_, kind)| world.find(kind, from, 1).pop());
        move |game: &mut World| match found {
            Some(found) => {
                game.trigger(Notice::dismissal(Topic::Search));
                game.trigger(Travel {
                    to: found.ground_position(),
                    facing: found.path_direction(),
                });
            }
            None => {
                let notice = Notice::error(format!("There is no {name} within reach"));
                game.trigger(notice.with_topic(Topic::Search));
            }
        }
    });
}

/// Finds the world's starting point in the background, and then sends the player there.
fn travel_to_start(tasks: &mut BackgroundTasks, world: Arc<crate::World>) {
    tasks.spawn(move || {
        let start = world.start();
        move |game: &mut World| {
            game.trigger(Travel { to: start.position, facing: Some(start.facing) })
        }
    });
}
