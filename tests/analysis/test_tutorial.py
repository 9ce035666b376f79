import runpy
from pathlib import Path
from unittest import mock

import matplotlib
import matplotlib.pyplot as plt


def test_the_tutorial_finds_the_pathways_that_it_planted():
    matplotlib.use("agg")
    with mock.patch.object(plt, "show"):
        names = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "plot_findings.py"))
    names["figure"].canvas.draw()
    plt.close(names["figure"])
    assert names["findings"].itemsets[:3] == [tissues for _, tissues in names["PATHWAYS"]]
