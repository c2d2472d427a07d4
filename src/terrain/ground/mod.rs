//! Streams the quadtree of ground chunks.

mod chunk;
mod news;
mod query;

use bevy::{ecs::system::SystemParam, mesh::MeshTag, prelude::*};

pub use news::{ChunkLoaded, ChunkUnloaded};
pub use query::{Ground, Surface};

use super::{
    Jobs, Outdoors, Terrain, TerrainSystems,
    landscape::{Landscape, Shown, Sowing},
    stream::Stream,
    surfaces::Surfaces,
    viewer::Viewpoint,
};
use crate::mesh::{ChunkKey, KeyMap, KeySet, chunk::Floor, selection::Outlook, sewing::Seams};

/// The ground's stream.
#[derive(Component, Default)]
pub(super) struct Quadtree {
    outlook: Option<Outlook>,
    drawn: KeyMap<Seams>,
}

#[derive(Component)]
pub(super) struct GroundChunk {
    key: ChunkKey,
    floor: Floor,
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
    pub fn is_finest_underfoot(&self) -> bool {
        self.outlook.is_some_and(|outlook| self.drawn.contains_key(&outlook.finest_underfoot()))
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(news::plugin).add_systems(
        PostUpdate,
        (sow.in_set(Sowing), plan.in_set(TerrainSystems::Plan), show.in_set(TerrainSystems::Show)),
    );
}

pub(super) fn outlook(viewpoint: &Viewpoint, terrain: &Terrain) -> Outlook {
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
        let has_jumped =
            !stream.squares.contains_key(&ChunkKey::holding(outlook.position, outlook.top_level()));
        stream.keep(&mut commands, |key| outlook.keeps(key));
        stream.want(entity, &jobs, &outlook.wanted(), |key| {
            urgency(&outlook, key, viewpoint.forward.xz(), has_jumped)
        });
        tree.outlook = Some(outlook);
    }
}

/// From 0 to about 8. Chunks that look largest come first, so parents precede their children. After
/// a jump there is nothing to keep whole, and the ground underfoot comes first instead.
fn urgency(outlook: &Outlook, key: ChunkKey, forward: Vec2, has_jumped: bool) -> f32 {
    let is_behind = (key.centre() - outlook.position).as_vec2().dot(forward) < 0.0;
    let widths = (outlook.distance_to(key) / key.size()) as f32 * if is_behind { 1.4 } else { 1.0 };
    if has_jumped {
        f32::from(key.level) + 0.1 * widths
    } else {
        widths - 0.01 * f32::from(key.level)
    }
}

pub(super) fn show(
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
