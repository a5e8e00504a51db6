//! The dashboard's routes, and who may use them.

mod corrections;
mod editors;
mod forms;
mod guards;
mod layers;
mod playground;
mod signin;
mod site;

use serde_json::Value;

use crate::support::{Response, Service, Station, wait_for};

const SETTINGS: &str = "[Program]\nPlots=0\n[Server]\nToken=open-sesame";
const TOKEN: &str = "Authorization: Bearer open-sesame";

/// A running station whose token is [`TOKEN`]'s.
fn serve(settings: &str) -> (Station, Service) {
    let station = Station::new(&format!("{settings}\n{SETTINGS}"));
    station.write("templates/pageT.htm", "<#temp>");
    let service = station.serve();
    (station, service)
}

fn call(service: &Service, method: &str, route: &str, body: Value) -> Response {
    service.request(method, &format!("/admin/api/{route}"), &[TOKEN], &body.to_string())
}

#[track_caller]
fn accepted(response: Response) -> Value {
    assert_eq!(response.status, 200, "{}", response.body);
    response.json()
}

#[track_caller]
fn refused(response: Response, words: &str) {
    assert_eq!(response.status, 422, "{}", response.body);
    assert!(response.body.contains(words), "{}", response.body);
}

/// Waits until the running service renders a template as expected.
#[track_caller]
fn comes_to_render(service: &Service, template: &str, expected: &str) {
    wait_for(expected, || {
        (service.post("/api/tags/process.txt", template).body == expected).then_some(())
    });
}
