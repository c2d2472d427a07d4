//! The priority queue of squares to build, and the workers that empty it.
//!
//! Workers take the most urgent job whenever they are free, so they keep busy at any frame rate.
//! The main thread rewrites the queue as the viewer moves, which cancels what has gone stale.
//! A job's *priority* is a number, and the lowest runs first.

use std::{
    any::Any,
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

/// What a job built, ready for the main thread.
pub(crate) struct JobOutput {
    /// How much it will upload to the GPU.
    pub bytes: usize,
    /// Adds its assets and components to the square's entity.
    pub apply: Box<dyn FnOnce(&mut World, Entity) + Send + Sync>,
}

impl JobOutput {
    pub fn new(
        bytes: usize,
        apply: impl FnOnce(&mut World, Entity) + Send + Sync + 'static,
    ) -> Self {
        Self { bytes, apply: Box::new(apply) }
    }
}

/// Builds one square of a stream, on a worker thread.
pub(super) type BuildSquare = Arc<dyn Fn(ChunkKey) -> JobOutput + Send + Sync>;

pub(super) struct FinishedJob {
    pub stream: Entity,
    pub key: ChunkKey,
    /// `None` if the job panicked.
    pub output: Option<JobOutput>,
}

impl FinishedJob {
    fn upload_bytes(&self) -> usize {
        self.output.as_ref().map_or(0, |output| output.bytes)
    }
}

/// The jobs of all streams. Clones share one queue.
#[derive(Resource, Clone, Default)]
pub(crate) struct JobQueue(Arc<Mutex<QueueState>>);

#[derive(Default)]
struct QueueState {
    streams: EntityHashMap<StreamJobs>,
    /// Jobs whose output waits for the main thread.
    finished: VecDeque<FinishedJob>,
    /// The size of those outputs.
    backlog_bytes: usize,
    /// Workers stop while the backlog is larger than this.
    max_backlog_bytes: usize,
    /// How many workers are running.
    workers: usize,
}

struct StreamJobs {
    build: BuildSquare,
    /// Squares with their priorities, sorted so that the most urgent is last.
    waiting: Vec<(f32, ChunkKey)>,
    /// Squares that are being built, or whose output is in the backlog.
    in_flight: KeySet,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<JobQueue>()
        .add_systems(PostUpdate, spawn_workers.in_set(TerrainSystems::Place))
        .add_systems(Last, cancel_waiting_jobs.run_if(on_message::<AppExit>));
}

/// Starts a worker for each waiting job, up to one for each thread of the pool. Runs after planning,
/// so that they do not compete with it for a core or for the queue's lock.
fn spawn_workers(jobs: Res<JobQueue>) {
    let pool = AsyncComputeTaskPool::get();
    let (waiting, running) = jobs.waiting_and_running();
    let new_workers = waiting.min(pool.thread_num().max(1) - running);
    jobs.lock().workers += new_workers;
    for _ in 0..new_workers {
        pool.spawn(jobs.clone().run_worker()).detach();
    }
}

fn cancel_waiting_jobs(jobs: Res<JobQueue>) {
    jobs.lock().streams.clear();
}

impl JobQueue {
    /// How many jobs are waiting, and how many workers are running one.
    pub fn waiting_and_running(&self) -> (usize, usize) {
        let state = self.lock();
        let waiting = state.streams.values().map(|jobs| jobs.waiting.len()).sum();
        (waiting, state.workers)
    }

    /// Replaces a stream's waiting jobs with the `wanted` squares, each given with its priority.
    /// Squares that are already in flight are skipped.
    pub(super) fn replace_jobs(
        &self,
        stream: Entity,
        build: &BuildSquare,
        mut wanted: Vec<(f32, ChunkKey)>,
    ) {
        wanted.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut state = self.lock();
        let jobs = state.streams.entry(stream).or_insert_with(|| StreamJobs {
            build: build.clone(),
            waiting: Vec::new(),
            in_flight: KeySet::default(),
        });
        wanted.retain(|(_, key)| !jobs.in_flight.contains(key));
        jobs.waiting = wanted;
    }

    /// The squares of a stream that are being built, or whose output waits for the main thread.
    pub(super) fn in_flight(&self, stream: Entity) -> KeySet {
        self.lock().streams.get(&stream).map(|jobs| jobs.in_flight.clone()).unwrap_or_default()
    }

    /// Cancels the waiting jobs of a stream that has been despawned.
    pub(super) fn remove_stream(&self, stream: Entity) {
        // This may free a world's caches, which is slow, so it is left to another thread.
        let jobs = self.lock().streams.remove(&stream);
        AsyncComputeTaskPool::get().spawn(async { drop(jobs) }).detach();
    }

    /// Makes workers pause while more than `bytes` of output wait for the main thread. More would fill
    /// memory, and go stale ahead of what is urgent.
    pub(super) fn limit_backlog(&self, bytes: usize) {
        self.lock().max_backlog_bytes = bytes;
    }

    /// How many finished jobs wait for the main thread.
    pub(super) fn finished_count(&self) -> usize {
        self.lock().finished.len()
    }

    /// Removes the oldest finished job from the backlog.
    pub(super) fn pop_finished(&self) -> Option<FinishedJob> {
        let mut state = self.lock();
        let finished = state.finished.pop_front()?;
        state.backlog_bytes -= finished.upload_bytes();
        if let Some(jobs) = state.streams.get_mut(&finished.stream) {
            jobs.in_flight.remove(&finished.key);
        }
        Some(finished)
    }

    /// Runs jobs, the most urgent first, until there are none or the backlog is full.
    async fn run_worker(self) {
        while let Some((stream, key, build)) = self.next_job_or_retire() {
            self.push_finished(FinishedJob {
                stream,
                key,
                output: run_catching_panic(&build, key),
            });
            // Shader compilation and screenshots share this pool.
            yield_now().await;
        }
    }

    /// Adds a job's output to the backlog, for the main thread to collect.
    fn push_finished(&self, finished: FinishedJob) {
        let mut state = self.lock();
        state.backlog_bytes += finished.upload_bytes();
        state.finished.push_back(finished);
    }

    /// Takes a job for a worker. If there is none to run, the worker is counted as stopped.
    fn next_job_or_retire(&self) -> Option<(Entity, ChunkKey, BuildSquare)> {
        let mut state = self.lock();
        let job = state.pop_most_urgent();
        if job.is_none() {
            state.workers -= 1;
        }
        job
    }

    fn lock(&self) -> MutexGuard<'_, QueueState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl QueueState {
    /// Takes the most urgent job of any stream and marks it as in flight, unless the backlog is full.
    fn pop_most_urgent(&mut self) -> Option<(Entity, ChunkKey, BuildSquare)> {
        if self.backlog_bytes > self.max_backlog_bytes {
            return None;
        }
        let candidates = self.streams.iter_mut().filter_map(|(&stream, jobs)| {
            let &(priority, _) = jobs.waiting.last()?;
            Some((priority, stream, jobs))
        });
        let (_, stream, jobs) = candidates.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let (_, key) = jobs.waiting.pop()?;
        jobs.in_flight.insert(key);
        Some((stream, key, jobs.build.clone()))
    }
}

/// Builds a square, or logs an error and returns `None` if that panics. It may, as jobs run an app's
/// own sources and locations.
fn run_catching_panic(build: &BuildSquare, key: ChunkKey) -> Option<JobOutput> {
    // A job shares only caches, which keep nothing that is half built.
    match panic::catch_unwind(AssertUnwindSafe(|| build(key))) {
        Ok(output) => Some(output),
        Err(payload) => {
            let message = panic_message(&*payload);
            let corner = key.north_west();
            let size = key.size();
            error!(
                "part of the {size} m square at {corner} is left out, as its job panicked: {message}"
            );
            None
        }
    }
}

/// The text that was given to `panic!`.
fn panic_message(payload: &(dyn Any + Send)) -> &str {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let literal = payload.downcast_ref::<&str>().copied();
    formatted.or(literal).unwrap_or("no message")
}
