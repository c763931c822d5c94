//! From a path to bytes.

use super::limits;
use crate::failure::Failure;
use crate::name;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// A file's bytes, and what to call it in a message.
pub struct Source {
    pub file: String,
    pub(super) bytes: Vec<u8>,
}

impl Source {
    pub fn is_stdin(path: &Path) -> bool {
        path == Path::new("-")
    }

    pub fn open(path: &Path) -> Result<Self, Failure> {
        let file =
            if Self::is_stdin(path) { "standard input".into() } else { name::clean(&path.to_string_lossy()) };
        let unreadable = |error| Failure::BadInput(format!("{file}: cannot be read: {error}"));
        let (input, size): (Box<dyn Read>, _) = if Self::is_stdin(path) {
            (Box::new(io::stdin()), 0)
        } else {
            let opened = File::open(path).map_err(unreadable)?;
            let size = opened.metadata().map_err(unreadable)?.len();
            (Box::new(opened), size)
        };
        limits::FILE.admit(size, &file, || format!("the file has {size} bytes"))?;

        // A pipe tells no size, and may never end.
        let mut bytes = limits::room(size as usize, &file)?;
        let size = input.take(limits::FILE.most + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        limits::FILE.admit(size as u64, &file, || format!("the input has {size} bytes or more"))?;
        Ok(Self { file, bytes })
    }

    /// Whether it starts as xlsx and ods files do.
    pub(super) fn is_zip(&self) -> bool {
        self.bytes.starts_with(b"PK\x03\x04")
    }

    pub fn is_workbook(&self) -> bool {
        self.is_zip() || self.bytes.starts_with(b"\xd0\xcf\x11\xe0")
    }
}
