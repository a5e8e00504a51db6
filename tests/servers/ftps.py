"""Runs an FTPS server for the browser tests, until its input is closed."""

import json
import sys

from servers import PASSWORD, USER, Ftp

server = Ftp(tls=True, more="local_umask=022")
login = {"user": USER, "password": PASSWORD, "home": str(server.home)}
print(json.dumps({"port": server.port, **login}), flush=True)
sys.stdin.read()
