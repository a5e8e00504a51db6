//! What is said of settings with which a destination cannot work.

use crate::config::Settings;
use crate::publish::{Shared, configured, read_settings};
use crate::store::Store;

const CIPHERTEXT: &str = "EAABAgMEBQYHCAkKCwwNDg8QERITFBUWFxgZGhscHR4f";

/// The first destination's password, or what is wrong with it.
fn password(settings: &Settings) -> Result<String, String> {
    let (_, _, built) = configured(settings, &Shared::new(Store::in_memory().unwrap())).remove(0);
    built.map(|it| it.secrets[0].expose().to_owned()).map_err(|cause| cause.to_string())
}

#[test]
fn an_encrypted_password_is_named_until_it_is_entered_again() {
    let read = |password: &str| {
        Settings::from_text(&format!(
            "[Program]\nEncryptedCreds=1\n[PWSweather]\nEnabled=1\nID=A\nPassword={password}\n\
             [WOW]\nEnabled=0\nPassword={CIPHERTEXT}"
        ))
    };
    let settings = read(CIPHERTEXT);
    assert_eq!(
        password(&settings).unwrap_err(),
        "[PWSweather] Password was encrypted by Cumulus MX; enter it again"
    );
    let reader = settings.reader();
    read_settings(&settings, &reader);
    assert_eq!(reader.warnings().len(), 1);
    assert_eq!(password(&read("new")).unwrap(), "new");
}

#[test]
fn a_destination_that_lacks_a_setting_says_which() {
    let settings = Settings::from_text("[Wunderground]\nEnabled=1\nPassword=env:NO_SUCH_NAME");
    assert_eq!(
        password(&settings).unwrap_err(),
        "[Wunderground] ID is not set. \
         [Wunderground] Password names a variable or file that is missing or empty"
    );
}
