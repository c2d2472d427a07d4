//! The errors of an export.

use crate::io::output::WriteError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ExportError {
    /// The job cannot be done as described. The message says what to change.
    #[error("{0}")]
    Refused(String),
    #[error(transparent)]
    Write(#[from] WriteError),
}
