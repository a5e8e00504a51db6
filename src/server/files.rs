//! `web/` and `Reports/` as static files, and nothing outside them.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::UNIX_EPOCH;

use axum::body::{Body, Bytes};
use axum::extract::State;
use axum::http::{HeaderMap, Method, StatusCode, Uri, header};
use axum::response::{IntoResponse, Redirect, Response};
use hyper::body::Frame;
use percent_encoding::percent_decode_str;
use tokio::io::{AsyncRead, ReadBuf};

use crate::config::Settings;
use crate::hub::Hub;

/// Bytes read at a time, and so the most that a slow client holds of a large file.
const CHUNK: usize = 32 << 10;

const TYPES: &[(&str, &str)] = &[
    ("htm html", "text/html"),
    ("css", "text/css"),
    ("js mjs", "text/javascript"),
    ("txt log", "text/plain"),
    ("csv", "text/csv"),
    ("json", "application/json"),
    ("xml rss", "application/xml"),
    ("webmanifest", "application/manifest+json"),
    ("pdf", "application/pdf"),
    ("svg", "image/svg+xml"),
    ("png", "image/png"),
    ("jpg jpeg", "image/jpeg"),
    ("gif", "image/gif"),
    ("webp", "image/webp"),
    ("ico", "image/x-icon"),
    ("woff", "font/woff"),
    ("woff2", "font/woff2"),
    ("ttf", "font/ttf"),
    ("mp3", "audio/mpeg"),
    ("wav", "audio/wav"),
    ("mp4", "video/mp4"),
];

pub async fn serve(
    State(hub): State<Hub>,
    method: Method,
    uri: Uri,
    headers: HeaderMap,
) -> Response {
    serve_from(None, hub, method, uri, headers).await
}

/// With `pages` in place of `web/`, if there are any.
pub async fn serve_from(
    pages: Option<PathBuf>,
    hub: Hub,
    method: Method,
    uri: Uri,
    headers: HeaderMap,
) -> Response {
    if method != Method::GET && method != Method::HEAD {
        return not_found();
    }
    let settings = hub.settings();
    let find = move || match (pages, uri.path()) {
        (pages @ Some(_), path) => answer(&settings, pages, path, &headers),
        // An owner's own site may have no front page here, as after taking over from Cumulus.
        (None, "/") => answer(&settings, None, "/", &headers)
            .or_else(|| Some(Redirect::temporary("./admin").into_response())),
        (None, path) => answer(&settings, None, path, &headers)
            .or_else(|| super::mx_pages::answer(&settings, path, &headers)),
    };
    tokio::task::spawn_blocking(find).await.ok().flatten().unwrap_or_else(not_found)
}

pub fn not_found() -> Response {
    (StatusCode::NOT_FOUND, "Not found.\n").into_response()
}

pub(super) fn answer(
    settings: &Settings,
    pages: Option<PathBuf>,
    url_path: &str,
    headers: &HeaderMap,
) -> Option<Response> {
    let decoded = percent_decode_str(url_path).decode_utf8().ok()?;
    let (root, rest, utf8) = match decoded.strip_prefix("/Reports/") {
        Some(rest) => (settings.folder.reports(), rest, true),
        None => (
            pages.unwrap_or_else(|| settings.folder.web()),
            decoded.strip_prefix('/')?,
            settings.site.utf8,
        ),
    };
    let mut path = inside(&root, rest)?;
    if path.is_dir() {
        if !url_path.ends_with('/') {
            // Relative, so that no spelling of the path can name another host.
            return Some(
                Redirect::temporary(&format!("./{}/", url_path.rsplit('/').next()?))
                    .into_response(),
            );
        }
        let index = |name| inside(&root, &format!("{rest}{name}"));
        path = index("index.htm").or_else(|| index("index.html"))?;
    }
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    if is_script(&name) {
        return Some(
            (StatusCode::FORBIDDEN, "PHP files are not served from here.\n").into_response(),
        );
    }
    // Opening a pipe would wait for ever.
    fs::metadata(&path).ok().filter(fs::Metadata::is_file)?;
    let file = File::open(&path).ok()?;
    let about = file.metadata().ok()?;
    let changed = about.modified().ok()?.duration_since(UNIX_EPOCH).unwrap_or_default();
    let tag = format!("\"{:x}-{:x}\"", changed.as_nanos(), about.len());
    let validators = [(header::ETAG, tag.as_str()), (header::CACHE_CONTROL, "no-cache")];
    if headers.get(header::IF_NONE_MATCH).is_some_and(|known| known == &tag) {
        return Some((StatusCode::NOT_MODIFIED, validators).into_response());
    }
    let content = [
        (header::CONTENT_TYPE, media_type(name.rsplit_once('.').unwrap_or_default().1, utf8)),
        (header::CONTENT_LENGTH, about.len().to_string()),
    ];
    let body =
        FileBody { file: file.into(), buffer: vec![0; CHUNK.min(about.len() as usize).max(1)] };
    Some((validators, content, Body::new(body)).into_response())
}

/// A script is for the owner's web host to run, and its source may hold passwords. So may a copy
/// of one, such as the `.php.bak` that an editor or `check --fix` leaves.
fn is_script(name: &str) -> bool {
    let mut endings = name.split('.').skip(1);
    endings.any(|ending| ending.starts_with("php") || ["phtml", "inc"].contains(&ending))
}

/// The real path of `rest` under `root`, if it exists, is not hidden, and no link leads it out.
pub(super) fn inside(root: &Path, rest: &str) -> Option<PathBuf> {
    if rest.contains(['\\', ':', '\0']) || rest.split('/').any(|part| part.starts_with('.')) {
        return None;
    }
    let root = fs::canonicalize(root).ok()?;
    fs::canonicalize(root.join(rest.trim_start_matches('/')))
        .ok()
        .filter(|path| path.starts_with(&root))
}

pub fn media_type(ending: &str, utf8: bool) -> String {
    let known = TYPES.iter().find(|(endings, _)| endings.split(' ').any(|known| known == ending));
    match known.map_or("application/octet-stream", |(_, media)| media) {
        // Only templates' output follows the encoding setting.
        page @ ("text/html" | "text/plain") if !utf8 => format!("{page}; charset=iso-8859-1"),
        text if text.starts_with("text/") => format!("{text}; charset=utf-8"),
        other => other.to_owned(),
    }
}

struct FileBody {
    file: tokio::fs::File,
    buffer: Vec<u8>,
}

impl hyper::body::Body for FileBody {
    type Data = Bytes;
    type Error = io::Error;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut Context,
    ) -> Poll<Option<io::Result<Frame<Bytes>>>> {
        let Self { file, buffer } = self.get_mut();
        let mut read = ReadBuf::new(buffer);
        ready!(Pin::new(file).poll_read(context, &mut read))?;
        let bytes = read.filled();
        Poll::Ready((!bytes.is_empty()).then(|| Ok(Frame::data(Bytes::copy_from_slice(bytes)))))
    }
}
