//! The queue of squares to make, and the workers that empty it.
//!
//! Workers take the most urgent job whenever they are free, so they keep busy at any frame rate.
//! The main thread rewrites the queue as the viewer moves, which cancels what has gone stale.

use std::{
    collections::VecDeque,
    panic::{self, AssertUnwindSafe},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use bevy::{
    ecs::entity::EntityHashMap,
    prelude::*,
    tasks::{AsyncComputeTaskPool, futures_lite::future::yield_now},
};

use crate::{
    mesh::{ChunkKey, KeySet},
    terrain::TerrainSystems,
};

/// What a job made: a function that puts it on an entity, and the bytes that will go to the GPU.
pub(crate) struct JobOutput {
    pub bytes: usize,
    pub unpack: Box<dyn FnOnce(&mut World, Entity) + Send>,
}

impl JobOutput {
    pub fn new(bytes: usize, unpack: impl FnOnce(&mut World, Entity) + Send + 'static) -> Self {
        Self { bytes, unpack: Box::new(unpack) }
    }
}

pub(crate) type Maker = Arc<dyn Fn(ChunkKey) -> JobOutput + Send + Sync>;

/// A job that has ended.
pub(crate) struct Finished {
    pub stream: Entity,
    pub key: ChunkKey,
    /// `None` if the job panicked.
    pub output: Option<JobOutput>,
}

impl Finished {
    fn bytes(&self) -> usize {
        self.output.as_ref().map_or(0, |output| output.bytes)
    }
}

#[derive(Resource, Clone, Default)]
pub(crate) struct JobQueue(Arc<Mutex<QueueState>>);

#[derive(Default)]
struct QueueState {
    /// For each stream.
    streams: EntityHashMap<StreamJobs>,
    finished: VecDeque<Finished>,
    /// The bytes of those, and how many there may be before workers pause.
    backlog: usize,
    room: usize,
    workers: usize,
}

struct StreamJobs {
    make: Maker,
    /// With the most urgent, whose number is least, at the end.
    waiting: Vec<(f32, ChunkKey)>,
    /// Running or finished.
    taken: KeySet,
}

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<JobQueue>()
        .add_systems(PostUpdate, spawn_workers.in_set(TerrainSystems::Place))
        .add_systems(Last, drop_all.run_if(on_message::<AppExit>));
}

/// Only now, so that workers do not vie with planning for a core or for the board.
fn spawn_workers(jobs: Res<JobQueue>) {
    let (pool, (waiting, workers)) = (AsyncComputeTaskPool::get(), jobs.load());
    let started = waiting.min(pool.thread_num().max(1) - workers);
    jobs.state().workers += started;
    (0..started).for_each(|_| pool.spawn(jobs.clone().work()).detach());
}

fn drop_all(jobs: Res<JobQueue>) {
    jobs.state().streams.clear();
}

impl JobQueue {
    /// How many jobs are waiting, and how many workers are running one.
    pub fn load(&self) -> (usize, usize) {
        let state = self.state();
        (
            state.streams.values().map(|jobs_of_stream| jobs_of_stream.waiting.len()).sum(),
            state.workers,
        )
    }

    /// Replaces all the jobs that a stream has waiting.
    pub(crate) fn request(&self, stream: Entity, make: &Maker, mut wanted: Vec<(f32, ChunkKey)>) {
        wanted.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut state = self.state();
        let jobs_of_stream = state.streams.entry(stream).or_insert_with(|| StreamJobs {
            make: make.clone(),
            waiting: Vec::new(),
            taken: KeySet::default(),
        });
        wanted.retain(|(_, key)| !jobs_of_stream.taken.contains(key));
        jobs_of_stream.waiting = wanted;
    }

    pub(crate) fn forget(&self, stream: Entity) {
        // Freeing a world's caches is slow, so it is left to another thread.
        let jobs_of_stream = self.state().streams.remove(&stream);
        AsyncComputeTaskPool::get().spawn(async { drop(jobs_of_stream) }).detach();
    }

    /// Workers pause while more than this is waiting to be handed over. It would fill memory, and
    /// go stale ahead of what is urgent.
    pub(crate) fn limit_backlog(&self, bytes: usize) {
        self.state().room = bytes;
    }

    /// How many jobs are finished, and wait to be handed over.
    pub(crate) fn finished(&self) -> usize {
        self.state().finished.len()
    }

    pub(crate) fn take_finished(&self) -> Option<Finished> {
        let mut state = self.state();
        let finished = state.finished.pop_front()?;
        state.backlog -= finished.bytes();
        if let Some(jobs_of_stream) = state.streams.get_mut(&finished.stream) {
            jobs_of_stream.taken.remove(&finished.key);
        }
        Some(finished)
    }

    async fn work(self) {
        while let Some((stream, key, make)) = self.take_most_urgent() {
            self.finish(Finished { stream, key, output: attempt(&make, key) });
            // Shader compilation and screenshots share this pool.
            yield_now().await;
        }
    }

    fn finish(&self, finished: Finished) {
        let mut state = self.state();
        state.backlog += finished.bytes();
        state.finished.push_back(finished);
    }

    fn take_most_urgent(&self) -> Option<(Entity, ChunkKey, Maker)> {
        let mut state = self.state();
        let has_room = state.backlog <= state.room;
        let next = state.streams.iter_mut().filter(|_| has_room).filter_map(
            |(&stream, jobs_of_stream)| {
                Some((jobs_of_stream.waiting.last()?.0, stream, jobs_of_stream))
            },
        );
        let job =
            next.min_by(|a, b| a.0.total_cmp(&b.0)).and_then(|(_, stream, jobs_of_stream)| {
                let (_, key) = jobs_of_stream.waiting.pop()?;
                jobs_of_stream.taken.insert(key);
                Some((stream, key, jobs_of_stream.make.clone()))
            });
        state.workers -= usize::from(job.is_none());
        job
    }

    fn state(&self) -> MutexGuard<'_, QueueState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Runs a job, and logs a panic in it as an error. Jobs run an app's own sources and locations.
fn attempt(make: &Maker, key: ChunkKey) -> Option<JobOutput> {
    // A job shares only the world's caches, which keep nothing that is half made.
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| make(key)));
    let report = |cause: Box<dyn std::any::Any + Send>| {
        let owned = cause.downcast_ref::<String>().map(String::as_str);
        let message = owned.or(cause.downcast_ref::<&str>().copied()).unwrap_or("no message");
        let (corner, size) = (key.north_west(), key.size());
        error!(
            "part of the {size} m square at {corner} is left out, as its job panicked: {message}"
        );
    };
    outcome.map_err(report).ok()
}
