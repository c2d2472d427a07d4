//! A kind of thing that is made square by square as the viewer nears, and dropped as it leaves.

use std::sync::Arc;

use bevy::{math::DVec3, platform::time::Instant, prelude::*};

use super::job_queue::{Finished, JobOutput, Maker};
use crate::{
    mesh::{ChunkKey, KeyMap, KeySet},
    terrain::{JobQueue, Origin, TerrainSystems, WorldPosition, viewpoint::Viewpoint},
};

/// The bytes handed to the GPU in a second of frames, so that uploads never stutter.
const BYTES_PER_SECOND: f32 = 90e6;
/// How many more than one frame's bytes may be made ahead.
const SPARE_BYTES: usize = 8_000_000;
/// The share of a frame after which nothing more is handed over in it. It grows from the first to the
/// second as this many squares pile up, so that a walk is even and loading is quick.
const SHARE_OF_FRAME: (f32, f32) = (0.015, 0.06);
const PILE: f32 = 24.0;
/// How far the viewer goes before a stream plans again, in widths of its squares.
const STRIDE: f64 = 1.0 / 16.0;
/// What spawning an entity counts for against that budget.
pub(crate) const ENTITY_BYTES: usize = 4000;

/// Its squares are its children.
#[derive(Component)]
#[require(Transform, Visibility)]
pub(crate) struct Stream {
    make: Maker,
    pub squares: KeyMap<Entity>,
    /// The squares whose jobs panicked. They are not tried again while they stay in reach.
    pub failed: KeySet,
    /// How many squares it wants, and how many of those it lacks. `None` until it has planned.
    pub tally: Option<(usize, usize)>,
    /// Where the viewer was when it last planned, with its lift as Y. `None` when it must plan again.
    planned_from: Option<DVec3>,
}

/// Makes a stream want the squares of one level within some distance of the viewer. With a reach of
/// zero, that is the one under it at any height.
#[derive(Component)]
pub(crate) struct StreamRadius {
    pub level: u8,
    pub reach: f64,
    /// The urgency of the nearest square and of the furthest.
    pub urgency: (f32, f32),
}

/// Squares that a [`StreamRadius`] wants as well, wherever they are.
#[derive(Component, Default, PartialEq)]
pub(crate) struct Anchors(pub KeySet);

impl Stream {
    pub fn new(make: impl Fn(ChunkKey) -> JobOutput + Send + Sync + 'static) -> Self {
        Self {
            make: Arc::new(make),
            squares: KeyMap::default(),
            failed: KeySet::default(),
            tally: None,
            planned_from: None,
        }
    }

    /// Whether it should plan again, which it is then taken to do. Its finest squares are of `level`.
    pub fn begin_plan(stream: &mut Mut<Self>, viewpoint: &Viewpoint, level: u8) -> bool {
        let here = viewpoint.position.with_y(viewpoint.lift);
        let stride = STRIDE * ChunkKey::size_of(level);
        let is_due = stream.planned_from.is_none_or(|from| from.distance(here) > stride);
        if is_due {
            stream.planned_from = Some(here);
        }
        is_due
    }

    /// Whether a square's job has ended, well or badly.
    pub fn is_done(&self, key: ChunkKey) -> bool {
        self.squares.contains_key(&key) || self.failed.contains(&key)
    }

    /// Asks for the `wanted` squares that it lacks.
    pub fn want(
        &mut self,
        own: Entity,
        jobs: &JobQueue,
        wanted: &[ChunkKey],
        urgency: impl Fn(ChunkKey) -> f32,
    ) {
        let lacking = wanted.iter().filter(|&&key| !self.is_done(key));
        let lacking: Vec<_> = lacking.map(|&key| (urgency(key), key)).collect();
        self.tally = Some((wanted.len(), lacking.len()));
        jobs.request(own, &self.make, lacking);
    }

    pub fn keep(&mut self, commands: &mut Commands, keeps: impl Fn(ChunkKey) -> bool) {
        self.failed.retain(|&key| keeps(key));
        self.squares
            .extract_if(|&key, _| !keeps(key))
            .for_each(|(_, square)| commands.entity(square).despawn());
    }
}

pub(crate) fn plugin(app: &mut App) {
    app.add_observer(|gone: On<Remove, Stream>, jobs: Res<JobQueue>| jobs.forget(gone.entity));
    app.add_systems(
        PostUpdate,
        (plan_radii.in_set(TerrainSystems::Plan), deliver.in_set(TerrainSystems::Deliver)),
    );
}

pub(crate) fn plan_radii(
    mut commands: Commands,
    viewpoint: If<Res<Viewpoint>>,
    jobs: Res<JobQueue>,
    mut streams: Query<(Entity, &mut Stream, &StreamRadius, Option<Ref<Anchors>>)>,
) {
    let centre = viewpoint.position.xz();
    for (entity, mut stream, &StreamRadius { level, reach, urgency: (near, far) }, anchors) in
        &mut streams
    {
        if anchors.as_ref().is_some_and(Ref::is_changed) {
            stream.planned_from = None;
        }
        if !Stream::begin_plan(&mut stream, &viewpoint, level) {
            continue;
        }
        let anchors = anchors.as_deref();
        // A viewer high above needs only what is nearly beneath it, or nothing.
        let reach_below = (reach * reach - viewpoint.lift * viewpoint.lift).max(0.0).sqrt();
        let beneath = (reach == 0.0).then(|| ChunkKey::holding(centre, level));
        let anchored = anchors
            .into_iter()
            .flat_map(|anchors| &anchors.0)
            .filter(|key| key.distance_to(centre) >= reach_below);
        let wanted: Vec<_> = ChunkKey::within(centre, reach_below, level)
            .chain(beneath)
            .chain(anchored.copied())
            .collect();
        stream.want(entity, &jobs, &wanted, |key| {
            near.lerp(far, (key.distance_to(centre) / reach.max(1.0)).min(1.0) as f32)
        });
        stream.keep(&mut commands, |key| {
            key.distance_to(centre) < 1.1 * reach + 16.0
                || anchors.is_some_and(|anchors| anchors.0.contains(&key))
        });
    }
}

fn deliver(world: &mut World) {
    let jobs = world.resource::<JobQueue>().clone();
    let (frame, began) =
        (world.resource::<Time<Real>>().delta_secs().clamp(0.004, 1.0), Instant::now());
    let mut budget = BYTES_PER_SECOND * frame;
    jobs.limit_backlog(SPARE_BYTES + budget as usize);
    let share = SHARE_OF_FRAME.0.lerp(SHARE_OF_FRAME.1, (jobs.finished() as f32 / PILE).min(1.0));
    while budget > 0.0
        && let Some(finished) = jobs.take_finished()
    {
        budget -= spawn_square(world, finished) as f32;
        if began.elapsed().as_secs_f32() > share * frame {
            break;
        }
    }
}

/// Gives a job's result to its stream, if that still exists. Returns the bytes that it cost.
fn spawn_square(world: &mut World, Finished { stream: owner, key, output }: Finished) -> usize {
    let Some(mut stream) = world.get_mut::<Stream>(owner) else { return 0 };
    stream.planned_from = None;
    let Some(JobOutput { bytes, unpack }) = output else {
        stream.failed.insert(key);
        return 0;
    };
    let corner = DVec3::new(key.north_west().x, 0.0, key.north_west().y);
    // Set at once, as avian places a collider by its parents' transforms when it is spawned.
    let transform = Transform::from_translation(world.resource::<Origin>().to_rendered(corner));
    let square =
        world.spawn((WorldPosition(corner), transform, Visibility::default(), ChildOf(owner))).id();
    if let Some(mut stream) = world.get_mut::<Stream>(owner) {
        stream.squares.insert(key, square);
    }
    unpack(world, square);
    bytes + ENTITY_BYTES
}
