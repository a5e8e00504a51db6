//! PWSweather.

use super::account::{self, CATCH_UP, ID, Network, SOLAR, UV};
use crate::publish::checklist::Checklist;
use crate::publish::plan::Kind;
use crate::weather::Quantity::RainHour;

const SECTION: &str = "PWSweather";

pub const PWSWEATHER: Kind = Kind {
    settings: &[&account::rows::<8>(SECTION)],
    plan: |reader, _| {
        let list = Checklist::new(reader, SECTION);
        let [uv, solar, catch_up] = [UV, SOLAR, CATCH_UP].map(|it| list.reader.get(&it));
        let network = Network::new("https://pwsupdate.pwsweather.com/api/v1/submitwx", move |it| {
            it.time_and_wind(true);
            it.air_and_rain(it.seen.values.get(RainHour), 2);
            it.sun("UV", [uv, solar]);
            it.software();
            it.add("action", "updateraw");
        });
        Network { catch_up, ..network }.plan(list, &ID)
    },
};
