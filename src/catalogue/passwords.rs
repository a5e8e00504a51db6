//! Keeping the passwords encrypted in a file in which MX has encrypted them.

use super::row;
use crate::config::cipher::{ENCRYPTED, Key, is_ciphertext};
use crate::config::{Entry, Ini, Reader};
use crate::error::Result;

/// The entries that hold a plain password, with it encrypted: MX would take it for a damaged one.
pub fn encrypted(ini: &Ini) -> Result<Vec<Entry>> {
    let reader = Reader::new(ini);
    let Some(key) = reader.get(&ENCRYPTED).then(|| Key::load(reader.folder())).flatten() else {
        return Ok(Vec::new());
    };
    let (hidden, mut plain): (Vec<_>, Vec<_>) =
        secrets(ini).partition(|it| is_ciphertext(&it.value));
    // Under the wrong key, these would be lost when the owner brings the right one.
    if hidden.iter().any(|entry| key.decrypt(&entry.value).is_none()) {
        return Ok(Vec::new());
    }
    // MX leaves CWOP's -1, which means no passcode, as it is.
    plain.retain(|it| !["", "-1"].contains(&it.value.as_str()));
    plain.retain(|it| !it.value.starts_with("env:") && !it.value.starts_with("file:"));
    plain.into_iter().map(|it| Ok(Entry { value: key.encrypt(&it.value)?, ..it.clone() })).collect()
}

/// Warns if there are encrypted passwords that the folder's key does not open.
pub fn check_key(reader: &Reader, ini: &Ini) {
    if !reader.get(&ENCRYPTED) {
        return;
    }
    let key = Key::load(reader.folder());
    let mut hidden = secrets(ini).filter(|it| is_ciphertext(&it.value));
    if hidden.any(|entry| key.as_ref().is_none_or(|key| key.decrypt(&entry.value).is_none())) {
        let state = if key.is_some() { "is not their key" } else { "is missing or damaged" };
        let advice = "copy it from the folder of the MX that wrote this file";
        let problem = format!("passwords cannot be read, as UniqueId.txt {state}; {advice}");
        reader.warn(&ENCRYPTED, problem);
    }
}

fn secrets(ini: &Ini) -> impl Iterator<Item = &Entry> {
    ini.counting().filter(|it| row(&it.section, &it.key).is_some_and(|row| row.encrypted))
}
