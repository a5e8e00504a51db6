"""Uploads to vsftpd and OpenSSH."""

import signal
import time
import unittest
from functools import partial
from pathlib import Path

from harness import SIMULATOR, Station
from servers import USER, Ftp, Server, Ssh, certificate, wait_for


def station_for(server: Server, settings: str) -> Station:
    return Station(
        f"""{SIMULATOR}\n[NOAA]\nAutoSave=1\nAutoFTP=1\n[FTP site]\nHost=127.0.0.1
        Port={server.port}\nUsername={USER}\nPassword=env:SECRET\nDirectory=www/wx
        AutoUpdate=1\nRealtimeFTPEnabled=1\n{settings}"""
    )


def holds(path: Path, text: str) -> bool:
    return path.exists() and path.read_text() == text


class Uploads(unittest.TestCase):
    def uploads(self, server: Ftp | Ssh, settings: str) -> None:
        """A page, an empty file and a large one arrive, and then the page's next version."""
        station, site = station_for(server, settings), server.home / "www/wx"
        files = {"a.htm": "one", "empty.txt": "", "deep/é large.txt": "ab\n" * 100_000}
        for name, text in files.items():
            station.write(f"templates/{name}", text)
        self.assertIn("wrote and removed", station.run("status", "--test"))
        with station.running():
            for name, text in files.items():
                wait_for(name, partial(holds, site / name, text))
            station.write("templates/a.htm", "two")
            wait_for("the next version", lambda: holds(site / "a.htm", "two"))
            self.assertNotIn("warning", (station.dir / "log").read_text())
        self.assertFalse((site / "webtag-test.txt").exists())

    def test_passive_ftp_over_one_connection(self) -> None:
        server = Ftp()
        self.uploads(server, "")
        self.assertEqual(
            server.log().count("OK LOGIN"), 2, "the test's and the service's"
        )
        self.assertEqual(server.log().count('/empty.txt.tmp", 0.00'), 1)

    def test_ftp_without_epsv(self) -> None:
        self.uploads(Ftp(more="cmds_denied=EPSV"), "")

    def test_active_ftp(self) -> None:
        self.uploads(Ftp(more="pasv_enable=NO"), "ActiveFTP=1")

    def test_ftps(self) -> None:
        self.uploads(Ftp(tls=True), f"Sslftp=1\nCertificateFile={certificate()[0]}")

    def test_ftps_is_used_if_it_is_offered(self) -> None:
        trust = f"CertificateFile={certificate()[0]}"
        self.uploads(Ftp(tls=True), f"ConnectionAutoDetect=1\n{trust}")
        untrusted = Ftp(tls=True)
        station_for(untrusted, "ConnectionAutoDetect=1").run("status", "--test", code=1)
        self.assertNotIn("PASS", untrusted.log())
        plain = station_for(Ftp(), "ConnectionAutoDetect=1")
        self.assertIn("wrote and removed", plain.run("status", "--test"))

    def test_implicit_ftps(self) -> None:
        settings = (
            f"Sslftp=1\nDisableFtpsExplicit=1\nCertificateFile={certificate()[0]}"
        )
        self.uploads(Ftp(tls=True, more="implicit_ssl=YES"), settings)

    def test_sftp_by_password(self) -> None:
        server = Ssh()
        self.uploads(server, f"Sslftp=2\nHostKey={server.fingerprint}")

    def test_sftp_by_key(self) -> None:
        server = Ssh()
        key = (
            f"Password=\nSshFtpPskFile={server.dir}/key\nSshFtpPskPassphrase=env:SECRET"
        )
        self.uploads(server, f"Sslftp=2\nHostKey={server.fingerprint}\n{key}")
        self.assertNotIn("Accepted password", server.log())

    def test_the_whole_station_by_sftp(self) -> None:
        server = Ssh()
        login = (
            f"Host=127.0.0.1\nPort={server.port}\nUsername={USER}\nPassword=env:SECRET"
        )
        station = Station(f"{SIMULATOR}\n[Backup]\n{login}")
        station.feed("rain_mm", [(1_717_250_400, 2.5), (1_717_251_000, 0)])
        said = station.run("backup", "--send", code=1)
        self.assertIn(f"[Backup] HostKey={server.fingerprint}", said)
        station.configure(
            f"{SIMULATOR}\n[Backup]\n{login}\nHostKey={server.fingerprint}\nKeep=1"
        )
        kept = server.home / "webtag-backups"
        with station.running():
            wait_for(
                "the file", lambda: station.part("backup by SFTP").get("last_success")
            )
        (first,) = kept.iterdir()
        time.sleep(1)
        station.run("backup", "--send")
        (second,) = kept.iterdir()
        self.assertNotEqual(first, second)
        self.assertEqual(second.stat().st_mode & 0o077, 0)
        new = Station()
        (new.dir / "templates/index.htm").unlink()
        new.run("backup", "--restore", str(second))
        select = (
            "SELECT total FROM sensor_day WHERE (date, sensor) = ('2024-06-01', 'rain')"
        )
        self.assertEqual(new.stored(select), [(2.5,)])

    def test_an_unknown_certificate_gets_no_password(self) -> None:
        server = Ftp(tls=True)
        said = station_for(server, "Sslftp=1").run("status", "--test", code=1)
        self.assertIn("certificate", said)
        self.assertNotIn("PASS", server.log())

    def test_a_host_key_must_be_known_and_unchanged(self) -> None:
        server = Ssh()
        changed = station_for(server, "Sslftp=2\nHostKey=SHA256:other")
        self.assertIn("has changed", changed.run("status", "--test", code=1))
        station = station_for(server, "Sslftp=2")
        self.assertIn(server.fingerprint, station.run("status", "--test", code=1))
        self.assertNotIn("password", server.log())
        key = (server.dir / "host.pub").read_text()
        station.write(".ssh/known_hosts", f"[127.0.0.1]:{server.port} {key}")
        station.run("status", "--test")

    def test_a_wrong_password_is_named(self) -> None:
        said = station_for(Ftp(), "Password=wrong").run("status", "--test", code=1)
        self.assertIn("logging in: the server said 530", said)

    def test_a_server_killed_in_mid_file(self) -> None:
        server = Ftp(more="local_max_rate=100000")
        station, page = station_for(server, ""), server.home / "www/wx/a.htm"
        station.write("templates/a.htm", "old")
        with station.running():
            wait_for("the page", lambda: holds(page, "old"))
            station.write("templates/a.htm", "new\n" * 150_000)
            draft = page.with_suffix(".htm.tmp")
            wait_for("a part of it", lambda: draft.exists() and draft.stat().st_size)
            server.stop(signal.SIGKILL)
            station.error("FTP")
            self.assertEqual(page.read_text(), "old")
            server.start()
            wait_for("all of it", lambda: holds(page, "new\n" * 150_000))
