"""Run the real `ontolens serve` or `ontolens demo` on a free loopback port."""

import os
import re
import select
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import requests

COMMAND = [sys.executable, "-m", "ontolens"]
PATIENCE_SECONDS = 120


@dataclass
class LiveServer:
    url: str
    process: subprocess.Popen
    http: requests.Session
    log_path: Path

    def log(self):
        return self.log_path.read_text()


def run_cli(folder, *arguments):
    command = [*COMMAND, "--data", str(folder), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_SECONDS)


@contextmanager
def live_server(folder, command="serve", env=None, cwd=None):
    """Yields once the server has printed its URL. It leads a process group, as it would in a terminal."""
    arguments = [*COMMAND, command, "--host", "127.0.0.1", "--port", "0", *(["--data", str(folder)] if folder else [])]
    with tempfile.NamedTemporaryFile() as log, requests.Session() as http:
        http.trust_env = False
        process = subprocess.Popen(
            arguments,
            stdout=subprocess.PIPE,
            stderr=log,
            text=True,
            env={**os.environ, **(env or {})},
            cwd=cwd,
            start_new_session=True,
        )
        try:
            has_spoken = select.select([process.stdout], [], [], PATIENCE_SECONDS)[0]
            url = has_spoken and re.search(r"http://\S+", process.stdout.readline())
            assert url, f"The server did not start:\n{Path(log.name).read_text()}"
            yield LiveServer(url[0], process, http, Path(log.name))
        finally:
            http.close()
            process.terminate()
            process.wait(PATIENCE_SECONDS)
            process.stdout.close()
