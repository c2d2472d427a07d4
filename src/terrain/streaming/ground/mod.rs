//! Streams the quadtree of ground chunks.

mod chunk;
mod messages;

use bevy::{ecs::system::SystemParam, math::DVec2, mesh::MeshTag, prelude::*};

pub use crate::terrain::query::{Ground, Surface};
pub use messages::{ChunkLoaded, ChunkUnloaded};

use super::{
    landscape::{Landscape, Shown, Sowing},
    stream::Stream,
};
use crate::{
    mesh::{ChunkKey, KeyMap, KeySet, chunk::Floor, lod_selection::Outlook, sewing::Seams},
    terrain::{
        Jobs, Outdoors, Terrain, TerrainSystems, render::ground_textures::Surfaces,
        viewer::Viewpoint,
    },
};

/// How far the viewer may stray from where it landed, in metres, and still count as waiting there.
const LANDING_RADIUS: f64 = 64.0;

/// The ground's stream.
#[derive(Component, Default)]
pub(crate) struct Quadtree {
    outlook: Option<Outlook>,
    drawn: KeyMap<Seams>,
    /// Where the viewer came down after a jump, while it waits there for ground.
    landing: Option<DVec2>,
}

#[derive(Component)]
pub(crate) struct GroundChunk {
    key: ChunkKey,
    pub(crate) floor: Floor,
}

/// Inspects the chunks that are drawn, as their entities have it.
#[derive(SystemParam)]
pub(crate) struct Coverage<'w, 's> {
    shown: Query<'w, 's, &'static Children, With<Shown>>,
    streams: Query<'w, 's, &'static Children, With<Quadtree>>,
    chunks: Query<'w, 's, (&'static GroundChunk, &'static Visibility)>,
}

impl Coverage<'_, '_> {
    pub fn drawn(&self) -> KeySet {
        let chunks = self
            .streams
            .iter_many(self.shown.iter().flatten())
            .flat_map(|squares| self.chunks.iter_many(squares));
        chunks
            .filter(|(_, visibility)| **visibility != Visibility::Hidden)
            .map(|(chunk, _)| chunk.key)
            .collect()
    }
}

impl Quadtree {
    /// Whether there is ground, however coarse, over the nearer half of the view.
    pub fn covers_view(&self, stream: &Stream) -> bool {
        self.outlook.is_some_and(|outlook| {
            ChunkKey::within(outlook.position, 0.5 * outlook.view_distance, outlook.top_level())
                .all(|key| stream.is_done(key))
        })
    }

    /// Notes the viewer's new place, and whether it has jumped to where there is no ground yet.
    fn follow(&mut self, outlook: Outlook, stream: &Stream) {
        let here = outlook.position;
        let root = ChunkKey::holding(here, outlook.top_level());
        let last = self.outlook.replace(outlook);
        if last.is_none_or(|last| last.position.distance(here) > 0.25 * root.size()) {
            self.landing = Some(here);
        }
        self.landing
            .take_if(|landing| stream.is_done(root) || landing.distance(here) > LANDING_RADIUS);
    }

    pub fn is_finest_underfoot(&self) -> bool {
        self.outlook.is_some_and(|outlook| self.drawn.contains_key(&outlook.finest_underfoot()))
    }
}

pub(crate) fn plugin(app: &mut App) {
    app.add_plugins(messages::plugin).add_systems(
        PostUpdate,
        (
            sow.in_set(Sowing),
            plan.in_set(TerrainSystems::Plan).before(super::stream::plan_discs),
            show.in_set(TerrainSystems::Show),
        ),
    );
}

pub(crate) fn outlook(viewpoint: &Viewpoint, terrain: &Terrain) -> Outlook {
    Outlook {
        position: viewpoint.position.xz(),
        lift: viewpoint.lift,
        view_distance: terrain.reach(),
        chunk_reach: terrain.quality.chunk_reach(),
    }
}

fn sow(
    mut commands: Commands,
    landscapes: Query<(Entity, &Landscape), Added<Landscape>>,
    outdoors: Res<Outdoors>,
    surfaces: Res<Surfaces>,
) {
    for (entity, landscape) in &landscapes {
        let maker = chunk::Maker::new(landscape, &outdoors, &surfaces);
        commands.spawn((
            Stream::new(move |key| maker.make(key)),
            Quadtree::default(),
            ChildOf(entity),
        ));
    }
}

fn plan(
    mut commands: Commands,
    viewpoint: If<Res<Viewpoint>>,
    jobs: Res<Jobs>,
    landscapes: Query<&Landscape>,
    mut trees: Query<(Entity, &mut Stream, &mut Quadtree, &ChildOf)>,
) {
    for (entity, mut stream, mut tree, parent) in &mut trees {
        let Ok(landscape) = landscapes.get(parent.parent()) else { continue };
        if !Stream::begin_plan(&mut stream, &viewpoint, 0) {
            continue;
        }
        let outlook = outlook(&viewpoint, landscape);
        tree.follow(outlook, &stream);
        let has_jumped = tree.landing.is_some();
        stream.keep(&mut commands, |key| outlook.keeps(key));
        stream.want(entity, &jobs, &outlook.wanted(), |key| {
            urgency(&outlook, key, viewpoint.forward.xz(), has_jumped)
        });
    }
}

/// From −1 to about 8, with the most urgent least.
///
/// The roots come before all else, so that coarse ground stands in however far behind the rest falls.
/// Then come the chunks that look largest, so parents precede their children. After a jump there is
/// nothing to keep whole, and the ground underfoot comes first instead.
fn urgency(outlook: &Outlook, key: ChunkKey, forward: Vec2, has_jumped: bool) -> f32 {
    let is_behind = (key.centre() - outlook.position).as_vec2().dot(forward) < 0.0;
    let widths = (outlook.distance_to(key) / key.size()) as f32 * if is_behind { 1.4 } else { 1.0 };
    if has_jumped {
        f32::from(key.level) + 0.1 * widths
    } else if key.level == outlook.top_level() {
        -1.0 / (1.0 + widths)
    } else {
        widths - 0.01 * f32::from(key.level)
    }
}

pub(crate) fn show(
    mut trees: Query<(&Stream, &mut Quadtree), Changed<Stream>>,
    mut chunks: Query<(&mut Visibility, Option<&Children>)>,
    mut tags: Query<&mut MeshTag>,
) {
    for (stream, mut tree) in &mut trees {
        let Some(outlook) = tree.outlook else { continue };
        let drawn = outlook.drawn(|key| stream.squares.contains_key(&key));
        let gone = tree.drawn.keys().filter(|key| !drawn.contains_key(key)).map(|key| (key, None));
        let changed = drawn.iter().filter(|(key, seams)| tree.drawn.get(key) != Some(seams));
        for (key, seams) in gone.chain(changed.map(|(key, seams)| (key, Some(seams)))) {
            let Some(&chunk) = stream.squares.get(key) else { continue };
            let Ok((mut visibility, water)) = chunks.get_mut(chunk) else { continue };
            visibility.set_if_neq(if seams.is_some() {
                Visibility::Inherited
            } else {
                Visibility::Hidden
            });
            let mut parts = tags.iter_many_mut(water.into_iter().flatten().chain([&chunk]));
            while let Some((mut tag, seams)) = parts.fetch_next().zip(seams) {
                tag.0 = seams.0;
            }
        }
        tree.drawn = drawn;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{mesh::lod_selection::covers_once, terrain::streaming::job_queue::Delivery};

    #[test]
    fn with_time_for_only_a_few_chunks_coarse_ground_still_covers_the_view() {
        let at = |x: f64| Outlook {
            position: DVec2::new(x, 0.3 * x),
            lift: 0.0,
            view_distance: 16_000.0,
            chunk_reach: 4.0,
        };
        let mut stream = Stream::new(|_| Delivery::new(0, |_, _| ()));
        stream.squares.extend(at(0.0).wanted().into_iter().map(|key| (key, Entity::PLACEHOLDER)));
        let mut tree = Quadtree::default();
        // One chunk is made in each 100 m, where full detail would take dozens.
        for outlook in (0..400).map(|step| at(100.0 * f64::from(step))) {
            tree.follow(outlook, &stream);
            stream.squares.retain(|&key, _| outlook.keeps(key));
            let urgency = |key: &ChunkKey| urgency(&outlook, *key, Vec2::X, tree.landing.is_some());
            let lacking = outlook.wanted().into_iter().filter(|&key| !stream.is_done(key));
            let next = lacking.min_by(|a, b| urgency(a).total_cmp(&urgency(b)));
            stream.squares.extend(next.map(|key| (key, Entity::PLACEHOLDER)));
            let drawn = outlook.drawn(|key| stream.is_done(key)).into_keys().collect();
            assert!(
                covers_once(&drawn, outlook.position, 8000.0),
                "a hole at {}",
                outlook.position
            );
        }
    }
}
