//! The driver of a station that uploads. The routes do the work; this says why nothing comes.

use std::time::Duration;

use super::driver::Driver;
use super::outlet::{Outlet, STATION};
use crate::error::Result;

/// Seconds of silence that are worth a word. Stations upload every 8 to 600.
const PATIENCE: f64 = 660.0;

/// Uploads that are expected at the route with this name.
pub struct AwaitedUploads(pub &'static str);

impl Driver for AwaitedUploads {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        outlet.caught_up();
        let (name, started, bind) = (self.0, outlet.now(), outlet.settings().server.bind);
        let advice = if bind.is_loopback() {
            let advice = format!(
                "[Server] Bind is {bind}, which only this computer can reach; \
                 set it to 0.0.0.0 for a station on the network"
            );
            tracing::warn!("{STATION}: {advice}");
            advice
        } else {
            "check the station's custom-server address, port and path, and the firewall".to_owned()
        };
        while outlet.sleep(Duration::from_secs(30)) {
            if outlet.now().since(outlet.last_heard().unwrap_or(started)) > PATIENCE {
                outlet.trouble(format_args!("no readings arrive at /station/{name}; {advice}"));
            }
        }
        Ok(())
    }
}
