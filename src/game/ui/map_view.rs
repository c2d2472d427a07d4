//! What the minimap and the full map share: the transform from world to screen, the picture of the
//! land, and the marks and legends that go with it.

use std::sync::Arc;

use bevy::math::DVec2;
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, Ui, vec2};

use super::{async_texture::AsyncTexture, icons::Icon};
use crate::{
    Recipe, World,
    export::{
        RasterArea,
        map::{self, MapLayer},
    },
    game::{
        Journey,
        discovery::Discoveries,
        journey::chart::{CELL_WIDTH, Chart},
    },
    noise::Bounds,
    recipe::Colour,
    world::{
        lattice::patch::CellRange,
        names::{Label, LabelKind},
    },
};

/// The colour of a place that the player has been to.
pub(super) const DISCOVERED_COLOUR: Color32 = Color32::from_rgb(255, 214, 120);

/// Maps a part of the world onto a rectangle of the screen, with north at the top.
#[derive(Clone, Copy)]
pub(super) struct MapView {
    pub screen: Rect,
    /// The world position at the middle of `screen`.
    pub centre: DVec2,
    pub metres_per_point: f64,
}

/// A world that is compared by pointer, so that a rebuilt one needs a new picture.
pub(super) struct WorldIdentity(Arc<World>);

impl PartialEq for WorldIdentity {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// The picture of a map, and the names on it.
pub(super) type MapTexture = AsyncTexture<(RasterArea, MapLayer, WorldIdentity), Vec<Label>>;

impl MapView {
    pub fn to_screen(self, position: DVec2) -> Pos2 {
        let offset = ((position - self.centre) / self.metres_per_point).as_vec2();
        self.screen.center() + vec2(offset.x, offset.y)
    }

    pub fn to_world(self, point: Pos2) -> DVec2 {
        let offset = point - self.screen.center();
        self.centre + DVec2::new(offset.x.into(), offset.y.into()) * self.metres_per_point
    }

    /// Draws the land from a picture `resolution` pixels wide, and returns the names on it, if it
    /// `has_labels`.
    ///
    /// Pictures are painted in the background. Until one is ready, the last is shown where it belongs.
    pub fn draw_land<'t>(
        self,
        painter: &Painter,
        texture: &'t mut MapTexture,
        world: &Arc<World>,
        layer: MapLayer,
        (resolution, has_labels): (usize, bool),
    ) -> &'t [Label] {
        painter.rect_filled(self.screen, 0.0, Color32::from_gray(24));
        let area = self.area_to_paint(resolution);
        let key = (area, layer, WorldIdentity(world.clone()));
        let painted = texture.request(painter.ctx(), key, |_| {
            let world = world.clone();
            move || {
                let world = world.for_previews();
                let picture = map::draw(&world, area, layer, &|_| ());
                let bounds = Bounds::around(area.centre, 0.5 * area.span);
                (
                    picture,
                    if has_labels { world.labels(bounds, area.spacing()) } else { Vec::new() },
                )
            }
        });
        let Some(painted) = painted else { return &[] };
        let (area, ..) = painted.key;
        let [min, max] = [-0.5, 0.5].map(|half| self.to_screen(area.centre + half * area.span));
        let uv = Rect::from_min_size(Pos2::ZERO, vec2(1.0, 1.0));
        painter.image(painted.texture.id(), Rect { min, max }, uv, Color32::WHITE);
        &painted.extra
    }

    /// Covers what is not on the chart with blank parchment, whose edge is soft.
    pub fn draw_uncharted(self, painter: &Painter, chart: &Chart) {
        const PARCHMENT: Color32 = Color32::from_rgb(74, 68, 56);
        /// The least distance between two vertices, in points.
        const MIN_SPACING: f64 = 6.0;
        let stride = (MIN_SPACING * self.metres_per_point / CELL_WIDTH).ceil() as i64;
        let spacing = stride as f64 * CELL_WIDTH;
        let bounds =
            Bounds { min: self.to_world(self.screen.min), max: self.to_world(self.screen.max) };
        let vertices = CellRange::touching(bounds.grown(spacing), spacing);
        let width = vertices.width() as u32;
        let mut mesh = egui::Mesh::default();
        for (index, vertex) in (0..).zip(vertices.iter()) {
            let cell = vertex * stride;
            let colour = if chart.has_cell(cell) { Color32::TRANSPARENT } else { PARCHMENT };
            mesh.colored_vertex(self.to_screen((cell.as_dvec2() + 0.5) * CELL_WIDTH), colour);
            if index >= width && index % width > 0 {
                mesh.add_triangle(index, index - 1, index - width);
                mesh.add_triangle(index - 1, index - width - 1, index - width);
            }
        }
        painter.add(mesh);
    }

    /// Draws the places that have been found, the marker and the errand. The last two wait at the edge
    /// while they are out of view.
    pub fn draw_journey(self, painter: &Painter, discoveries: &Discoveries, journey: &Journey) {
        for place in discoveries.places() {
            let point = self.to_screen(place.at.into());
            if self.screen.contains(point) {
                Icon::of(&place.kind).draw(painter, point, DISCOVERED_COLOUR, 1.0);
            }
        }
        let marker = journey.marker.map(|at| (Icon::Marker, at.into()));
        let errand = journey.objective(false).map(|(_, goal)| (Icon::Errand, goal));
        for (icon, position) in marker.into_iter().chain(errand) {
            let offset = self.to_screen(position) - self.screen.center();
            let excess = (offset.abs() / (0.5 * self.screen.size() - vec2(10.0, 10.0))).max_elem();
            icon.draw(
                painter,
                self.screen.center() + offset / excess.max(1.0),
                Color32::WHITE,
                1.0,
            );
        }
    }

    /// A square that covers the view. Its width and centre are snapped, so that a small pan or zoom
    /// needs no new picture.
    fn area_to_paint(self, resolution: usize) -> RasterArea {
        /// Widths are powers of this.
        const ZOOM_STEP: f64 = 1.3;
        /// The centre moves in steps of the width over this.
        const PAN_STEPS: f64 = 8.0;
        /// Enough extra width to cover the view from a snapped centre.
        const MARGIN: f64 = 1.15;

        let min_span = f64::from(self.screen.size().max_elem()) * self.metres_per_point * MARGIN;
        let span = ZOOM_STEP.powf(min_span.log(ZOOM_STEP).ceil());
        let centre = (self.centre / span * PAN_STEPS).round() * span / PAN_STEPS;
        RasterArea { centre, span, side: resolution }
    }

    /// Draws each name above its world position, in a size and a colour, unless it would overlap an earlier one.
    pub fn draw_labels<'n>(
        self,
        painter: &Painter,
        labels: impl Iterator<Item = (&'n str, DVec2, (f32, Color32))>,
    ) {
        /// A rough size as a share of the font's, which saves laying the text out.
        const LETTER_SIZE: egui::Vec2 = vec2(0.54, 1.1);
        let mut occupied: Vec<Rect> = Vec::new();
        for (name, position, (font_size, colour)) in labels {
            let anchor = self.to_screen(position) - vec2(0.0, 7.0);
            let size = vec2(LETTER_SIZE.x * name.chars().count() as f32, LETTER_SIZE.y) * font_size;
            let rect = Rect::from_center_size(anchor, size);
            if self.screen.intersects(rect) && !occupied.iter().any(|other| other.intersects(rect))
            {
                occupied.push(rect);
                draw_outlined_text(painter, anchor, Align2::CENTER_BOTTOM, name, font_size, colour);
            }
        }
    }

    /// Draws an arrow at a world position, turned `yaw` radians clockwise from north.
    pub fn draw_player(self, painter: &Painter, position: DVec2, yaw: f32) {
        const ARROW: [egui::Vec2; 3] = [vec2(0.0, -9.0), vec2(5.5, 6.0), vec2(-5.5, 6.0)];
        let centre = self.to_screen(position);
        let rotation = egui::emath::Rot2::from_angle(yaw);
        let corners = ARROW.map(|corner| centre + rotation * corner);
        let outline = Stroke::new(1.5, Color32::BLACK);
        painter.add(egui::Shape::convex_polygon(corners.to_vec(), Color32::WHITE, outline));
    }

    /// Draws a scale bar at the lower left, of a round distance and at most `max_length` points long.
    pub fn draw_scale_bar(self, painter: &Painter, max_length: f64) {
        let metres = round_down_to_1_2_5(max_length * self.metres_per_point);
        let length = (metres / self.metres_per_point) as f32;
        let label = if metres >= 1000.0 {
            format!("{} km", metres / 1000.0)
        } else {
            format!("{metres} m")
        };

        let start = self.screen.left_bottom() + vec2(10.0, -10.0);
        let backdrop = Rect::from_two_pos(
            start + vec2(-5.0, 5.0),
            start + vec2(length.max(36.0) + 5.0, -19.0),
        );
        painter.rect_filled(backdrop, 3.0, Color32::from_black_alpha(150));
        painter.hline(start.x..=start.x + length, start.y, Stroke::new(2.0, Color32::WHITE));
        let font = FontId::proportional(12.0);
        painter.text(start - vec2(0.0, 3.0), Align2::LEFT_BOTTOM, label, font, Color32::WHITE);
    }
}

/// The size of the font for a kind of label, and its colour.
pub(super) fn label_style(kind: LabelKind) -> (f32, Color32) {
    match kind {
        LabelKind::Region => (19.0, Color32::from_rgb(240, 228, 200)),
        LabelKind::Town => (17.0, Color32::WHITE),
        LabelKind::Peak => (12.0, Color32::from_rgb(245, 222, 205)),
        LabelKind::Lake | LabelKind::River => (13.0, Color32::from_rgb(175, 225, 255)),
        LabelKind::Village => (13.0, Color32::WHITE),
        LabelKind::Minor => (11.0, Color32::from_gray(230)),
    }
}

/// The largest number up to `limit` that is 1, 2 or 5 times a power of ten.
fn round_down_to_1_2_5(limit: f64) -> f64 {
    let power_of_ten = 10_f64.powf(limit.log10().floor());
    let candidates = [5.0, 2.0, 1.0].map(|digit| digit * power_of_ten);
    candidates.into_iter().find(|&candidate| candidate <= limit).unwrap_or(limit)
}

/// Draws text with a dark outline, so that it can be read over any picture.
pub(super) fn draw_outlined_text(
    painter: &Painter,
    position: Pos2,
    anchor: Align2,
    text: &str,
    size: f32,
    colour: Color32,
) {
    let font = FontId::proportional(size);
    let outline = Color32::from_black_alpha(colour.a() / 2);
    for offset in [vec2(1.0, 1.0), vec2(-1.0, 1.0), vec2(1.0, -1.0), vec2(-1.0, -1.0)] {
        painter.text(position + offset, anchor, text, font.clone(), outline);
    }
    painter.text(position, anchor, text, font, colour);
}

/// The widest map of a recipe that can be drawn in a few seconds, in metres.
pub(super) fn max_span(recipe: &Recipe) -> f64 {
    const MAX_BIOME_CELLS: f32 = 200.0;
    f64::from(recipe.layout.cell * recipe.scale * MAX_BIOME_CELLS).clamp(1000.0, 200_000.0)
}

/// Lists each biome with its map colour.
pub(super) fn show_biome_legend(ui: &mut Ui, recipe: &Recipe) {
    for biome in &recipe.biomes {
        show_swatch(ui, biome.colour, &biome.name);
    }
}

/// One entry of a legend: a coloured square and a name.
pub(super) fn show_swatch(ui: &mut Ui, Colour([red, green, blue]): Colour, name: &str) {
    let mut text = egui::text::LayoutJob::default();
    let format = |colour| egui::TextFormat::simple(FontId::proportional(13.0), colour);
    let square = format(Color32::from_rgb(red, green, blue));
    // On grey, so that a black square shows.
    text.append("⏹", 0.0, egui::TextFormat { background: Color32::from_gray(90), ..square });
    text.append(name, 5.0, format(ui.visuals().text_color()));
    ui.add(egui::Label::new(text).extend());
}
