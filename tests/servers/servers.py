"""Real servers on loopback, each with a scratch configuration and no trace outside it."""

import atexit
import contextlib
import functools
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

USER = "weather"
PASSWORD = "a&b#c d"
NOBODY = 65534
T = TypeVar("T")


def run(*command: str | Path, user: str | None = None, text: str = "") -> str:
    done = subprocess.run(
        command,
        input=text,
        capture_output=True,
        text=True,
        user=user,
        cwd="/",
        check=False,
    )
    assert done.returncode == 0, f"{command}: {done.stdout}{done.stderr}"
    return done.stdout


def wait_for(what: str, check: Callable[[], T | None]) -> T:
    """Polls until `check` gives something. The deadline only ends a test that would hang."""
    deadline = time.monotonic() + 120
    while not (found := check()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.2)
    return found


def family(pid: int) -> list[int]:
    """A process, and all that it has started."""
    children = subprocess.getoutput(f"pgrep -P {pid}").split()
    return [pid, *(member for child in children for member in family(int(child)))]


def scratch(owner: str | int = 0) -> Path:
    path = Path(tempfile.mkdtemp(prefix="webtag-"))
    path.chmod(0o755)
    shutil.chown(path, owner)
    atexit.register(shutil.rmtree, path, ignore_errors=True)
    return path


@functools.cache
def certificate() -> tuple[Path, Path]:
    """A self-signed certificate for 127.0.0.1, and its key."""
    folder = scratch()
    pem, key = folder / "server.pem", folder / "server.key"
    request = (
        "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=127.0.0.1"
        " -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE"
    )
    run(*request.split(), "-out", pem, "-keyout", key)
    key.chmod(0o644)
    return pem, key


class Server:
    def __init__(self, owner: str | int = 0) -> None:
        self.dir = scratch(owner)
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port: int = free.getsockname()[1]
        self.command: list[str] = []
        self.user: str | None = None
        self.environment = dict(os.environ)
        self.process: subprocess.Popen[bytes] | None = None
        atexit.register(self.stop)

    def configure(self, name: str, settings: str) -> str:
        """Writes a file with a line for each of these, which have `;` between them."""
        lines = [line.strip() + "\n" for line in settings.split(";")]
        (self.dir / name).write_text("".join(lines))
        return str(self.dir / name)

    def make_account(self) -> Path:
        """A login that only this server's processes can see. Returns its home."""
        home = scratch(NOBODY)
        hashed = run("openssl", "passwd", "-6", PASSWORD).strip()
        account = f"{USER}:{hashed}:{NOBODY}:{NOBODY}::{home}:/bin/sh\n"
        (self.dir / "passwd").write_text(Path("/etc/passwd").read_text() + account)
        self.environment |= {
            "LD_PRELOAD": "libnss_wrapper.so",
            "NSS_WRAPPER_PASSWD": str(self.dir / "passwd"),
            "NSS_WRAPPER_GROUP": "/etc/group",
        }
        return home

    def start(self) -> None:
        with open(self.dir / "log", "a") as log:
            self.process = subprocess.Popen(
                self.command,
                stdout=log,
                stderr=log,
                env=self.environment,
                user=self.user,
                cwd="/",
            )
        wait_for(self.command[0], self.is_ready)

    def is_ready(self) -> bool:
        assert self.process and self.process.poll() is None, self.log()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def log(self) -> str:
        return (self.dir / "log").read_text()

    def stop(self, how: int = signal.SIGTERM) -> None:
        if self.process and self.process.poll() is None:
            # vsftpd gives each client's process a session of its own.
            for pid in family(self.process.pid) if how == signal.SIGKILL else []:
                with contextlib.suppress(ProcessLookupError):
                    os.kill(pid, how)
            self.process.send_signal(how)
            self.process.wait()


class Ftp(Server):
    def __init__(self, tls: bool = False, more: str = "") -> None:
        super().__init__()
        self.home = self.make_account()
        (self.dir / "empty").mkdir()
        pem, key = certificate()
        settings = f"""listen=YES; listen_address=127.0.0.1; listen_port={self.port};
            anonymous_enable=NO; local_enable=YES; write_enable=YES; seccomp_sandbox=NO;
            isolate=NO; isolate_network=NO; delay_failed_login=0;
            secure_chroot_dir={self.dir}/empty; xferlog_enable=YES; log_ftp_protocol=YES;
            vsftpd_log_file={self.dir}/log; ssl_enable={"YES" if tls else "NO"};
            rsa_cert_file={pem}; rsa_private_key_file={key}; {more}"""
        self.command = ["/usr/sbin/vsftpd", self.configure("conf", settings)]
        self.start()


class Ssh(Server):
    def __init__(self) -> None:
        super().__init__()
        self.home = self.make_account()
        for name, passphrase in [("host", ""), ("key", PASSWORD)]:
            run("ssh-keygen", "-t", "ed25519", "-N", passphrase, "-f", self.dir / name)
        self.fingerprint = run("ssh-keygen", "-lf", self.dir / "host").split()[1]
        Path("/run/sshd").mkdir(exist_ok=True)
        settings = f"""ListenAddress 127.0.0.1:{self.port}; HostKey {self.dir}/host;
            AuthorizedKeysFile {self.dir}/key.pub; StrictModes no; UsePAM no; PidFile none;
            AllowUsers {USER}; ForceCommand internal-sftp; Subsystem sftp internal-sftp"""
        self.command = ["/usr/sbin/sshd", "-De", "-f", self.configure("conf", settings)]
        self.start()


class Mosquitto(Server):
    def __init__(self, tls: bool = False) -> None:
        super().__init__()
        run("mosquitto_passwd", "-b", "-c", self.dir / "users", USER, PASSWORD)
        settings = (
            f"listener {self.port} 127.0.0.1; user root; password_file {self.dir}/users"
        )
        if tls:
            settings += "; certfile {}; keyfile {}".format(*certificate())
        self.command = ["/usr/sbin/mosquitto", "-c", self.configure("conf", settings)]
        self.start()

    def say(self, topic: str, message: str) -> None:
        where = f"mosquitto_pub -h 127.0.0.1 -p {self.port} -u {USER}"
        run(*where.split(), "-P", PASSWORD, "-t", topic, "-m", message)

    def listen(self, topic: str, count: int = 1) -> list[str]:
        where = f"mosquitto_sub -h 127.0.0.1 -p {self.port} -W 120 -C {count} -u {USER}"
        return run(*where.split(), "-P", PASSWORD, "-t", topic).splitlines()


class MariaDb(Server):
    def __init__(self) -> None:
        super().__init__("mysql")
        own = f"--no-defaults --user=mysql --datadir={self.dir}/data --innodb-log-file-size=8M --debug-no-sync"
        run("mariadb-install-db", *own.split(), "--skip-test-db", "--skip-name-resolve")
        pem, key = certificate()
        self.command = f"""/usr/sbin/mariadbd {own} --bind-address=127.0.0.1 --port={self.port}
            --socket={self.dir}/socket --pid-file={self.dir}/pid --skip-name-resolve
            --ssl-cert={pem} --ssl-key={key} --sql-mode=NO_BACKSLASH_ESCAPES,STRICT_ALL_TABLES
            """.split()
        self.start()
        self.sql(f"GRANT ALL ON *.* TO {USER}@'127.0.0.1' IDENTIFIED BY '{PASSWORD}'")

    def sql(self, text: str) -> list[list[str]]:
        client = f"mariadb --no-defaults -S {self.dir}/socket -NBr --default-character-set=utf8mb4"
        return [row.split("\t") for row in run(*client.split(), text=text).splitlines()]


class Postgres(Server):
    def __init__(self) -> None:
        super().__init__("postgres")
        programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
        data, self.user = self.dir / "data", "postgres"
        logins = ["--auth-local=trust", "--auth-host=scram-sha-256"]
        run(programs / "initdb", "-N", "-E", "UTF8", *logins, data, user=self.user)
        for source, name in zip(certificate(), ["server.crt", "server.key"]):
            shutil.chown(shutil.copy(source, data / name), self.user)
            (data / name).chmod(0o600)
        where = f"-D {data} -h 127.0.0.1 -p {self.port} -k {self.dir}"
        self.command = f"{programs}/postgres {where} -l --timezone=Asia/Tokyo".split()
        self.start()
        self.sql(f"CREATE USER {USER} PASSWORD '{PASSWORD}'", "postgres")

    def is_ready(self) -> bool:
        ask = ["pg_isready", "-q", "-h", str(self.dir), "-p", str(self.port)]
        return super().is_ready() and subprocess.call(ask) == 0

    def sql(self, text: str, database: str) -> list[list[str]]:
        client = (
            f"psql -XAtq -v ON_ERROR_STOP=1 -U postgres -h {self.dir} -p {self.port}"
        )
        rows = run(*client.split(), database, text=text).splitlines()
        return [row.split("|") for row in rows]

    def stop(self, how: int = signal.SIGINT) -> None:
        """SIGTERM would wait for the clients to leave."""
        super().stop(how)
