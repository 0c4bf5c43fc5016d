"""The examples in the docstrings, the manual and the notebook."""

import doctest
import re
from pathlib import Path

import nbclient
import nbformat
import odeseries
import pytest

ROOT = Path(__file__).parents[2]


def documented():
    public = [odeseries, *(getattr(odeseries, name) for name in odeseries.__all__)]
    members = [
        member for item in public if isinstance(item, type) for member in vars(item).values() if callable(member)
    ]
    return [item for item in public + members if ">>>" in (item.__doc__ or "")]


def failures(text, name):
    test = doctest.DocTestParser().get_doctest(text, {"odeseries": odeseries}, name, None, 0)
    assert test.examples
    return doctest.DocTestRunner().run(test).failed


@pytest.mark.parametrize("item", documented(), ids=lambda item: item.__name__)
def test_a_docstring(item):
    assert failures(item.__doc__, item.__name__) == 0


def test_the_manual():
    assert failures((ROOT / "docs/python.md").read_text(encoding="utf-8").replace("```", ""), "python.md") == 0


def test_the_line_in_the_readme():
    (line,) = re.findall(r"`(odeseries\.solve.*)`", (ROOT / "README.md").read_text(encoding="utf-8"))
    assert str(eval(line)) == "x + x**3/3 + 2*x**5/15 + O(x**6)"


def test_the_notebook():
    notebook = nbformat.read(ROOT / "python/tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=120).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("text/latex" in output.get("data", {}) for output in outputs)
