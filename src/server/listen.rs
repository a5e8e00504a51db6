//! Accepting connections, and the limits that keep one client from starving the rest.

use std::convert::Infallible;
use std::io::ErrorKind;
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::extract::ConnectInfo;
use axum::http::{HeaderValue, Request, StatusCode, header};
use axum::response::{IntoResponse, Response};
use hyper::body::{Body as _, Incoming};
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::AsyncReadExt;
use tokio::net::{TcpListener, TcpStream};
use tokio::task::AbortHandle;
use tokio::time::timeout;

use crate::error::{Error, Result};
use crate::hub::Hub;

/// Open connections. One more closes the one that has gone longest without a request.
const CONNECTION_LIMIT: usize = 256;
/// Bytes in a request's line and headers.
const HEAD_LIMIT: usize = 64 << 10;
/// Bytes in a request's body.
const BODY_LIMIT: usize = 256 << 10;
/// Time to send the headers, and again to send the body.
const READ_TIME: Duration = Duration::from_secs(15);

/// A bound port that is not yet served.
pub struct Server {
    listener: std::net::TcpListener,
    pub address: SocketAddr,
}

struct Connection {
    task: AbortHandle,
    /// The number of its last request, among all connections'.
    last_active: Arc<AtomicU64>,
}

impl Server {
    pub fn bind(address: SocketAddr) -> Result<Self> {
        let bound = std::net::TcpListener::bind(address).and_then(|listener| {
            listener.set_nonblocking(true)?;
            Ok(Self { address: listener.local_addr()?, listener })
        });
        bound.map_err(|cause| {
            let advice = match cause.kind() {
                ErrorKind::AddrInUse => {
                    "; stop Cumulus if it is running, or choose another with --port"
                }
                ErrorKind::AddrNotAvailable => {
                    "; [Server] Bind must be an address of this computer"
                }
                ErrorKind::PermissionDenied => "; choose a port over 1023",
                _ => "",
            };
            Error::new(format_args!("cannot listen on {address}: {cause}{advice}"))
        })
    }

    /// Serves until dropped. Fails only at its start.
    pub async fn serve(self, hub: Hub) -> std::io::Result<Infallible> {
        self.answer(super::routes(hub)).await
    }

    /// The same for DataGS's routes and pages alone.
    pub async fn serve_channels(self, hub: Hub) -> std::io::Result<Infallible> {
        self.answer(super::channels::own_site(hub)).await
    }

    /// The same for any routes.
    pub async fn answer(self, routes: Router) -> std::io::Result<Infallible> {
        let listener = TcpListener::from_std(self.listener)?;
        let activity = Arc::new(AtomicU64::new(0));
        let mut open = Vec::<Connection>::new();
        loop {
            let Ok((stream, peer)) = listener.accept().await else {
                // Out of file handles, most likely. Others free theirs in time.
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            };
            make_room(&mut open);
            let last_active = Arc::new(AtomicU64::new(0));
            let (all, mine) = (Arc::clone(&activity), Arc::clone(&last_active));
            let touch = move || mine.store(all.fetch_add(1, Ordering::Relaxed), Ordering::Relaxed);
            touch();
            let task = tokio::spawn(converse(stream, peer, routes.clone(), touch));
            open.push(Connection { task: task.abort_handle(), last_active });
        }
    }
}

fn make_room(open: &mut Vec<Connection>) {
    open.retain(|connection| !connection.task.is_finished());
    if open.len() >= CONNECTION_LIMIT {
        let idlest =
            (0..open.len()).min_by_key(|index| open[*index].last_active.load(Ordering::Relaxed));
        open.swap_remove(idlest.unwrap_or(0)).task.abort();
    }
}

async fn converse(mut stream: TcpStream, peer: SocketAddr, routes: Router, touch: impl Fn()) {
    let _ = stream.set_nodelay(true);
    let start = timeout(READ_TIME, super::stations::request_line::read(&mut stream, HEAD_LIMIT));
    let Ok(Ok(start)) = start.await else { return };
    let (rest, answers) = stream.into_split();
    let stream = tokio::io::join(AsyncReadExt::chain(std::io::Cursor::new(start), rest), answers);
    let routes = TowerToHyperService::new(routes);
    let service = service_fn(move |request| {
        touch();
        let routes = routes.clone();
        async move {
            let mut response = match whole(request, peer).await {
                Ok(request) => routes.call(request).await?,
                Err(refusal) => refusal,
            };
            let nosniff = HeaderValue::from_static("nosniff");
            response.headers_mut().insert(header::X_CONTENT_TYPE_OPTIONS, nosniff);
            Ok::<_, Infallible>(response)
        }
    });
    let mut builder = http1::Builder::new();
    builder
        .timer(TokioTimer::new())
        .header_read_timeout(READ_TIME)
        .max_buf_size(HEAD_LIMIT)
        .half_close(true);
    // A client that breaks off or talks nonsense harms only itself.
    let _ = builder.serve_connection(TokioIo::new(stream), service).with_upgrades().await;
}

/// Reads the body within the limits, so that no route has to.
async fn whole(request: Request<Incoming>, peer: SocketAddr) -> Result<Request<Body>, Response> {
    let (mut head, body) = request.into_parts();
    head.extensions.insert(ConnectInfo(peer));
    if body.is_end_stream() {
        return Ok(Request::from_parts(head, Body::empty()));
    }
    let too_large = || {
        let message =
            format!("A request's body must be whole, and {} KiB at most.\n", BODY_LIMIT >> 10);
        (StatusCode::PAYLOAD_TOO_LARGE, message).into_response()
    };
    if body.size_hint().lower() > BODY_LIMIT as u64 {
        return Err(too_large());
    }
    match timeout(READ_TIME, axum::body::to_bytes(Body::new(body), BODY_LIMIT)).await {
        Ok(Ok(bytes)) => Ok(Request::from_parts(head, Body::from(bytes))),
        Ok(Err(_)) => Err(too_large()),
        Err(_) => {
            let message = format!("A request's body must arrive within {READ_TIME:?}.\n");
            Err((StatusCode::REQUEST_TIMEOUT, message).into_response())
        }
    }
}
