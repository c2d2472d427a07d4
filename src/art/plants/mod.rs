//! Models of trees, bushes and cacti.

pub(crate) mod broadleaf_tree;
pub(crate) mod conifer;
pub(crate) mod palm_and_cactus;
