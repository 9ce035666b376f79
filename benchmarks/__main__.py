"""Runs the benchmarks and prints a Markdown table for each. Run it on an otherwise idle machine."""

import argparse
import pkgutil
from importlib import import_module
from pathlib import Path

from tests.support.real_data import DATA

_NOT_TOPICS = ("__main__", "harness", "chart")


def main() -> None:
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    topics = [module.name for module in modules if module.name not in _NOT_TOPICS]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=f"of: {', '.join(topics)}")
    chosen = parser.parse_args().topics or topics
    if unknown := set(chosen) - set(topics):
        parser.error(f"no such topic: {', '.join(sorted(unknown))}")
    if not DATA.is_dir():
        parser.error(f"the data sets are not in {DATA}; set NX_COPINE_SHARED to its parent")
    for topic in chosen:
        print(f"\n## {topic}\n\n| Figure | Measured | Target | From |\n|---|--:|---|---|")
        for figure in import_module(f"benchmarks.{topic}").run():
            print(figure.row(), flush=True)


if __name__ == "__main__":
    main()
