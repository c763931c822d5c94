//! Why the command stops without a result.

/// A message for the user. Text from a file enters it only through [`crate::name`].
#[derive(Debug)]
pub enum Failure {
    /// A file or a flag must change.
    BadInput(String),
    /// The input may be fine, but the work or the output could not be completed.
    Unfinished(String),
}
