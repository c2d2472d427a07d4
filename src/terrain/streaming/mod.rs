//! Makes the land around the viewer on worker threads, and drops what is left behind.

pub(crate) mod background_tasks;
pub(crate) mod buildings;
pub(crate) mod ground;
pub(crate) mod job_queue;
pub(crate) mod landscape;
pub(crate) mod plants;
pub(crate) mod stream;
