//! The error type for reading and validating recipes.

use std::{io, path::PathBuf};

/// Why a recipe cannot be used. The message says what to change.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RecipeError {
    /// The name is neither a preset nor a file.
    #[error("there is no preset or file called {name:?}; {hint}")]
    #[non_exhaustive]
    Unknown {
        /// What was asked for.
        name: String,
        /// What might have been meant.
        hint: String,
    },
    /// The file cannot be read as text.
    #[error("{0}")]
    Unreadable(#[from] io::Error),
    /// The text has a mistake at a place.
    #[error("line {line}, column {column}: {problem}")]
    #[non_exhaustive]
    Syntax {
        /// The line, counted from 1.
        line: usize,
        /// The column, counted from 1.
        column: usize,
        /// What is wrong there.
        problem: String,
    },
    /// A later version of Landloom wrote it.
    #[error("it is in format {0}, but this Landloom reads up to format {max}; upgrade Landloom", max = super::FORMAT)]
    Newer(u32),
    /// A value is not allowed.
    #[error("{field}: {problem}")]
    #[non_exhaustive]
    Invalid {
        /// The path to the field, such as `biomes[2].relief.scale`.
        field: String,
        /// What is wrong with it.
        problem: String,
    },
    /// One of the other errors, in a file.
    #[error("{}: {error}", path.display())]
    #[non_exhaustive]
    InFile {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        error: Box<RecipeError>,
    },
}

impl RecipeError {
    /// Puts `owner`, such as `biomes[2]`, in front of the path of an invalid field. Other errors
    /// are returned as they are.
    pub(crate) fn with_parent(self, owner: impl std::fmt::Display) -> Self {
        match self {
            Self::Invalid { field, problem } => Self::invalid(format!("{owner}.{field}"), problem),
            other => other,
        }
    }

    /// The error for a value that is not allowed, at the path `field`.
    pub(crate) fn invalid(field: impl Into<String>, problem: impl Into<String>) -> Self {
        Self::Invalid { field: field.into(), problem: problem.into() }
    }
}
