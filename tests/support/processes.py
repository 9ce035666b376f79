"""Runs Python in a new process, as a user's script runs."""

import os
import subprocess
import sys
from pathlib import Path


def python(*arguments, cwd=None, check=True, **environment):
    """The ended process. This environment's commands are on its PATH, and it opens no window."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    process = subprocess.run(
        [sys.executable, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PATH": path, "MPLBACKEND": "Agg"} | environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=900,
    )
    assert not (check and process.returncode), process.stdout[-3000:] + process.stderr[-3000:]
    return process
