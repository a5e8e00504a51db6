//! SFTP, by password or key, to a server whose host key is known.

use std::io::Read;
use std::sync::Arc;

use russh::client::{self, Handle, KeyboardInteractiveAuthResponse as Interactive};
use russh::keys::{self, HashAlg, PrivateKeyWithHashAlg, PublicKeyOrCertificate};
use russh_sftp::client::RawSftpSession;
use russh_sftp::client::error::Error as SftpError;
use russh_sftp::protocol::{FileAttributes, OpenFlags, Packet, StatusCode};
use tokio::runtime::{Builder, Runtime};

use super::host::{Host, Remote};
use crate::publish::{Fault, net};
use crate::remote;

/// Bytes in one write. Every server takes packets of 34,000.
const CHUNK: u64 = 32 << 10;
/// OpenSSH's rename that replaces a file in one step, which SFTP's own refuses to do.
const POSIX_RENAME: &str = "posix-rename@openssh.com";

pub struct Sftp {
    session: RawSftpSession,
    replaces: bool,
    /// Those of the files that are written, if not the server's usual.
    permissions: Option<u32>,
    _ssh: Handle<Guard>,
    runtime: Runtime,
}

impl Sftp {
    pub fn open(remote: &Remote) -> Result<Self, Fault> {
        let socket = net::connect(&remote.login.host, remote.login.port)?;
        socket.set_nonblocking(true).map_err(net::lost)?;
        let runtime = Builder::new_current_thread().enable_all().build().map_err(Fault::down)?;
        let opening = async {
            let socket = tokio::net::TcpStream::from_std(socket).map_err(net::lost)?;
            let mut ssh =
                client::connect_stream(Arc::default(), socket, Guard(remote.clone())).await?;
            log_in(&mut ssh, remote).await?;
            let channel = ssh.channel_open_session().await?;
            channel.request_subsystem(true, "sftp").await?;
            let session = RawSftpSession::new(channel.into_stream());
            session.set_timeout(remote::TIMEOUT.as_secs());
            let replaces = session.init().await?.extensions.contains_key(POSIX_RENAME);
            Ok::<_, Fault>((ssh, session, replaces))
        };
        let (_ssh, session, replaces) = wait(&runtime, opening)?;
        Ok(Self { session, replaces, permissions: None, _ssh, runtime })
    }

    /// Has its files written so that only their owner can read them.
    pub fn private(self) -> Self {
        Self { permissions: Some(0o600), ..self }
    }
}

fn wait<T, E: Into<Fault>>(
    runtime: &Runtime,
    work: impl Future<Output = Result<T, E>>,
) -> Result<T, Fault> {
    let outcome = runtime.block_on(async { tokio::time::timeout(remote::TIMEOUT, work).await });
    outcome.map_err(|_| net::silent())?.map_err(Into::into)
}

async fn log_in(ssh: &mut Handle<Guard>, remote: &Remote) -> Result<(), Fault> {
    let (user, password) = (&remote.login.user, remote.login.password.expose());
    if let Some(path) = &remote.key_file {
        let passphrase = Some(remote.key_passphrase.expose()).filter(|it| !it.is_empty());
        let key = keys::load_secret_key(path, passphrase)
            .map_err(|cause| Fault::down(format_args!("{}: {cause}", path.display())))?;
        let hash = ssh.best_supported_rsa_hash().await?.unwrap_or(Some(HashAlg::Sha256));
        let key = PrivateKeyWithHashAlg::new(Arc::new(key), hash);
        if ssh.authenticate_publickey(user, key).await?.success() {
            return Ok(());
        }
    }
    if !password.is_empty() {
        if ssh.authenticate_password(user, password).await?.success() {
            return Ok(());
        }
        // Some hosts take a password only as the answer to a prompt, and follow it with an empty one.
        let mut reply = ssh.authenticate_keyboard_interactive_start(user, None).await?;
        for _ in 0..3 {
            let Interactive::InfoRequest { prompts, .. } = &reply else { break };
            let answers = vec![password.to_owned(); prompts.len()];
            reply = ssh.authenticate_keyboard_interactive_respond(answers).await?;
        }
        if matches!(reply, Interactive::Success) {
            return Ok(());
        }
    }
    Err(Fault::down("logging in: the server refused the user name, password or key"))
}

/// Ends the connection, before any password is sent, unless the server's key is known.
struct Guard(Remote);

impl client::Handler for Guard {
    type Error = Fault;

    async fn check_server_key(&mut self, offered: &PublicKeyOrCertificate) -> Result<bool, Fault> {
        let PublicKeyOrCertificate::PublicKey { key, .. } = offered else { return Ok(false) };
        let Remote { login, host_key, section, .. } = &self.0;
        let fingerprint = key.fingerprint(HashAlg::Sha256).to_string();
        let known = match host_key.as_str() {
            "" => keys::check_known_hosts(&login.host, login.port, key),
            _ if host_key.trim_end_matches('=') == fingerprint => Ok(true),
            _ => Err(keys::Error::KeyChanged { line: 0 }),
        };
        let problem = match known {
            Ok(true) => return Ok(true),
            Err(keys::Error::KeyChanged { .. }) => "has changed",
            _ => "is not known",
        };
        Err(Fault::down(format_args!(
            "the server's host key {problem}; if your host confirms it, \
             set [{section}] HostKey={fingerprint}"
        )))
    }
}

impl Host for Sftp {
    fn write(&mut self, path: &str, file: &mut dyn Read) -> Result<(), Fault> {
        let flags = OpenFlags::WRITE | OpenFlags::CREATE | OpenFlags::TRUNCATE;
        let attributes =
            FileAttributes { permissions: self.permissions, ..FileAttributes::empty() };
        let opening = self.session.open(path, flags, attributes);
        let handle = wait(&self.runtime, opening)?.handle;
        let mut offset = 0;
        loop {
            let mut chunk = Vec::new();
            let length = (&mut *file).take(CHUNK).read_to_end(&mut chunk).map_err(Fault::down)?;
            if length == 0 {
                break;
            }
            // A full disk is no fault of this one file.
            wait(&self.runtime, self.session.write(&handle, offset, chunk)).map_err(Fault::down)?;
            offset += length as u64;
        }
        wait(&self.runtime, self.session.close(handle)).map(drop)
    }

    fn size(&mut self, path: &str) -> Result<Option<u64>, Fault> {
        match wait(&self.runtime, self.session.stat(path)) {
            Err(Fault::Refused(_)) => Ok(None),
            found => Ok(found?.attrs.size),
        }
    }

    fn rename(&mut self, from: &str, to: &str) -> Result<(), Fault> {
        if !self.replaces {
            return wait(&self.runtime, self.session.rename(from, to)).map(drop);
        }
        let string = |text: &str| [&(text.len() as u32).to_be_bytes(), text.as_bytes()].concat();
        let request = self.session.extended(POSIX_RENAME, [string(from), string(to)].concat());
        match wait(&self.runtime, request)? {
            Packet::Status(status) if status.status_code == StatusCode::Ok => Ok(()),
            Packet::Status(status) => Err(SftpError::Status(status).into()),
            _ => Err(SftpError::UnexpectedPacket.into()),
        }
    }

    fn remove(&mut self, path: &str) -> Result<(), Fault> {
        wait(&self.runtime, self.session.remove(path)).map(drop)
    }

    fn make_folder(&mut self, path: &str) -> Result<(), Fault> {
        wait(&self.runtime, self.session.mkdir(path, FileAttributes::empty())).map(drop)
    }
}

impl From<russh::Error> for Fault {
    fn from(error: russh::Error) -> Self {
        Self::down(format_args!("SSH: {error}"))
    }
}

impl From<SftpError> for Fault {
    fn from(error: SftpError) -> Self {
        match error {
            SftpError::Status(status) => {
                Self::refused(format_args!("the server said {}", status.status_code))
            }
            SftpError::Timeout => net::silent(),
            other => Self::down(format_args!("SFTP: {other}")),
        }
    }
}
