"""A Dask scheduler and workers, started by the commands that the manual gives, on 127.0.0.1."""

import json
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

_LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)


class Cluster:
    def __init__(self, home):
        self.home, self.processes, self.workers = Path(home), [], {}
        self.client = self.address = None

    def start(self):
        from distributed import Client

        file = self.home / "scheduler.json"
        self._dask("scheduler", "--port", "0", "--scheduler-file", file)
        wait_until(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]
        self.client = Client(self.address, set_as_default=False)

    def _dask(self, *arguments):
        command = [sys.executable, "-m", "dask", *map(str, arguments), *_LOCAL]
        with (self.home / "log").open("a") as log:
            process = subprocess.Popen(
                command, cwd=self.home, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )
        self.processes.append(process)
        return process

    def add_workers(self, *threads, preload=None):
        """Start a worker for each number of threads, and return their addresses."""
        options = ["--no-nanny", "--local-directory", self.home]
        options += ["--preload", preload] if preload else []
        started = {}
        for count in threads:
            name = f"worker-{len(self.processes)}"
            own = "--nthreads", count, "--name", name
            started[name] = self._dask("worker", self.address, *own, *options)
        wait_until(lambda: started.keys() <= self._addresses().keys())
        addresses = self._addresses()
        self.workers |= {addresses[name]: process for name, process in started.items()}
        return [addresses[name] for name in started]

    def _addresses(self):
        workers = self.client.scheduler_info(n_workers=-1)["workers"]
        return {worker["name"]: address for address, worker in workers.items()}

    def kill(self, address):
        process = self.workers.pop(address)
        process.kill()
        process.wait()

    def remove(self, address):
        self.kill(address)
        wait_until(lambda: address not in self.client.nthreads())

    def close(self):
        try:
            if self.client is not None:
                self.client.close()
        finally:
            for process in self.processes:
                process.kill()
                process.wait()


@contextmanager
def running_cluster(home, *threads):
    """A cluster with a worker for each number of threads. Its files go in the folder `home`."""
    cluster = Cluster(home)
    try:
        cluster.start()
        cluster.add_workers(*threads)
        yield cluster
    finally:
        cluster.close()
