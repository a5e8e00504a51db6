//! The dashboard's own files, which come from the binary and never from the station folder.

use axum::extract::Path;
use axum::http::{HeaderName, header};
use axum::response::{IntoResponse, Response};

use crate::server::files::{media_type, not_found};
use crate::site::defaults;

/// The playground's preview inherits this, so it too loads nothing from elsewhere. Its templates
/// are why inline styles are allowed.
const POLICY: &str = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; \
    object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

pub async fn index() -> Response {
    built_in("web/admin/index.html")
}

pub async fn asset(Path(path): Path<String>) -> Response {
    built_in(&format!("web/{path}"))
}

pub fn built_in(path: &str) -> Response {
    let Some(bytes) = defaults::file(path) else { return not_found() };
    let media = media_type(path.rsplit('.').next().unwrap_or_default(), true);
    let headers = [
        (header::CONTENT_TYPE, media.as_str()),
        (header::CACHE_CONTROL, "no-cache"),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        // The owner's site has our origin, and a script on it must get no handle on this window.
        (HeaderName::from_static("cross-origin-opener-policy"), "same-origin"),
    ];
    (headers, bytes).into_response()
}
