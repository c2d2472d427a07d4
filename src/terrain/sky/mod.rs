//! The sky, the sun, and the light that they give.

pub(crate) mod atmosphere;
pub(crate) mod skybox;
