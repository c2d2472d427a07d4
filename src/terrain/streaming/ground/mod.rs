//! Streams the quadtree of ground chunks.

mod chunk;
mod messages;

use bevy::{ecs::system::SystemParam, math::DVec2, mesh::MeshTag, prelude::*};

pub use messages::{ChunkLoaded, ChunkUnloaded};

use super::{
    landscape::{Landscape, Shown, SpawnStreams},
    stream::Stream,
};
use crate::{
    mesh::{
        ChunkKey, KeyMap, KeySet, chunk::HeightField, lod_selection::LodSelector, sewing::Seams,
    },
    terrain::{
        JobQueue, SharedBindings, TerrainSystems, render::ground_textures::GroundTextureAssets,
        viewpoint::Viewpoint,
    },
};

/// How far the viewer may stray from where it landed, in metres, and still count as waiting there.
const LANDING_RADIUS: f64 = 64.0;

/// The ground's stream.
#[derive(Component, Default)]
pub(crate) struct Quadtree {
    selector: Option<LodSelector>,
    drawn: KeyMap<Seams>,
    /// Where the viewer came down after a jump, while it waits there for ground.
    landing: Option<DVec2>,
}

#[derive(Component)]
pub(crate) struct GroundChunk {
    key: ChunkKey,
    pub(crate) floor: HeightField,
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
        self.selector.is_some_and(|selector| {
            ChunkKey::within(selector.position, 0.5 * selector.view_distance, selector.top_level())
                .all(|key| stream.is_done(key))
        })
    }

    /// Notes the viewer's new place, and whether it has jumped to where there is no ground yet.
    fn follow(&mut self, selector: LodSelector, stream: &Stream) {
        let here = selector.position;
        let root = ChunkKey::holding(here, selector.top_level());
        let last = self.selector.replace(selector);
        if last.is_none_or(|last| last.position.distance(here) > 0.25 * root.size()) {
            self.landing = Some(here);
        }
        self.landing
            .take_if(|landing| stream.is_done(root) || landing.distance(here) > LANDING_RADIUS);
    }

    pub fn is_finest_underfoot(&self) -> bool {
        self.selector.is_some_and(|selector| self.drawn.contains_key(&selector.finest_underfoot()))
    }
}

pub(crate) fn plugin(app: &mut App) {
    app.add_plugins(messages::plugin).add_systems(
        PostUpdate,
        (
            spawn_streams.in_set(SpawnStreams),
            plan.in_set(TerrainSystems::Plan).before(super::stream::plan_radii),
            show.in_set(TerrainSystems::Show),
        ),
    );
}

fn spawn_streams(
    mut commands: Commands,
    landscapes: Query<(Entity, &Landscape), Added<Landscape>>,
    bindings: Res<SharedBindings>,
    surfaces: Res<GroundTextureAssets>,
) {
    for (entity, landscape) in &landscapes {
        let maker = chunk::Maker::new(landscape, &bindings, &surfaces);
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
    jobs: Res<JobQueue>,
    landscapes: Query<&Landscape>,
    mut trees: Query<(Entity, &mut Stream, &mut Quadtree, &ChildOf)>,
) {
    for (entity, mut stream, mut tree, parent) in &mut trees {
        let Ok(landscape) = landscapes.get(parent.parent()) else { continue };
        if !Stream::begin_plan(&mut stream, &viewpoint, 0) {
            continue;
        }
        let selector = viewpoint.lod_selector(landscape);
        tree.follow(selector, &stream);
        let has_jumped = tree.landing.is_some();
        stream.keep(&mut commands, |key| selector.keeps(key));
        stream.want(entity, &jobs, &selector.wanted(), |key| {
            urgency(&selector, key, viewpoint.forward.xz(), has_jumped)
        });
    }
}

/// From −1 to about 8, with the most urgent least.
///
/// The roots come before all else, so that coarse ground stands in however far behind the rest falls.
/// Then come the chunks that look largest, so parents precede their children. After a jump there is
/// nothing to keep whole, and the ground underfoot comes first instead.
fn urgency(selector: &LodSelector, key: ChunkKey, forward: Vec2, has_jumped: bool) -> f32 {
    let is_behind = (key.centre() - selector.position).as_vec2().dot(forward) < 0.0;
    let widths =
        (selector.distance_to(key) / key.size()) as f32 * if is_behind { 1.4 } else { 1.0 };
    if has_jumped {
        f32::from(key.level) + 0.1 * widths
    } else if key.level == selector.top_level() {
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
        let Some(selector) = tree.selector else { continue };
        let drawn = selector.drawn(|key| stream.squares.contains_key(&key));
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
    use crate::{mesh::lod_selection::covers_once, terrain::streaming::job_queue::JobOutput};

    #[test]
    fn with_time_for_only_a_few_chunks_coarse_ground_still_covers_the_view() {
        let at = |x: f64| LodSelector {
            position: DVec2::new(x, 0.3 * x),
            lift: 0.0,
            view_distance: 16_000.0,
            chunk_reach: 4.0,
        };
        let mut stream = Stream::new(|_| JobOutput::new(0, |_, _| ()));
        stream.squares.extend(at(0.0).wanted().into_iter().map(|key| (key, Entity::PLACEHOLDER)));
        let mut tree = Quadtree::default();
        // One chunk is made in each 100 m, where full detail would take dozens.
        for selector in (0..400).map(|step| at(100.0 * f64::from(step))) {
            tree.follow(selector, &stream);
            stream.squares.retain(|&key, _| selector.keeps(key));
            let urgency =
                |key: &ChunkKey| urgency(&selector, *key, Vec2::X, tree.landing.is_some());
            let lacking = selector.wanted().into_iter().filter(|&key| !stream.is_done(key));
            let next = lacking.min_by(|a, b| urgency(a).total_cmp(&urgency(b)));
            stream.squares.extend(next.map(|key| (key, Entity::PLACEHOLDER)));
            let drawn = selector.drawn(|key| stream.is_done(key)).into_keys().collect();
            assert!(
                covers_once(&drawn, selector.position, 8000.0),
                "a hole at {}",
                selector.position
            );
        }
    }
}
