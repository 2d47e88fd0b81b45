"""A real Dask scheduler and worker processes, started as the manual says and bound to loopback."""

import subprocess
import sys
from contextlib import suppress

import psutil
from distributed import Client

from endpoints import free_port

_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    """Workers have no nanny, so one that is killed stays away."""

    def __init__(self, folder):
        self._folder, self._port, self._processes = folder, free_port(), []
        self.address, self.workers = f"tcp://127.0.0.1:{self._port}", []
        self.scheduler = None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self._processes:
            self.kill(process)

    def fill(self, count=2):
        """Start whatever is not running, and wait for it."""
        if self.scheduler is None or self.scheduler.poll() is not None:
            self.scheduler = self._start("dask_scheduler", "--port", str(self._port))
        self.workers = [worker for worker in self.workers if worker.poll() is None]
        options = ["--no-nanny", "--nthreads", "2", "--memory-limit", "0", "--local-directory", str(self._folder)]
        self.workers += [self._start("dask_worker", self.address, *options) for _ in range(count - len(self.workers))]
        with self.client() as client:
            client.wait_for_workers(count, timeout=120)
        return self

    def client(self):
        return Client(self.address, timeout=120, set_as_default=False)

    def kill(self, process):
        with suppress(psutil.NoSuchProcess):
            process.kill()
        process.wait()

    def _start(self, module, *arguments):
        with (self._folder / "cluster.log").open("a") as log:
            command = [sys.executable, "-m", f"distributed.cli.{module}", *arguments, *_LOOPBACK]
            self._processes.append(psutil.Popen(command, cwd=self._folder, stdout=log, stderr=subprocess.STDOUT))
        return self._processes[-1]
