//! The passwords that MX 4 and 5 encrypt, and their key in UniqueId.txt.
//!
//! A value is, in Base64: the length of the vector, a random vector, and AES-256 in CBC mode with
//! PKCS#7 padding. The key lies beside the file, so this hides a password only from a glance.

use std::path::Path;

use aes::Aes256;
use aes::cipher::block_padding::Pkcs7;
use aes::cipher::{BlockModeDecrypt, BlockModeEncrypt, KeyIvInit};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::settings;
use crate::error::{Context, Result};
use crate::folder::{self, Folder};
use crate::text;

settings! {
    pub SETTINGS;
    ["Program", System, "Passwords", file_only()]
    /// MX sets this when it has encrypted the passwords in this file, with the key in UniqueId.txt.
    /// Leave it as it is. You can type a new password as plain text, and webtag encrypts it.
    pub ENCRYPTED: bool = "EncryptedCreds", "Encrypted by MX", switch(false);
}

/// What is said of a value that cannot be decrypted.
pub const LOCKED: &str = "was encrypted by Cumulus MX; enter it again";

const BLOCK: usize = 16;

pub struct Key([u8; 32]);

impl Key {
    /// The key of a station folder, if it has a sound one.
    pub fn load(root: &Path) -> Option<Self> {
        let bytes = folder::read_limited(&Folder::new(root).key(), 4 << 10).ok()?;
        let line = text::decode(&bytes).text.split_whitespace().next()?.to_owned();
        STANDARD.decode(line).ok()?.try_into().ok().map(Self)
    }

    /// There is no checksum, so another key shows only as bad padding or as nonsense.
    pub fn decrypt(&self, written: &str) -> Option<String> {
        let mut bytes = ciphertext(written)?;
        let (vector, blocks) = bytes[1..].split_first_chunk_mut::<BLOCK>()?;
        let cipher = cbc::Decryptor::<Aes256>::new(&self.0.into(), &(*vector).into());
        let plain = str::from_utf8(cipher.decrypt_padded::<Pkcs7>(blocks).ok()?).ok()?;
        Some(plain.to_owned())
    }

    pub fn encrypt(&self, plain: &str) -> Result<String> {
        let mut vector = [0; BLOCK];
        getrandom::fill(&mut vector).context("cannot encrypt a password")?;
        let mut room = [plain.as_bytes(), &[0; BLOCK]].concat();
        let cipher = cbc::Encryptor::<Aes256>::new(&self.0.into(), &vector.into());
        let blocks = cipher.encrypt_padded::<Pkcs7>(&mut room, plain.len());
        let blocks = blocks.context("cannot encrypt a password")?;
        Ok(STANDARD.encode([&[BLOCK as u8], &vector[..], blocks].concat()))
    }
}

/// An owner may type a plain password among encrypted ones, so the file's flag alone cannot tell.
pub fn is_ciphertext(written: &str) -> bool {
    ciphertext(written).is_some()
}

fn ciphertext(written: &str) -> Option<Vec<u8>> {
    STANDARD.decode(written).ok().filter(|bytes| {
        bytes.len() > 2 * BLOCK && bytes.len() % BLOCK == 1 && usize::from(bytes[0]) == BLOCK
    })
}

#[test]
fn what_mx_encrypted_is_read_and_written() {
    let root = Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/encrypted"));
    let (key, ini) =
        (Key::load(root).unwrap(), super::Ini::load(&root.join("Cumulus.ini")).unwrap());
    for (section, name, plain) in [
        ("FTP site", "Username", "weather@example.invalid"),
        ("FTP site", "Password", "sixteen-bytes-16"),
        ("Awekas", "Password", "contraseña-ü€"),
        ("APRS", "pass", "12345"),
    ] {
        let (theirs, ours) = (ini.get(section, name).unwrap(), key.encrypt(plain).unwrap());
        assert_eq!([theirs, &ours].map(|it| key.decrypt(it).unwrap()), [plain; 2]);
        assert!(ours.len() == theirs.len() && ours != theirs);
        assert_eq!(Key([7; 32]).decrypt(theirs), None);
    }
}
