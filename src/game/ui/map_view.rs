//! What the minimap and the full map share: a picture laid under a view, and the marks on it.

use std::sync::Arc;

use bevy::math::DVec2;
use bevy_egui::egui::{self, Color32, Painter, Pos2, Rect, Stroke, Ui, vec2};

use super::async_texture::AsyncTexture;
use crate::{
    Place, Recipe, World,
    export::{
        Area,
        map::{self, Layer},
        symbols::COARSEST_PIXEL,
    },
    noise::Bounds,
    recipe::Colour,
};

/// A part of the world, on a part of the screen, with north at the top.
#[derive(Clone, Copy)]
pub(super) struct View {
    pub screen: Rect,
    pub centre: DVec2,
    pub metres_per_point: f64,
}

/// A world, told from others by its address.
pub(super) struct Which(Arc<World>);

impl PartialEq for Which {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

pub(super) type MapTexture = AsyncTexture<(Area, Layer, Which), Vec<Place>>;

impl View {
    pub fn to_screen(self, position: DVec2) -> Pos2 {
        self.screen.center()
            + egui::Vec2::from(
                ((position - self.centre) / self.metres_per_point).as_vec2().to_array(),
            )
    }

    pub fn to_world(self, point: Pos2) -> DVec2 {
        let offset = point - self.screen.center();
        self.centre + DVec2::new(offset.x.into(), offset.y.into()) * self.metres_per_point
    }

    /// Until a new picture is ready, the last one is shown in its true place. Gives the places on it.
    pub fn draw_land<'e>(
        self,
        painter: &Painter,
        easel: &'e mut MapTexture,
        world: &Arc<World>,
        layer: Layer,
        side: usize,
    ) -> &'e [Place] {
        // Rounded, so that a small move or zoom needs no new picture.
        let span = 1.3_f64.powf(
            (f64::from(self.screen.size().max_elem()) * self.metres_per_point * 1.15)
                .log(1.3)
                .ceil(),
        );
        let area = Area { centre: (self.centre / span * 8.0).round() * span / 8.0, span, side };
        painter.rect_filled(self.screen, 0.0, Color32::from_gray(24));
        let picture = easel.picture(painter.ctx(), (area, layer, Which(world.clone())), |_| {
            let world = world.clone();
            move || {
                let world = world.for_sketches();
                let places = (area.spacing() <= COARSEST_PIXEL)
                    .then(|| world.places_in(Bounds::around(area.centre, 0.5 * area.span)));
                (map::draw(&world, area, layer, &|_| ()), places.unwrap_or_default())
            }
        });
        let Some(((area, ..), texture, places)) = picture else { return &[] };
        let [min, max] = [-0.5, 0.5].map(|half| self.to_screen(area.centre + half * area.span));
        let whole = Rect::from_min_size(Pos2::ZERO, vec2(1.0, 1.0));
        painter.image(texture.id(), Rect { min, max }, whole, Color32::WHITE);
        places
    }

    /// Names that would lie over earlier ones are left out.
    pub fn draw_names<'n>(
        self,
        painter: &Painter,
        names: impl Iterator<Item = (&'n str, DVec2, Color32)>,
    ) {
        let mut taken: Vec<Rect> = Vec::new();
        for (name, position, colour) in names {
            let foot = self.to_screen(position) - vec2(0.0, 7.0);
            let room = Rect::from_center_size(foot, vec2(7.0 * name.chars().count() as f32, 14.0));
            if self.screen.intersects(room) && !taken.iter().any(|other| other.intersects(room)) {
                taken.push(room);
                outlined_text(painter, foot, egui::Align2::CENTER_BOTTOM, name, 13.0, colour);
            }
        }
    }

    /// An arrow that points the way the camera does.
    pub fn draw_player(self, painter: &Painter, position: DVec2, yaw: f32) {
        let (centre, turn) = (self.to_screen(position), egui::emath::Rot2::from_angle(yaw));
        let corners =
            [vec2(0.0, -9.0), vec2(5.5, 6.0), vec2(-5.5, 6.0)].map(|corner| centre + turn * corner);
        painter.add(egui::Shape::convex_polygon(
            corners.to_vec(),
            Color32::WHITE,
            Stroke::new(1.5, Color32::BLACK),
        ));
    }

    /// A round length that is at most `longest` points, at the lower left.
    pub fn draw_scale_bar(self, painter: &Painter, longest: f64) {
        let most = longest * self.metres_per_point;
        let metres = [5.0, 2.0, 1.0]
            .map(|digit| digit * 10_f64.powf(most.log10().floor()))
            .into_iter()
            .find(|&round| round <= most)
            .unwrap_or(most);
        let (start, length) = (
            self.screen.left_bottom() + vec2(10.0, -10.0),
            (metres / self.metres_per_point) as f32,
        );
        painter.rect_filled(
            Rect::from_two_pos(
                start + vec2(-5.0, 5.0),
                start + vec2(length.max(36.0) + 5.0, -19.0),
            ),
            3.0,
            Color32::from_black_alpha(150),
        );
        painter.hline(start.x..=start.x + length, start.y, Stroke::new(2.0, Color32::WHITE));
        let label = if metres >= 1000.0 {
            format!("{} km", metres / 1000.0)
        } else {
            format!("{metres} m")
        };
        painter.text(
            start - vec2(0.0, 3.0),
            egui::Align2::LEFT_BOTTOM,
            label,
            egui::FontId::proportional(12.0),
            Color32::WHITE,
        );
    }
}

/// Text that can be read over any picture.
pub(super) fn outlined_text(
    painter: &Painter,
    at: Pos2,
    anchor: egui::Align2,
    text: &str,
    size: f32,
    colour: Color32,
) {
    let (font, shade) =
        (egui::FontId::proportional(size), Color32::from_black_alpha(colour.a() / 2));
    for step in [vec2(1.0, 1.0), vec2(-1.0, 1.0), vec2(1.0, -1.0), vec2(-1.0, -1.0)] {
        painter.text(at + step, anchor, text, font.clone(), shade);
    }
    painter.text(at, anchor, text, font, colour);
}

/// The colour of a place that the player has been to.
pub(super) const DISCOVERED: Color32 = Color32::from_rgb(255, 214, 120);

/// The most metres across that are drawn in a few seconds.
pub(super) fn widest_span(recipe: &Recipe) -> f64 {
    f64::from(recipe.layout.cell * recipe.scale * 200.0).clamp(1000.0, 200_000.0)
}

pub(super) fn legend(ui: &mut Ui, recipe: &Recipe) {
    recipe.biomes.iter().for_each(|biome| swatch(ui, biome.colour, &biome.name));
}

pub(super) fn swatch(ui: &mut Ui, Colour([red, green, blue]): Colour, name: &str) {
    let mut text = egui::text::LayoutJob::default();
    let format = |colour| egui::TextFormat::simple(egui::FontId::proportional(13.0), colour);
    // On grey, so that a black one shows.
    let square = format(Color32::from_rgb(red, green, blue));
    text.append("⏹", 0.0, egui::TextFormat { background: Color32::from_gray(90), ..square });
    text.append(name, 5.0, format(ui.visuals().text_color()));
    ui.add(egui::Label::new(text).extend());
}
