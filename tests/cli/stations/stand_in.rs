//! A web server on loopback that plays a device or a cloud.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener};
use std::sync::{Arc, Mutex};
use std::thread;

#[derive(Clone)]
pub struct Request {
    pub path: String,
    /// The fields of the query, and the headers in lower case.
    pub fields: HashMap<String, String>,
    pub body: String,
}

pub struct StandIn {
    pub address: SocketAddr,
    requests: Arc<Mutex<Vec<Request>>>,
}

impl StandIn {
    /// `answer` gives a status and a body.
    pub fn new(answer: impl Fn(&Request) -> (u16, String) + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let stand_in = Self { address: listener.local_addr().unwrap(), requests: Arc::default() };
        let (requests, answer) = (Arc::clone(&stand_in.requests), Arc::new(answer));
        thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let (requests, answer) = (Arc::clone(&requests), Arc::clone(&answer));
                thread::spawn(move || {
                    let Some(request) = read(BufReader::new(&stream)) else { return };
                    requests.lock().unwrap().push(request.clone());
                    let (status, body) = answer(&request);
                    let _ = write!(
                        stream,
                        "HTTP/1.1 {status} X\r\nContent-Length: {}\r\n\r\n{body}",
                        body.len()
                    );
                });
            }
        });
        stand_in
    }

    /// The requests so far whose paths have this in them.
    pub fn asked(&self, part: &str) -> Vec<Request> {
        self.requests.lock().unwrap().iter().filter(|it| it.path.contains(part)).cloned().collect()
    }
}

fn read(mut stream: impl BufRead) -> Option<Request> {
    let lines = (&mut stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty());
    let lines: Vec<_> = lines.collect();
    let target = lines.first()?.split(' ').nth(1)?;
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    let headers = lines.iter().filter_map(|line| line.split_once(": "));
    let mut fields: HashMap<_, _> =
        headers.map(|(name, value)| (name.to_lowercase(), value.to_owned())).collect();
    fields.extend(form_urlencoded::parse(query.as_bytes()).into_owned());
    let (length, mut body) =
        (fields.get("content-length").map_or(0, |it| it.parse().unwrap()), String::new());
    stream.take(length).read_to_string(&mut body).ok()?;
    Some(Request { path: path.to_owned(), fields, body })
}

pub fn ok(body: impl ToString) -> (u16, String) {
    (200, body.to_string())
}
