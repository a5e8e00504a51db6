//! How a file is put in place, whatever the protocol.

use std::io::{Read, Seek};
use std::path::PathBuf;

use super::rules::Files;
use crate::config::Secret;
use crate::publish::Fault;
use crate::remote::{Login, Trust};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Protocol {
    Ftp,
    /// TLS after `AUTH TLS`.
    Ftps,
    /// TLS from the first byte.
    ImplicitFtps,
    /// TLS after `AUTH TLS`, unless the server refuses that command.
    FtpsIfOffered,
    Sftp,
}

/// The web host.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(not(feature = "sftp"), allow(dead_code))]
pub struct Remote {
    pub protocol: Protocol,
    pub login: Login,
    pub trust: Trust,
    pub active: bool,
    pub extended_passive: bool,
    pub key_file: Option<PathBuf>,
    pub key_passphrase: Secret,
    /// The SSH server's fingerprint, as `SHA256:…`.
    pub host_key: String,
    /// The section of Cumulus.ini that all this is from.
    pub section: &'static str,
}

/// An open connection to somewhere that holds files. Paths have `/` between their parts.
pub trait Host: Send {
    fn write(&mut self, path: &str, file: &mut dyn Read) -> Result<(), Fault>;
    /// `None` if there is no such file, or the server does not tell.
    fn size(&mut self, path: &str) -> Result<Option<u64>, Fault>;
    fn rename(&mut self, from: &str, to: &str) -> Result<(), Fault>;
    fn remove(&mut self, path: &str) -> Result<(), Fault>;
    fn make_folder(&mut self, path: &str) -> Result<(), Fault>;
}

/// Writes a file so that a visitor sees the old one or the new, never a part.
pub fn put(
    host: &mut dyn Host,
    rules: &Files,
    file: &mut (impl Read + Seek),
    path: &str,
) -> Result<(), Fault> {
    // Always the same name, so that broken transfers leave one stray file and the next takes it.
    let draft = if rules.rename { format!("{path}.tmp") } else { path.to_owned() };
    if rules.delete_first && !rules.rename {
        refused(host.remove(path))?;
    }
    let mut write = |host: &mut dyn Host| {
        file.rewind().map_err(Fault::refused)?;
        host.write(&draft, file)
    };
    if refused(write(host))? {
        for (end, _) in path.match_indices('/').filter(|(end, _)| *end > 0) {
            refused(host.make_folder(&path[..end]))?;
        }
        write(host)?;
    }
    if rules.rename && refused(host.rename(&draft, path))? {
        // Windows servers do not rename onto a file. The old one is moved aside rather than
        // removed, in case it is renaming itself that the server refuses.
        let old = format!("{path}.old.tmp");
        refused(host.remove(&old))?;
        host.rename(path, &old).map_err(|fault| fault.during("renaming (see FTPRename)"))?;
        host.rename(&draft, path)?;
        refused(host.remove(&old))?;
    }
    Ok(())
}

/// Whether the server refused a step. A lost connection is still an error.
fn refused(outcome: Result<(), Fault>) -> Result<bool, Fault> {
    match outcome {
        Err(Fault::Refused(_)) => Ok(true),
        other => other.map(|()| false),
    }
}
