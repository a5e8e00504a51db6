//! A folder on this computer, or one that is mounted on it.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::PathBuf;

use super::host::Host;
use crate::publish::Fault;

/// Relative paths start from this folder.
pub struct Local(pub PathBuf);

impl Host for Local {
    fn write(&mut self, path: &str, file: &mut dyn Read) -> Result<(), Fault> {
        let mut copy = File::create(self.0.join(path)).map_err(Fault::refused)?;
        io::copy(file, &mut copy).map(drop).map_err(Fault::down)
    }

    fn size(&mut self, path: &str) -> Result<Option<u64>, Fault> {
        Ok(fs::metadata(self.0.join(path)).ok().map(|about| about.len()))
    }

    fn rename(&mut self, from: &str, to: &str) -> Result<(), Fault> {
        crate::folder::rename(&self.0.join(from), &self.0.join(to)).map_err(Fault::refused)
    }

    fn remove(&mut self, path: &str) -> Result<(), Fault> {
        fs::remove_file(self.0.join(path)).map_err(Fault::refused)
    }

    fn make_folder(&mut self, path: &str) -> Result<(), Fault> {
        fs::create_dir(self.0.join(path)).map_err(Fault::refused)
    }
}
