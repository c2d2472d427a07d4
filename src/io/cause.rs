//! Why a file could not be read.

use std::{
    error::Error,
    panic::{AssertUnwindSafe, catch_unwind},
};

/// Any error. The reader that gives it to a user adds the name of the file.
pub(crate) type Cause = Box<dyn Error + Send + Sync>;

/// Wraps a decoder's own complaint in words that tell a user what happened.
pub(crate) fn damaged(cause: impl std::fmt::Display) -> Cause {
    format!("it is cut short or damaged ({cause})").into()
}

/// Runs another crate's decoder, and reports its error or its panic as a damaged file.
pub(crate) fn decoded<T, E: std::fmt::Display>(
    decode: impl FnOnce() -> Result<T, E>,
) -> Result<T, Cause> {
    catch_unwind(AssertUnwindSafe(decode))
        .map_err(|_| damaged("its decoder failed"))?
        .map_err(damaged)
}
