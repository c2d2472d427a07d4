//! Why an export failed.

use crate::io::output::WriteError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ExportError {
    /// What is asked for cannot be done. It says what to ask for instead.
    #[error("{0}")]
    Refused(String),
    #[error(transparent)]
    Unwritten(#[from] WriteError),
}
