//! Streams: each loads one kind of thing square by square as the viewer nears, and unloads it behind.
//!
//! A stream *plans* by working out which squares it wants, and queueing jobs for those that it lacks.
//! Finished jobs become entities within a budget of bytes and of time for each frame.
//! A square that an edit has touched is *stale*, and stays until a new one replaces it.

use std::sync::Arc;

use bevy::{math::DVec3, platform::time::Instant, prelude::*};

use super::job_queue::{BuildSquare, FinishedJob, JobOutput};
use crate::{
    mesh::{ChunkKey, KeyMap, KeySet},
    terrain::{JobQueue, Origin, TerrainSystems, WorldPosition, viewpoint::Viewpoint},
    world::edits::EditedArea,
};

/// The upload budget, which keeps uploads to the GPU from stuttering.
const UPLOAD_BYTES_PER_SECOND: f32 = 90e6;
/// What spawning one entity counts for against the upload budget.
pub(crate) const ENTITY_BYTES: usize = 4000;
/// How far workers may get ahead of one frame's upload budget.
const SPARE_BACKLOG_BYTES: usize = 8_000_000;
/// The share of a frame's time that may go to spawning squares. It grows from the least to the most as
/// the backlog grows to [`LARGE_BACKLOG`] squares, so that a walk is smooth and loading is quick.
const MIN_FRAME_SHARE: f32 = 0.015;
const MAX_FRAME_SHARE: f32 = 0.06;
const LARGE_BACKLOG: f32 = 24.0;
/// How far the viewer goes before a stream plans again, in widths of its squares.
const REPLAN_DISTANCE: f64 = 1.0 / 16.0;
/// A square is unloaded only beyond this multiple of the radius, plus this many metres, so that a
/// viewer at the edge does not load it over and over.
const UNLOAD_FACTOR: f64 = 1.1;
const UNLOAD_MARGIN: f64 = 16.0;
/// How far around a square the land decides what stands on it, in metres.
const OBJECT_MARGIN: f64 = 32.0;
/// How much sooner than its place in the queue a stale square is built.
const STALE_URGENCY: f32 = 3.0;

/// Whether a square is built from any edited land.
type IsTouched = Box<dyn Fn(ChunkKey, &EditedArea) -> bool + Send + Sync>;

/// One kind of streamed thing in one landscape. Its squares are its children.
#[derive(Component)]
#[require(Transform, Visibility)]
pub(crate) struct Stream {
    build: BuildSquare,
    /// The entity of each loaded square.
    pub squares: KeyMap<Entity>,
    /// The squares whose jobs panicked. They are not tried again while they stay in range.
    pub failed: KeySet,
    /// As of its last plan; `None` until it has planned.
    pub counts: Option<SquareCounts>,
    /// Where the viewer was when it last planned, with its `lod_height` as Y. `None` when it must plan again.
    planned_from: Option<DVec3>,
    is_touched: IsTouched,
    stale: KeySet,
    /// The squares whose jobs began before an edit touched them.
    outdated_jobs: KeySet,
    /// For a stream whose squares must fit together, the replacements that wait for the rest.
    held_back: Option<KeyMap<JobOutput>>,
}

/// Triggered when a stale square has been made again, before the old entity is despawned.
#[derive(Event)]
pub(crate) struct SquareReplaced {
    pub key: ChunkKey,
    pub old: Entity,
    pub new: Entity,
}

/// How many squares a stream wants, and how many of those it has yet to build.
#[derive(Clone, Copy)]
pub(crate) struct SquareCounts {
    pub wanted: usize,
    pub missing: usize,
}

/// Makes a stream want the squares of one size within some distance of the viewer.
#[derive(Component)]
pub(crate) struct StreamRadius {
    /// The level of its squares, as in [`ChunkKey`].
    pub level: u8,
    /// In metres. Zero means just the square under the viewer, at any height.
    pub radius: f64,
    /// The job priorities of the nearest square and of the furthest.
    pub priorities: (f32, f32),
}

/// Squares that a stream with a [`StreamRadius`] keeps loaded however far they are from the viewer.
#[derive(Component, Default, PartialEq)]
pub(crate) struct PinnedSquares(pub KeySet);

impl Stream {
    /// An empty stream, whose squares `build` will make on worker threads.
    pub fn new(build: impl Fn(ChunkKey) -> JobOutput + Send + Sync + 'static) -> Self {
        Self {
            build: Arc::new(build),
            squares: KeyMap::default(),
            failed: KeySet::default(),
            counts: None,
            planned_from: None,
            is_touched: Box::new(|key, edited| {
                edited.touches(key.bounds().grown(OBJECT_MARGIN), 0.0)
            }),
            stale: KeySet::default(),
            outdated_jobs: KeySet::default(),
            held_back: None,
        }
    }

    /// Sets which squares an edit touches, if not those within [`OBJECT_MARGIN`] of it.
    pub fn touched_when(
        self,
        is_touched: impl Fn(ChunkKey, &EditedArea) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self { is_touched: Box::new(is_touched), ..self }
    }

    /// Has it replace all its stale squares in one frame, so that no crack opens between old and new.
    pub fn replaced_together(self) -> Self {
        Self { held_back: Some(KeyMap::default()), ..self }
    }

    /// Whether it replaces its squares together, and has some still to make.
    pub fn is_holding_back(&self) -> bool {
        self.held_back.is_some() && !self.stale.is_empty()
    }

    /// Has the squares that an edit touches made again, those that are `in_flight` too.
    pub fn mark_stale(&mut self, edited: &EditedArea, in_flight: KeySet) {
        let is_touched = |key: &ChunkKey| (self.is_touched)(*key, edited);
        self.stale.extend(self.squares.keys().copied().filter(is_touched));
        self.outdated_jobs.extend(in_flight.into_iter().filter(is_touched));
        self.failed.retain(|key| !is_touched(key));
        self.planned_from = None;
    }

    /// Returns whether the stream is due to plan again, and if so records that it has. Its smallest
    /// squares are of `level`. It takes a `Mut`, so that the stream is marked as changed only then.
    pub fn begin_plan_if_due(stream: &mut Mut<Self>, viewpoint: &Viewpoint, level: u8) -> bool {
        let here = viewpoint.position.with_y(viewpoint.lod_height);
        let threshold = REPLAN_DISTANCE * ChunkKey::size_at_level(level);
        let is_due = stream.planned_from.is_none_or(|from| from.distance(here) > threshold);
        if is_due {
            stream.planned_from = Some(here);
        }
        is_due
    }

    /// Whether a square is loaded, or its job has panicked.
    pub fn is_done(&self, key: ChunkKey) -> bool {
        self.squares.contains_key(&key) || self.failed.contains(&key)
    }

    /// Queues a job for each `wanted` square that is not done and each stale one, in place of its
    /// waiting jobs. `entity` is the stream's own.
    pub fn queue_missing(
        &mut self,
        entity: Entity,
        jobs: &JobQueue,
        wanted: &[ChunkKey],
        priority: impl Fn(ChunkKey) -> f32,
    ) {
        let missing = wanted.iter().filter(|&&key| !self.is_done(key));
        let stale = self.stale.iter().map(|&key| (priority(key) - STALE_URGENCY, key));
        let missing: Vec<_> = missing.map(|&key| (priority(key), key)).chain(stale).collect();
        let wanted = wanted.len().max(missing.len());
        self.counts = Some(SquareCounts { wanted, missing: missing.len() });
        jobs.replace_jobs(entity, &self.build, missing);
    }

    /// Despawns every square for which `keeps` is false, and forgets any failure there.
    pub fn retain_squares(&mut self, commands: &mut Commands, keeps: impl Fn(ChunkKey) -> bool) {
        self.failed.retain(|&key| keeps(key));
        self.stale.retain(|&key| keeps(key));
        if let Some(held_back) = &mut self.held_back {
            held_back.retain(|&key, _| keeps(key));
        }
        for (_, square) in self.squares.extract_if(|&key, _| !keeps(key)) {
            commands.entity(square).despawn();
        }
    }
}

impl StreamRadius {
    /// The squares that should be loaded: those in range of the viewer, and the pinned ones.
    fn wanted_squares(
        &self,
        viewpoint: &Viewpoint,
        pinned: Option<&PinnedSquares>,
    ) -> Vec<ChunkKey> {
        let &Self { level, radius, .. } = self;
        let centre = viewpoint.position.xz();
        // A viewer high above needs only what is nearly beneath it, or nothing.
        let ground_radius =
            (radius * radius - viewpoint.lod_height * viewpoint.lod_height).max(0.0).sqrt();
        let mut wanted: Vec<_> = ChunkKey::within(centre, ground_radius, level).collect();
        if radius == 0.0 {
            wanted.push(ChunkKey::containing(centre, level));
        }
        if let Some(pinned) = pinned {
            wanted.extend(pinned.0.iter().filter(|key| key.distance_to(centre) >= ground_radius));
        }
        wanted
    }

    /// The job priority of a square that is `distance` metres from the viewer.
    fn priority_at(&self, distance: f64) -> f32 {
        let (near, far) = self.priorities;
        near.lerp(far, (distance / self.radius.max(1.0)).min(1.0) as f32)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(|removed: On<Remove, Stream>, jobs: Res<JobQueue>| {
        jobs.remove_stream(removed.entity)
    });
    app.add_systems(
        PostUpdate,
        (
            plan_radius_streams.in_set(TerrainSystems::Plan),
            (spawn_finished_squares, release_held_back).chain().in_set(TerrainSystems::Deliver),
        ),
    );
}

/// For each stream with a [`StreamRadius`], queues the squares in range and unloads those out of it.
pub(crate) fn plan_radius_streams(
    mut commands: Commands,
    viewpoint: If<Res<Viewpoint>>,
    jobs: Res<JobQueue>,
    mut streams: Query<(Entity, &mut Stream, &StreamRadius, Option<Ref<PinnedSquares>>)>,
) {
    let centre = viewpoint.position.xz();
    for (entity, mut stream, range, pinned) in &mut streams {
        if pinned.as_ref().is_some_and(Ref::is_changed) {
            stream.planned_from = None;
        }
        if !Stream::begin_plan_if_due(&mut stream, &viewpoint, range.level) {
            continue;
        }
        let pinned = pinned.as_deref();
        let wanted = range.wanted_squares(&viewpoint, pinned);
        stream.queue_missing(entity, &jobs, &wanted, |key| {
            range.priority_at(key.distance_to(centre))
        });
        let unload_distance = UNLOAD_FACTOR * range.radius + UNLOAD_MARGIN;
        stream.retain_squares(&mut commands, |key| {
            key.distance_to(centre) < unload_distance
                || pinned.is_some_and(|pinned| pinned.0.contains(&key))
        });
    }
}

/// Turns finished jobs into entities, until this frame's budget of bytes or of time is spent.
fn spawn_finished_squares(world: &mut World) {
    let jobs = world.resource::<JobQueue>().clone();
    let frame_seconds = world.resource::<Time<Real>>().delta_secs().clamp(0.004, 1.0);
    let start = Instant::now();
    let mut bytes_left = UPLOAD_BYTES_PER_SECOND * frame_seconds;
    jobs.limit_backlog(SPARE_BACKLOG_BYTES + bytes_left as usize);
    let pressure = (jobs.finished_count() as f32 / LARGE_BACKLOG).min(1.0);
    let max_seconds = MIN_FRAME_SHARE.lerp(MAX_FRAME_SHARE, pressure) * frame_seconds;
    while bytes_left > 0.0
        && let Some(finished) = jobs.pop_finished()
    {
        bytes_left -= deliver(world, finished) as f32;
        if start.elapsed().as_secs_f32() > max_seconds {
            break;
        }
    }
}

/// Spawns a job's output or holds it back, if its stream still exists. Returns its cost in bytes.
fn deliver(world: &mut World, job: FinishedJob) -> usize {
    let FinishedJob { stream: owner, key, output } = job;
    let Some(mut stream) = world.get_mut::<Stream>(owner) else { return 0 };
    stream.planned_from = None;
    let was_stale = stream.stale.remove(&key);
    let is_outdated = stream.outdated_jobs.remove(&key);
    let Some(output) = output else {
        stream.failed.insert(key);
        return 0;
    };
    if is_outdated {
        stream.stale.insert(key);
    }
    if let Some(held_back) = stream.held_back.as_mut().filter(|_| was_stale) {
        held_back.insert(key, output);
        return 0;
    }
    spawn_square(world, owner, key, output)
}

/// Spawns the squares that each stream has held back, once it has them all.
fn release_held_back(world: &mut World, streams: &mut QueryState<(Entity, &mut Stream)>) {
    let mut released = Vec::new();
    for (owner, mut stream) in streams.iter_mut(world) {
        if stream.stale.is_empty() && stream.held_back.as_ref().is_some_and(|held| !held.is_empty())
        {
            let held = stream.held_back.replace(KeyMap::default()).into_iter().flatten();
            released.extend(held.map(|(key, output)| (owner, key, output)));
        }
    }
    for (owner, key, output) in released {
        spawn_square(world, owner, key, output);
    }
}

/// Spawns a square as a child of the stream `owner`, in place of any that it had there. Returns its
/// cost in bytes.
fn spawn_square(world: &mut World, owner: Entity, key: ChunkKey, output: JobOutput) -> usize {
    let JobOutput { bytes, apply } = output;
    let corner = DVec3::new(key.north_west().x, 0.0, key.north_west().y);
    // Set at once, as avian places a collider by its parents' transforms when it is spawned.
    let transform = Transform::from_translation(world.resource::<Origin>().to_rendered(corner));
    let square =
        world.spawn((WorldPosition(corner), transform, Visibility::default(), ChildOf(owner))).id();
    let old =
        world.get_mut::<Stream>(owner).and_then(|mut stream| stream.squares.insert(key, square));
    apply(world, square);
    if let Some(old) = old {
        world.trigger(SquareReplaced { key, old, new: square });
        world.despawn(old);
    }
    bytes + ENTITY_BYTES
}
