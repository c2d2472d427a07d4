//! Counts the calls that draw meshes, in every pass of every view.

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use bevy::{
    core_pipeline::{
        core_3d::{AlphaMask3d, Opaque3d, Transparent3d},
        prepass::{AlphaMask3dPrepass, Opaque3dPrepass},
    },
    pbr::{Shadow, Transmissive3d},
    prelude::*,
    render::{
        RenderApp, RenderStartup,
        render_phase::{
            Draw, DrawError, DrawFunctions, PhaseItem, PhaseItemExtraIndex, TrackedRenderPass,
        },
    },
};

/// What has been drawn since the counts were last taken. Both of the app's worlds share it.
#[derive(Resource, Clone, Default)]
pub(super) struct DrawCounts {
    calls: Arc<AtomicUsize>,
    /// A batch is the instances of one mesh. An indirect call can draw many.
    batches: Arc<AtomicUsize>,
}

impl DrawCounts {
    /// The numbers of calls and of batches, which then start again from zero.
    pub fn take(&self) -> (usize, usize) {
        (self.calls.swap(0, Relaxed), self.batches.swap(0, Relaxed))
    }
}

/// One of Bevy's draw functions, each run of which is one call.
struct CountedDraw<P> {
    draw: Box<dyn Draw<P>>,
    counts: DrawCounts,
}

impl<P: PhaseItem> Draw<P> for CountedDraw<P> {
    fn prepare(&mut self, world: &World) {
        self.draw.prepare(world);
    }

    fn draw<'w>(
        &mut self,
        world: &'w World,
        pass: &mut TrackedRenderPass<'w>,
        view: Entity,
        item: &P,
    ) -> Result<(), DrawError> {
        let batches = match item.extra_index() {
            PhaseItemExtraIndex::IndirectParametersIndex { range, .. } => range.len(),
            _ => 1,
        };
        self.counts.calls.fetch_add(1, Relaxed);
        self.counts.batches.fetch_add(batches, Relaxed);
        self.draw.draw(world, pass, view, item)
    }
}

pub(super) fn plugin(app: &mut App) {
    let counts = DrawCounts::default();
    let Some(renderer) = app.get_sub_app_mut(RenderApp) else { return };
    renderer.insert_resource(counts.clone()).add_systems(
        RenderStartup,
        (
            count_draws::<Shadow>,
            count_draws::<Opaque3dPrepass>,
            count_draws::<AlphaMask3dPrepass>,
            count_draws::<Opaque3d>,
            count_draws::<AlphaMask3d>,
            count_draws::<Transmissive3d>,
            count_draws::<Transparent3d>,
        ),
    );
    app.insert_resource(counts);
}

/// Has every draw function of a render phase count its calls.
fn count_draws<P: PhaseItem>(functions: Res<DrawFunctions<P>>, counts: Res<DrawCounts>) {
    let functions = &mut functions.write().draw_functions;
    let counted = |draw| Box::new(CountedDraw { draw, counts: counts.clone() }) as Box<dyn Draw<P>>;
    *functions = functions.drain(..).map(counted).collect();
}
