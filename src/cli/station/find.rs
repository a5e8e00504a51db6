//! `webtag station find`

use crate::cli::Context;
use crate::config::{Ini, Reader};
use crate::error::{Error, Result};
use crate::station::{Found, Search, discover};

pub fn run(context: &Context) -> Result<()> {
    let path = context.folder.settings();
    let ini = if path.exists() { Ini::load(&path)? } else { Ini::default() };
    let (found, troubles) = discover(&Search::read(&Reader::new(&ini)));
    troubles.iter().for_each(|trouble| tracing::warn!("{trouble}"));
    if found.is_empty() {
        return Err(Error::new(
            "no station was found. It must be switched on and on this computer's network, and a \
             firewall must let its answers in. A station that only uploads cannot be found: see \
             docs/stations.md",
        ));
    }
    for Found { name, place, settings } in found {
        context.print(format!("{name} at {place}\n"))?;
        for (section, key, value) in settings {
            context.print(format!("  [{section}] {key}={value}\n"))?;
        }
    }
    Ok(())
}
