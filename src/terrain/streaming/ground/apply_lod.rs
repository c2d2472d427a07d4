//! The ground's level of detail: which chunks to build, in what order, and which of them to draw.
//!
//! The selection itself is [`LodSelector`]'s. This applies it to the ground's stream in each frame.

use bevy::{math::DVec2, mesh::MeshTag, prelude::*};

use crate::{
    mesh::{ChunkKey, KeyMap, lod_selection::LodSelector, sewing::Seams},
    terrain::{
        JobQueue, TerrainSystems,
        render::chunk_store::StoredChunk,
        streaming::{
            landscape::Landscape,
            stream::{self, Stream},
        },
        viewpoint::Viewpoint,
    },
};

/// A move of more than this between two plans, in widths of a root chunk, is a teleport.
const TELEPORT_DISTANCE: f64 = 0.25;
/// How far the viewer may stray after a teleport, in metres, and still count as waiting for ground.
const TELEPORT_WAIT_RADIUS: f64 = 64.0;
/// Chunks behind the viewer are queued as if they were this many times further away.
const BEHIND_PENALTY: f32 = 1.4;

/// On the ground's stream: the state of its level of detail.
#[derive(Component, Default)]
pub(crate) struct Quadtree {
    /// As of the last plan.
    selector: Option<LodSelector>,
    /// The entity of each visible chunk, and how it is sewn to its neighbours.
    drawn: KeyMap<(Entity, Seams)>,
    /// Where the viewer arrived by a teleport, while it waits there for ground.
    teleported_to: Option<DVec2>,
}

impl Quadtree {
    /// Whether there is ground, however coarse, over the nearer half of the view.
    pub fn covers_view(&self, stream: &Stream) -> bool {
        self.selector.is_some_and(|selector| {
            ChunkKey::within(selector.position, 0.5 * selector.view_distance, selector.top_level())
                .all(|key| stream.is_done(key))
        })
    }

    /// Whether the chunk drawn under the viewer is as detailed as it will get.
    pub fn is_finest_underfoot(&self) -> bool {
        self.selector
            .is_some_and(|selector| self.drawn.contains_key(&selector.chunk_under_viewer()))
    }

    /// Records the viewer's new place, and whether it has teleported to where there is no ground yet.
    fn move_to(&mut self, selector: LodSelector, stream: &Stream) {
        let here = selector.position;
        let root = ChunkKey::containing(here, selector.top_level());
        let last = self.selector.replace(selector);
        if last.is_none_or(|last| last.position.distance(here) > TELEPORT_DISTANCE * root.size()) {
            self.teleported_to = Some(here);
        }
        self.teleported_to.take_if(|arrival| {
            stream.is_done(root) || arrival.distance(here) > TELEPORT_WAIT_RADIUS
        });
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        (
            plan_chunks.in_set(TerrainSystems::Plan).before(stream::plan_radius_streams),
            show_selected_chunks.in_set(TerrainSystems::Show),
        ),
    );
}

/// Unloads the ground chunks that are out of range, and queues jobs for those that are missing.
fn plan_chunks(
    mut commands: Commands,
    viewpoint: If<Res<Viewpoint>>,
    jobs: Res<JobQueue>,
    landscapes: Query<&Landscape>,
    mut quadtrees: Query<(Entity, &mut Stream, &mut Quadtree, &ChildOf)>,
) {
    for (entity, mut stream, mut quadtree, parent) in &mut quadtrees {
        let Ok(landscape) = landscapes.get(parent.parent()) else { continue };
        if !Stream::begin_plan_if_due(&mut stream, &viewpoint, 0) {
            continue;
        }
        let selector = viewpoint.lod_selector(landscape);
        quadtree.move_to(selector, &stream);
        let has_teleported = quadtree.teleported_to.is_some();
        stream.retain_squares(&mut commands, |key| selector.should_keep(key));
        stream.queue_missing(entity, &jobs, &selector.wanted_chunks(), |key| {
            chunk_priority(&selector, key, viewpoint.forward.xz(), has_teleported)
        });
    }
}

/// The priority of a chunk's job, from −1 to about 8. The lowest runs first.
///
/// The roots come before all else, so that coarse ground stands in however far behind the rest falls.
/// Then come the chunks that look largest, so parents precede their children. After a teleport there is
/// no cover to keep up, and the ground underfoot comes first instead.
fn chunk_priority(
    selector: &LodSelector,
    key: ChunkKey,
    forward: Vec2,
    has_teleported: bool,
) -> f32 {
    let is_behind = (key.centre() - selector.position).as_vec2().dot(forward) < 0.0;
    let penalty = if is_behind { BEHIND_PENALTY } else { 1.0 };
    let widths_away = (selector.distance_to(key) / key.size()) as f32 * penalty;
    if has_teleported {
        f32::from(key.level) + 0.1 * widths_away
    } else if key.level == selector.top_level() {
        -1.0 / (1.0 + widths_away)
    } else {
        widths_away - 0.01 * f32::from(key.level)
    }
}

/// Makes the selected chunks visible and hides the rest. Each visible mesh is given its seams in its
/// `MeshTag`, for the vertex shader.
pub(crate) fn show_selected_chunks(
    mut quadtrees: Query<(&Stream, &mut Quadtree), Changed<Stream>>,
    mut chunks: Query<(&mut Visibility, &StoredChunk, Option<&Children>)>,
    mut tags: Query<&mut MeshTag>,
) {
    for (stream, mut quadtree) in &mut quadtrees {
        let Some(selector) = quadtree.selector else { continue };
        let selected = selector.chunks_to_draw(|key| stream.squares.contains_key(&key)).into_iter();
        let drawn: KeyMap<_> = selected
            .filter_map(|(key, seams)| Some((key, (*stream.squares.get(&key)?, seams))))
            .collect();
        for key in quadtree.drawn.keys().filter(|key| !drawn.contains_key(key)) {
            let Some(&chunk) = stream.squares.get(key) else { continue };
            let Ok((mut visibility, ..)) = chunks.get_mut(chunk) else { continue };
            visibility.set_if_neq(Visibility::Hidden);
        }
        for (_, &(chunk, seams)) in
            drawn.iter().filter(|(key, shown)| quadtree.drawn.get(key) != Some(shown))
        {
            let Ok((mut visibility, stored, children)) = chunks.get_mut(chunk) else { continue };
            visibility.set_if_neq(Visibility::Inherited);
            let mut meshes = tags.iter_many_mut(children.into_iter().flatten().chain([&chunk]));
            while let Some(mut tag) = meshes.fetch_next() {
                *tag = stored.mesh_tag(seams);
            }
        }
        quadtree.drawn = drawn;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        mesh::lod_selection::covers_exactly_once, terrain::streaming::job_queue::JobOutput,
    };

    #[test]
    fn with_time_for_only_a_few_chunks_coarse_ground_still_covers_the_view() {
        let selector_at = |x: f64| LodSelector {
            position: DVec2::new(x, 0.3 * x),
            lod_height: 0.0,
            view_distance: 16_000.0,
            lod_distance_ratio: 4.0,
            max_level: 7,
        };
        let mut stream = Stream::new(|_| JobOutput::new(0, |_, _| ()));
        stream.squares.extend(
            selector_at(0.0).wanted_chunks().into_iter().map(|key| (key, Entity::PLACEHOLDER)),
        );
        let mut quadtree = Quadtree::default();
        // One chunk is made in each 100 m, where full detail would take dozens.
        for selector in (0..400).map(|step| selector_at(100.0 * f64::from(step))) {
            quadtree.move_to(selector, &stream);
            stream.squares.retain(|&key, _| selector.should_keep(key));
            let priority = |key: &ChunkKey| {
                chunk_priority(&selector, *key, Vec2::X, quadtree.teleported_to.is_some())
            };
            let missing = selector.wanted_chunks().into_iter().filter(|&key| !stream.is_done(key));
            let next = missing.min_by(|a, b| priority(a).total_cmp(&priority(b)));
            stream.squares.extend(next.map(|key| (key, Entity::PLACEHOLDER)));
            let drawn = selector.chunks_to_draw(|key| stream.is_done(key)).into_keys().collect();
            assert!(
                covers_exactly_once(&drawn, selector.position, 8000.0),
                "a hole at {}",
                selector.position
            );
        }
    }
}
