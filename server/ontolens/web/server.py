"""The application under gunicorn. `launch.become_server` runs this module."""

import contextlib
import os
import socket
import sys
from http import HTTPStatus
from pathlib import Path
from typing import Any

import psutil
from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.http import message
from gunicorn.http.errors import LimitRequestLine, ParseException
from gunicorn.workers.gthread import ThreadWorker

from ontolens.engine import Engine
from ontolens.settings import load_settings
from ontolens.web.app import create_app
from ontolens.web.errors import UNEXPECTED, Problem, trace_of
from ontolens.web.launch import GREETING
from ontolens.web.unread import WatchedBody, linger

REQUEST_LINE_MAX_BYTES = 65_536
_FINISH_SECONDS = 2
"""What running requests get after SIGTERM. A change that is cut short leaves nothing behind."""
_KILL_SECONDS = 5


class Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, descriptor: int, folder: Path, is_demo: bool, greeting: str) -> None:
        self._descriptor = descriptor
        self._folder = folder
        self._is_demo = is_demo
        self.greeting = greeting
        super().__init__()

    def load_config(self) -> None:
        settings = load_settings(self._folder, {})
        message.MAX_REQUEST_LINE = REQUEST_LINE_MAX_BYTES  # else gunicorn offers only 8 KB, or no limit at all
        options = {
            "bind": f"fd://{self._descriptor}",
            "worker_class": Worker,
            "workers": settings.server_processes,
            "threads": settings.server_threads,
            "limit_request_line": REQUEST_LINE_MAX_BYTES,
            "limit_request_field_size": REQUEST_LINE_MAX_BYTES + 1024,  # Referer repeats the address
            "graceful_timeout": _KILL_SECONDS,
            "timeout": 120,
            "loglevel": "warning",
            "worker_tmp_dir": str(self._folder),
            "control_socket_disable": True,  # it would lie in the home folder
        }
        for name, value in options.items():
            if name in self.cfg.settings:  # older versions have no control socket
                self.cfg.set(name, value)

    def load(self) -> Flask:
        """Called in each process, after the fork."""
        self.engine = Engine(self._folder)
        return create_app(self.engine, is_demo=self._is_demo)


class Worker(ThreadWorker):  # type: ignore[misc]
    def run(self) -> None:
        if self.age == 1:
            with contextlib.suppress(BrokenPipeError):
                print(self.app.greeting, flush=True)
        self.cfg.set("graceful_timeout", _FINISH_SECONDS)  # leaves time to tidy up before the parent kills
        try:
            with contextlib.suppress(SystemExit):  # Ctrl-C
                super().run()
        finally:
            self.app.engine.close()
            for child in psutil.Process().children():  # SPARQL workers in the middle of a query
                with contextlib.suppress(psutil.NoSuchProcess):
                    child.kill()
                    child.wait(1)
        os._exit(0)  # a plain exit would wait for the requests that are still running

    def handle_request(self, req: Any, conn: Any) -> bool:
        req.body = body = WatchedBody(req)
        keeps_alive: bool = super().handle_request(req, conn)
        if body.is_unread:
            linger(conn.sock)
        return keeps_alive

    def handle_error(self, req: Any, client: socket.socket, addr: Any, exc: BaseException) -> None:
        """Answer in the API's shape, and unlike gunicorn keep the request out of the log."""
        if isinstance(exc, LimitRequestLine):
            text = f"The request line is longer than {REQUEST_LINE_MAX_BYTES:,} bytes. Send the query by POST."
            problem = Problem(status=414, error="too_large", message=text)
        elif isinstance(exc, ParseException):
            problem = Problem(status=400, error="bad_request", message=f"The request is not valid HTTP: {exc}")
        else:
            self.log.error("A request failed: %s", trace_of(exc))
            problem = UNEXPECTED
        body = problem.model_dump_json(exclude_none=True).encode()
        head = (
            f"HTTP/1.1 {problem.status} {HTTPStatus(problem.status).phrase}\r\nConnection: close\r\n"
            f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n"
        )
        with contextlib.suppress(OSError):
            client.sendall(head.encode() + body)
        linger(client)


if __name__ == "__main__":
    descriptor, folder, command = sys.argv[1:]
    Server(int(descriptor), Path(folder), command == "demo", os.environ.pop(GREETING)).run()
