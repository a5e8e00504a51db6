//! What proves that someone is the owner: the password, whose hash is in Cumulus.ini, or the token.

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};

use crate::catalogue;
use crate::config::server::PASSWORD_HASH;
use crate::config::{Ini, Reader, Secret, server};
use crate::error::{Context, Error, Result};
use crate::folder::Folder;
use crate::hub::Hub;

/// Characters in a password.
const SHORTEST: usize = 8;
const LONGEST: usize = 200;

#[derive(Clone)]
pub struct Credentials {
    pub(super) hash: Secret,
    pub token: Secret,
}

impl Credentials {
    pub(super) fn load(folder: &Folder) -> Result<Self> {
        let ini = Ini::load(&folder.settings())?;
        let reader = Reader::new(&ini);
        Ok(Self { hash: reader.get(&PASSWORD_HASH), token: reader.get(&server::TOKEN) })
    }

    /// The password is the file's, so that a reset holds at once, even while a typing mistake
    /// keeps the rest of the file from being taken up.
    pub fn current(hub: &Hub) -> Self {
        let settings = hub.settings();
        let on_disk = Self::load(&settings.folder).map(|it| it.hash);
        let hash = on_disk.unwrap_or_else(|_| settings.reader().get(&PASSWORD_HASH));
        Self { hash, token: settings.server.token.clone() }
    }

    pub fn has_password(&self) -> bool {
        !self.hash.is_empty()
    }

    pub fn are_absent(&self) -> bool {
        self.hash.is_empty() && self.token.is_empty()
    }

    /// Slow on purpose.
    pub(super) fn accept(&self, offered: &str) -> Result<bool> {
        if self.token.matches(offered.trim()) {
            return Ok(true);
        }
        if !self.has_password() || offered.chars().count() > LONGEST {
            return Ok(false);
        }
        let damaged = "[Server] PasswordHash is damaged. Run `webtag password` to set it again.";
        let hash = PasswordHash::new(self.hash.expose()).map_err(|_| Error::new(damaged))?;
        Ok(Argon2::default().verify_password(offered.as_bytes(), &hash).is_ok())
    }
}

/// Refuses what cannot be chosen as the password.
pub fn acceptable(password: &str) -> Result<()> {
    if (SHORTEST..=LONGEST).contains(&password.chars().count()) {
        return Ok(());
    }
    Err(Error::new(format_args!("A password must have {SHORTEST} to {LONGEST} characters.")))
}

/// Stores the hash of a new password, which signs every browser out.
pub fn set_password(folder: &Folder, password: &str) -> Result<()> {
    acceptable(password)?;
    let hash = Argon2::default().hash_password(password.as_bytes()).context("hashing")?.to_string();
    let row = PASSWORD_HASH.row;
    catalogue::save(folder, &[(row.section, row.key, &hash)]).map(drop)
}
