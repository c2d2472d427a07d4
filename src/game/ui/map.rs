//! The full map, from which the player travels.

use std::sync::Arc;

use bevy::{math::DVec2, prelude::*};
use bevy_egui::{EguiContexts, egui};

use super::{
    Notice, Panels,
    map_view::{self, MapTexture, View},
    notices::Topic,
};
use crate::{
    export::{
        map::{Layer, RIVERS, SHALLOWS},
        symbols,
    },
    game::{
        Look,
        discovery::Discoveries,
        player::{Player, Travel},
    },
    terrain::{BackgroundTasks, Terrain, WorldPosition},
    world::EXTENT,
};

#[derive(Resource)]
pub(super) struct Map {
    /// `None` follows the player.
    pub centre: Option<DVec2>,
    metres_per_point: f64,
    layer: Layer,
    easel: MapTexture,
}

impl Default for Map {
    fn default() -> Self {
        Self { centre: None, metres_per_point: 12.0, layer: Layer::Relief, easel: default() }
    }
}

pub(super) fn show(
    mut commands: Commands,
    mut contexts: EguiContexts,
    (mut map, mut panels, mut tasks): (ResMut<Map>, ResMut<Panels>, ResMut<BackgroundTasks>),
    (player, look): (Single<&WorldPosition, With<Player>>, Single<&Look>),
    (terrain, discoveries): (Res<Terrain>, Res<Discoveries>),
) -> Result {
    let (context, here, world) = (contexts.ctx_mut()?, player.0.xz(), &terrain.world);
    let screen = context.viewport_rect();
    // The picture, the window and the window's menus each have a layer, so none can cover the next.
    let canvas = egui::Area::new("map".into())
        .fixed_pos(screen.min)
        .order(egui::Order::Background)
        .fade_in(false)
        .movable(false);
    canvas.show(context, |ui| {
        let (canvas, painter) = ui.allocate_painter(screen.size(), egui::Sense::click_and_drag());
        let view = map.steer(&canvas, here, map_view::widest_span(world.recipe()));
        let layer = map.layer;
        let places = view.draw_land(&painter, &mut map.easel, world, layer, 900);
        let known =
            discoveries.0.iter().map(|place| (&*place.name, place.at.into(), map_view::DISCOVERED));
        let named = |villages: bool| {
            let alike = places.iter().filter(move |place| (place.kind == "village") == villages);
            alike.map(|place| (&*place.name, place.position.xz(), egui::Color32::WHITE))
        };
        view.draw_names(&painter, known.chain(named(true)).chain(named(false)));
        view.draw_player(&painter, here, look.yaw);
        view.draw_scale_bar(&painter, 200.0);
        if let Some(pointer) = canvas.interact_pointer_pos().filter(|_| canvas.clicked()) {
            commands.trigger(Travel::to(view.to_world(pointer)));
            panels.map = false;
        }
    });
    let tools =
        egui::Window::new("Map").anchor(egui::Align2::RIGHT_TOP, [-10.0, 10.0]).resizable(false);
    tools.default_width(170.0).fade_in(false).show(context, |ui| {
        ui.horizontal(|ui| {
            ui.selectable_value(&mut map.layer, Layer::Relief, "Land");
            ui.selectable_value(&mut map.layer, Layer::Biomes, "Biomes");
            map.easel.is_painting().then(|| ui.spinner());
        });
        ui.menu_button("Go to the nearest…", |ui| {
            egui::ScrollArea::vertical().show(ui, |ui| {
                for (name, _) in world
                    .findable()
                    .filter(|(name, _)| ui.button(*name).clicked())
                    .collect::<Vec<_>>()
                {
                    commands
                        .trigger(Notice::pending(format!("Looking for {name}…"), Topic::Search));
                    search(&mut tasks, world.clone(), name.into(), here);
                    panels.map = false;
                }
            });
        });
        ui.add_enabled_ui(!discoveries.0.is_empty(), |ui| {
            ui.menu_button("Go back to…", |ui| {
                egui::ScrollArea::vertical().show(ui, |ui| {
                    if let Some(place) =
                        discoveries.0.iter().rev().find(|place| ui.button(&place.name).clicked())
                    {
                        commands.trigger(Travel::to(place.at.into()));
                        panels.map = false;
                    }
                });
            })
        });
        if ui.button("Go to the start").clicked() {
            let world = world.clone();
            tasks.spawn(move || {
                let start = world.start();
                move |game: &mut World| {
                    game.trigger(Travel { to: start.position, facing: Some(start.facing) })
                }
            });
            panels.map = false;
        }
        ui.separator();
        egui::ScrollArea::vertical().show(ui, |ui| legend(ui, map.layer, world));
        ui.separator();
        ui.weak("Drag to pan, scroll to zoom, and click to travel.");
    });
    Ok(())
}

impl Map {
    fn steer(&mut self, canvas: &egui::Response, player: DVec2, widest_span: f64) -> View {
        let mut view = View {
            screen: canvas.rect,
            centre: self.centre.unwrap_or(player),
            metres_per_point: self.metres_per_point,
        };
        view.centre = view.to_world(canvas.rect.center() - canvas.drag_delta());
        let scroll =
            canvas.ctx.input(|input| input.smooth_scroll_delta.y) * f32::from(canvas.hovered());
        // What is under the pointer stays there.
        let pointer = canvas.hover_pos().unwrap_or(canvas.rect.center());
        let anchor = view.to_world(pointer);
        let zoomed = view.metres_per_point * (-0.006 * f64::from(scroll)).exp();
        view.metres_per_point =
            zoomed.min(widest_span / f64::from(canvas.rect.size().max_elem())).max(0.25);
        view.centre = (view.centre + anchor - view.to_world(pointer))
            .clamp(DVec2::splat(-EXTENT), DVec2::splat(EXTENT));
        (self.centre, self.metres_per_point) = (Some(view.centre), view.metres_per_point);
        view
    }
}

fn legend(ui: &mut egui::Ui, layer: Layer, world: &crate::World) {
    if layer == Layer::Biomes {
        map_view::legend(ui, world.recipe());
    } else {
        let layers = || {
            world
                .recipe()
                .biomes
                .iter()
                .filter(|biome| biome.gradient.is_empty())
                .flat_map(|biome| &biome.ground)
        };
        let used = crate::recipe::Texture::ALL
            .iter()
            .filter(|&&texture| layers().any(|layer| layer.texture == texture));
        used.for_each(|texture| map_view::swatch(ui, texture.colour(), &texture.name()));
    }
    map_view::swatch(ui, SHALLOWS, "sea and lake");
    map_view::swatch(ui, RIVERS, "river");
    map_view::swatch(ui, symbols::ROAD, "road");
    map_view::swatch(ui, symbols::HOUSE, "house");
    map_view::swatch(ui, symbols::LANDMARK, "landmark (ringed dot)");
    map_view::swatch(ui, symbols::MOUTH, "cave (ringed dot)");
}

fn search(tasks: &mut BackgroundTasks, world: Arc<crate::World>, name: String, from: DVec2) {
    tasks.spawn(move || {
        let found = world.sought(&name).and_then(|(_, sought)| world.find(sought, from, 1).pop());
        move |game: &mut World| match found {
            Some(found) => {
                game.trigger(Notice::end_of(Topic::Search));
                game.trigger(Travel { to: found.ground_position(), facing: found.onward() });
            }
            None => game.trigger(
                Notice::problem(format!("There is no {name} within reach")).about(Topic::Search),
            ),
        }
    });
}
