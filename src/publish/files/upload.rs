//! Uploads of the site to a web host.

use std::path::PathBuf;

use super::ftp::Ftp;
use super::host::{Protocol, Remote};
use super::ledger::Ledger;
use super::rules::{Files, REALTIME_FILES, withheld, within};
use super::uploader::{self, Open};
use crate::config::{Reader, Secret, Settings, settings, site};
use crate::error::Result;
use crate::hub::Area;
use crate::publish::Shared;
use crate::publish::checklist::{Checklist, trust_rows};
use crate::publish::destination::Destination;
use crate::publish::plan::{Kind, Plan, plan};

settings! {
    SETTINGS;
    ["FTP site", Publishing, "Your web host"]
    /// Switch this off to stop all uploads, and keep their settings.
    ENABLED: bool = "Enabled", "Allow uploads", switch(true);
    /// How files are sent. Your web host says which it offers. Plain FTP sends the password unencrypted.
    PROTOCOL: String = "Sslftp", "Protocol", like("0 (FTP), 1 (FTPS) or 2 (SFTP)").default("0")
        .offering(|| (0..).map(|it: u8| it.to_string()).zip(["FTP", "FTPS", "SFTP"]).collect());
    /// The name of your web host's server, such as ftp.example.org.
    HOST: String = "Host", "Server", text();
    /// The server's port, if your host names an unusual one.
    PORT: u16 = "Port", "Port", whole(1, 65_535).usually("21, or 990 for implicit FTPS, or 22 for SFTP");
    /// The user name that your host gave you for uploads.
    USER: Secret = "Username", "User name", secret().encrypted();
    /// The password that goes with that user name.
    PASSWORD: Secret = "Password", "Password", secret().encrypted();
    /// The site's folder on the server, such as public_html/weather. It is made if it is missing.
    FOLDER: String = "Directory", "Folder", text();
    /// Send the interval and end-of-day files, unless `IntervalEnabled` is off. Writing 0 stops the
    /// extra files of those times too.
    INTERVAL: bool = "IntervalFtpEnabled", "Upload the pages", switch(false).formerly(&[("FTP site", "AutoUpdate")]);
    /// Send the realtime files, unless `EnableRealtime` is off. Writing 0 stops the realtime extra
    /// files too.
    REALTIME: bool = "RealtimeFTPEnabled", "Upload realtime files", switch(false);
    /// Cumulus's main switch for the interval pages. In webtag it only stops their upload.
    ANY_INTERVAL: bool = "IntervalEnabled", "Allow interval uploads", switch(true);
    /// Cumulus's main switch for the realtime files. In webtag it only stops their upload.
    ANY_REALTIME: bool = "EnableRealtime", "Allow realtime uploads", switch(true);
    /// Switch this off to hold back realtime.txt or realtimegauges.txt.
    REALTIME_FILE: bool = "{}TxtFTP", "Upload this realtime file", switch(true).each(REALTIME_FILES);
    /// Switch this off to hold back one data file, as in `FTP-tempdata=0`.
    DATA_FILE: bool = "FTP-{}", "Upload this data file", switch(true).any("NAME");
    /// Send each file under another name and then rename it, so that visitors never see half of one.
    /// Switch it off for a server that cannot rename.
    RENAME: bool = "FTPRename", "Rename into place", switch(true);
    /// When files are not renamed into place, remove the old one first.
    DELETE: bool = "DeleteBeforeUpload", "Delete first", switch(false).when("", "FTPRename", &["0"]);
    ["FTP site", Publishing, "Your web host", when("", "Sslftp", &["0", "1"])]
    /// Have the server connect back to this computer for each file. Few home routers allow it.
    ACTIVE: bool = "ActiveFTP", "Active FTP", switch(false);
    /// Use the older PASV command without trying EPSV, for a server or router that trips over it.
    NO_EPSV: bool = "DisableEPSV", "Avoid EPSV", switch(false);
    /// Use FTPS if the server offers it, and plain FTP only if it does not.
    NEGOTIATE: bool = "ConnectionAutoDetect", "Try FTPS first", switch(false).when("", "Sslftp", &["0"]);
    /// Use TLS from the first byte, which hosts call implicit FTPS.
    IMPLICIT: bool = "DisableFtpsExplicit", "Implicit FTPS", switch(false).when("", "Sslftp", &["1"]);
    ["FTP site", Publishing, "Your web host", when("", "Sslftp", &["2"])]
    /// A private SSH key, which is tried before the password.
    KEY_FILE: PathBuf = "SshFtpPskFile", "Private key", path();
    /// The passphrase of that key, if it has one.
    PASSPHRASE: Secret = "SshFtpPskPassphrase", "Key's passphrase", secret();
    /// With `password`, the key is not used. With `psk` or `password_psk`, it is.
    METHOD: String = "SshFtpAuthentication", "Log in by", text().default("password_psk");
    /// The fingerprint of the server's key, as `SHA256:…`. `webtag status --test` prints it. Without
    /// it, the server must be in ~/.ssh/known_hosts.
    HOST_KEY: String = "HostKey", "Server's fingerprint", text();
    ["NOAA", Publishing, "Your web host"]
    /// Upload the NOAA reports too.
    REPORTS: bool = "AutoFTP", "Upload the reports", switch(false);
    /// The folder on the server for the NOAA reports.
    REPORTS_FOLDER: String = "FTPDirectory", "Reports' folder", text().usually("Reports, in the site's folder");
}

pub const UPLOAD: Kind =
    Kind { settings: &[SETTINGS, &trust_rows("FTP site", "Your web host")], plan: read };

fn read(reader: &Reader, _: &Settings) -> Vec<Plan> {
    let mut list = Checklist::new(reader, "FTP site");
    let folder = reader.get(&FOLDER);
    let reports = reader.given(&REPORTS_FOLDER).unwrap_or(within(&folder, "Reports"));
    // MX always writes these switches. In a file without them, `ExtraFTP` is enough.
    let is_allowed = |switch| reader.given(switch) != Some(false);
    let files = Files {
        realtime: reader.get(&REALTIME) & reader.get(&ANY_REALTIME),
        interval: reader.get(&INTERVAL) & reader.get(&ANY_INTERVAL),
        reports: reader.get(&REPORTS).then_some(reports),
        realtime_extras: is_allowed(&REALTIME) & is_allowed(&ANY_REALTIME),
        interval_extras: is_allowed(&INTERVAL) & is_allowed(&ANY_INTERVAL),
        withheld: withheld(reader, &DATA_FILE, &REALTIME_FILE),
        rename: reader.get(&RENAME),
        delete_first: reader.get(&DELETE),
        folder,
    };
    let negotiate = reader.get(&NEGOTIATE);
    let (protocol, port) = match (&*reader.get(&PROTOCOL), reader.get(&IMPLICIT)) {
        ("0" | "1", _) if negotiate && reader.given(&PORT) == Some(990) => {
            (Protocol::ImplicitFtps, 990)
        }
        ("0", _) if negotiate => (Protocol::FtpsIfOffered, 21),
        ("0", _) => (Protocol::Ftp, 21),
        ("1", true) => (Protocol::ImplicitFtps, 990),
        ("1", false) => (Protocol::Ftps, 21),
        ("2", _) => (Protocol::Sftp, 22),
        // Falling back to plain FTP would send the password in the clear.
        _ => {
            list.object(&PROTOCOL, "must be 0 (FTP), 1 (FTPS) or 2 (SFTP); PHP is not supported");
            (Protocol::Ftps, 21)
        }
    };
    let (host, by_key) = (list.required(&HOST), reader.get(&METHOD).contains("psk"));
    let is_uploaded = |number| reader.at(number).get(&site::UPLOAD);
    let extra_files = reader.parts(&site::UPLOAD).into_iter().any(is_uploaded) && !host.is_empty();
    let remote = Remote {
        protocol,
        login: list.login(host, reader.given(&PORT).unwrap_or(port), [USER, PASSWORD]),
        trust: list.trust(),
        active: reader.get(&ACTIVE),
        extended_passive: !reader.get(&NO_EPSV),
        key_file: reader.given(&KEY_FILE).filter(|_| by_key),
        key_passphrase: list.secret(&PASSPHRASE),
        host_key: reader.get(&HOST_KEY),
        section: "FTP site",
    };
    let anything = files.realtime || files.interval || files.reports.is_some() || extra_files;
    let wanted = list.finish(reader.get(&ENABLED) && anything, (files, remote));
    let by_ssh = protocol == Protocol::Sftp && matches!(wanted, Some(Ok(_)));
    plan(Area::Upload, if by_ssh { "SFTP" } else { "FTP" }, wanted, destination)
}

/// Whether a folder on a server may be in the site. A path may start from the top or from the
/// login's folder, which we do not know, so it is enough that it passes through the site's last name.
pub(super) fn publishes(reader: &Reader, host: &str, folder: &str) -> bool {
    let names = |path: &str| -> Vec<String> {
        path.split(['/', '\\'])
            .filter(|it| !["", "."].contains(it))
            .map(str::to_lowercase)
            .collect()
    };
    let holds = |site: String| names(&site).last().is_none_or(|last| names(folder).contains(last));
    let mut sites = [reader.get(&FOLDER)].into_iter().chain(reader.given(&REPORTS_FOLDER));
    reader.get(&HOST).eq_ignore_ascii_case(host) && sites.any(holds)
}

fn destination(
    (rules, remote): &(Files, Remote),
    _: &Settings,
    store: &Shared,
) -> Result<Destination> {
    let (login, own) = (&remote.login, remote.clone());
    let open: Open = match remote.protocol {
        #[cfg(feature = "sftp")]
        Protocol::Sftp => Box::new(move || Ok(Box::new(super::sftp::Sftp::open(&own)?))),
        #[cfg(not(feature = "sftp"))]
        Protocol::Sftp => return crate::remote::left_out("sftp"),
        _ => Box::new(move || Ok(Box::new(Ftp::open(&own)?))),
    };
    let ledger = Ledger::new(format!("{}:{}", login.host, login.port), store);
    Ok(uploader::destination(rules, open, ledger, &[&login.password, &remote.key_passphrase]))
}
