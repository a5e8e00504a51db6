//! Mending the first line of a console's request, which some firmware writes against the rules.

use std::io;

use tokio::io::{AsyncRead, AsyncReadExt};

/// The start of a connection, up to the end of its request line or to `limit` bytes.
pub async fn read(stream: &mut (impl AsyncRead + Unpin), limit: usize) -> io::Result<Vec<u8>> {
    let (mut start, mut buffer) = (Vec::new(), [0; 2048]);
    loop {
        let count = stream.read(&mut buffer).await?;
        start.extend(&buffer[..count]);
        let is_get = b"GET ".starts_with(&start[..start.len().min(4)]);
        if count == 0 || start.len() >= limit || !is_get {
            return Ok(start);
        }
        if buffer[..count].contains(&b'\n')
            && let Some(mended) = mended(&start)
        {
            return Ok(mended);
        }
    }
}

/// Some Ambient consoles break the line after their key, and others leave a space in their date or
/// have no path. `None` if the line goes on.
pub fn mended(start: &[u8]) -> Option<Vec<u8>> {
    let has = |line: &[u8], word: &str| memchr::memmem::find(line, word.as_bytes());
    let first = &start[..memchr::memchr(b'\n', start)?];
    if !["PASSKEY=", "MAC=", "PASSWORD="].iter().any(|key| has(first, key).is_some()) {
        return Some(start.to_vec());
    }
    let (target, rest) = start.split_at(has(start, " HTTP/1.")?);
    let target = String::from_utf8_lossy(target.get(4..).unwrap_or_default());
    let target = target.trim().replace(['\r', '\n'], "").replace(' ', "%20");
    let slash = if target.starts_with('/') || target.starts_with("http") { "" } else { "/" };
    Some([b"GET ", slash.as_bytes(), target.as_bytes(), rest].concat())
}
