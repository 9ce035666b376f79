from typing import NamedTuple

import pytest

from nx_copine._cli import main


class Ended(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        header, *rows = (line.split("\t") for line in self.out.splitlines())
        return [dict(zip(header, row, strict=True)) for row in rows]


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs the command in this process, in an empty folder. Text is split at spaces."""
    monkeypatch.chdir(tmp_path)

    def run(*parts):
        words = [w for part in parts for w in (part.split() if isinstance(part, str) else [part])]
        try:
            status = main(list(map(str, words)))
        except SystemExit as stop:
            status = stop.code
        return Ended(status, *capsys.readouterr())

    return run
