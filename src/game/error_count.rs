//! Counts the errors that are logged, since Bevy logs many faults and carries on.

use std::sync::atomic::{AtomicUsize, Ordering};

use bevy::{
    log::{
        BoxedLayer, Level,
        tracing::{Event, Subscriber},
        tracing_subscriber::{Layer, layer::Context},
    },
    prelude::App,
};

/// The log belongs to the process, and so does this.
static LOGGED: AtomicUsize = AtomicUsize::new(0);

struct Counter;

impl<S: Subscriber> Layer<S> for Counter {
    fn on_event(&self, event: &Event, _: Context<S>) {
        LOGGED.fetch_add(usize::from(*event.metadata().level() == Level::ERROR), Ordering::Relaxed);
    }
}

pub(super) fn counter(_: &mut App) -> Option<BoxedLayer> {
    Some(Box::new(Counter))
}

pub(super) fn logged() -> usize {
    LOGGED.load(Ordering::Relaxed)
}
