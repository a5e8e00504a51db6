//! FTP, plain or over TLS.

use std::io::{self, Read, Write};
use std::sync::{Arc, Once};

use suppaftp::types::FileType;
use suppaftp::{FtpError, Mode, RustlsConnector, RustlsFtpStream, Status};

use super::host::{Host, Protocol, Remote};
use crate::publish::{Fault, net};
use crate::remote::{self, tls};

pub struct Ftp {
    stream: RustlsFtpStream,
}

impl Ftp {
    pub fn open(remote: &Remote) -> Result<Self, Fault> {
        let login = &remote.login;
        let socket = net::connect(&login.host, login.port)?;
        let server = socket.peer_addr().map_err(net::lost)?;
        let connector = || tls::config(&remote.trust).map(|it| RustlsConnector::from(Arc::new(it)));
        let opened = match remote.protocol {
            Protocol::ImplicitFtps => RustlsFtpStream::connect_secure_implicit_with_stream(
                socket,
                connector()?,
                &login.host,
            ),
            Protocol::Ftps | Protocol::FtpsIfOffered => {
                let connector = connector()?;
                RustlsFtpStream::connect_with_stream(socket)
                    .and_then(|plain| plain.into_secure(connector, &login.host))
            }
            _ => RustlsFtpStream::connect_with_stream(socket),
        };
        // Only a server that does not know the command gets the password in the clear. One with a
        // bad certificate may be an impostor.
        if remote.protocol == Protocol::FtpsIfOffered
            && opened.as_ref().is_err_and(|refusal| matches!(code(refusal), 500..=504 | 530 | 534))
        {
            static SAID: Once = Once::new();
            SAID.call_once(|| {
                tracing::warn!("{} offers no FTPS, so plain FTP is used", login.host)
            });
            return Self::open(&Remote { protocol: Protocol::Ftp, ..remote.clone() });
        }
        // A server behind NAT names its private address for data, so only its port is taken.
        let mut stream = opened.map_err(down)?.passive_stream_builder(move |named| {
            remote::connect((server.ip(), named.port()), remote::TIMEOUT)
                .map_err(FtpError::ConnectionError)
        });
        let user = if login.user.is_empty() { "anonymous" } else { &login.user };
        stream.login(user, login.password.expose()).map_err(|it| down(it).during("logging in"))?;
        if remote.protocol == Protocol::ImplicitFtps {
            for command in ["PBSZ 0", "PROT P"] {
                stream.custom_command(command, &[Status::CommandOk]).map_err(down)?;
            }
        }
        stream.transfer_type(FileType::Binary).map_err(down)?;
        if remote.active {
            stream = stream.active_mode(remote::TIMEOUT);
        } else if remote.extended_passive || server.is_ipv6() {
            // Servers without EPSV refuse it with any code, so it is tried before any file is.
            match stream.custom_command("EPSV", &[Status::ExtendedPassiveMode]) {
                Ok(_) => stream.set_mode(Mode::ExtendedPassive),
                Err(FtpError::UnexpectedResponse(_)) => {}
                Err(cause) => return Err(down(cause)),
            }
        }
        Ok(Self { stream })
    }
}

impl Host for Ftp {
    fn write(&mut self, path: &str, file: &mut dyn Read) -> Result<(), Fault> {
        let mut data = self.stream.put_with_stream(path).map_err(fault)?;
        remote::limit(data.get_ref().get_ref(), remote::TIMEOUT).map_err(net::lost)?;
        let length = io::copy(file, &mut data).map_err(net::lost)?;
        // An empty file has not yet made the TLS handshake that the server waits for.
        data.flush().map_err(net::lost)?;
        data.finish().map_err(down)?;
        // FTP ends a file by closing its connection, so a server can take a break for the end.
        match self.size(path)? {
            Some(size) if size != length => {
                Err(Fault::down(format_args!("only {size} of {length} bytes arrived")))
            }
            _ => Ok(()),
        }
    }

    fn size(&mut self, path: &str) -> Result<Option<u64>, Fault> {
        match self.stream.size(path) {
            Err(cause) if matches!(code(&cause), 0 | 421) => Err(down(cause)),
            found => Ok(found.ok().map(|size| size as u64)),
        }
    }

    fn rename(&mut self, from: &str, to: &str) -> Result<(), Fault> {
        self.stream.rename(from, to).map_err(fault)
    }

    fn remove(&mut self, path: &str) -> Result<(), Fault> {
        self.stream.rm(path).map_err(fault)
    }

    fn make_folder(&mut self, path: &str) -> Result<(), Fault> {
        self.stream.mkdir(path).map_err(fault)
    }
}

fn code(error: &FtpError) -> u32 {
    match error {
        FtpError::UnexpectedResponse(response) => response.status.code(),
        _ => 0,
    }
}

/// RFC 959: 450, 550 and 553 are about the one file; the rest would meet any other too.
fn fault(error: FtpError) -> Fault {
    match (code(&error), down(error)) {
        (450 | 550 | 553, Fault::Down(cause)) => Fault::Refused(cause),
        (_, fault) => fault,
    }
}

fn down(error: FtpError) -> Fault {
    match error {
        FtpError::ConnectionError(cause) => net::lost(cause),
        FtpError::UnexpectedResponse(response) => {
            Fault::down(format_args!("the server said {}", String::from_utf8_lossy(&response.body)))
        }
        FtpError::BadResponse => Fault::down("the server hung up, or does not speak FTP"),
        other => Fault::down(other),
    }
}
