"""Files that can be read without an error, and wrongly."""

import numpy as np
import pandas
import pytest

from nx_copine import CopineWarning, read_graphs, read_network
from tests.support.files import workbook

HELD = {"a": ["x", "y z", "5' end"], "b": ["x"], "c": []}


@pytest.fixture
def items_in(file):
    def read(text, **options):
        graph = read_network(file("e.txt", "a b\nb c\n"), file("i.csv", text), **options)
        return {node: sorted(items) for node, items in graph.nodes(data="items")}

    return read


def r_vector(items):
    return {0: "character(0)", 1: "x"}.get(len(items), 'c("' + '", "'.join(items) + '")')


@pytest.mark.parametrize(
    "printed",
    [
        tuple,
        frozenset,
        np.array,
        r_vector,
        lambda items: list(np.array(items)),
        lambda items: pandas.array(items, "string"),
        lambda items: dict.fromkeys(items, 0.5) | {"other": 0},
    ],
)
def test_a_list_reads_back_however_it_was_printed(printed, items_in):
    table = pandas.DataFrame({"gene": list(HELD), "tags": [str(printed(v)) for v in HELD.values()]})
    assert items_in(table.to_csv(index=False)) == {node: sorted(v) for node, v in HELD.items()}


def test_an_array_of_numbers_has_no_commas(items_in):
    assert items_in("a,[ 1 20]\nb,[1]\nc,[]\n") == {"a": ["1", "20"], "b": ["1"], "c": []}
    with pytest.raises(ValueError, match="cut short when it was written"):
        items_in(f"a,{np.arange(2000)}\nb,[1]\n")


def test_names_with_brackets_are_no_lists(items_in):
    assert items_in("a,[x]\nb,y\nc,(z)\n") == {"a": ["[x]"], "b": ["y"], "c": ["(z)"]}


@pytest.mark.parametrize("mark", ["NA", "#N/A", "-", "nan", "<NA>"])
def test_a_mark_for_nothing_is_no_common_item_in_silence(mark, items_in):
    text = f"gene,tissue\na,x\nb,{mark}\nc,{mark}\n"
    with pytest.warns(CopineWarning, match=f"2 nodes share.*missing='{mark}'"):
        items_in(text)
    assert items_in(text, missing=mark) == {"a": ["x"], "b": [], "c": []}
    assert items_in(text, missing="")["b"] == [mark]


def test_a_gap_in_a_matrix(items_in):
    text = "gene,x,y\na,TRUE,NA\nb,FALSE,TRUE\n"
    with pytest.raises(ValueError, match="pass missing='NA'"):
        items_in(text)
    assert items_in(text, missing="NA") == {"a": ["x"], "b": ["y"], "c": []}


@pytest.mark.parametrize(("name", "no", "yes"), [("tpm", "0.0", "7.5"), ("level", "Absent", "Low")])
def test_rows_that_deny_their_item(name, no, yes, items_in):
    text = f"gene,tissue,{name}\na,x,{yes}\na,y,{no}\nb,x,{no}\nb,y,{yes}\n"
    with pytest.warns(CopineWarning, match=f"every row counts, although column '{name}'"):
        items_in(text)


def test_items_are_not_guessed_among_unnamed_columns_around_the_node(items_in):
    text = "".join(f"DB,P{node},{node},GO:{term}\n" for node in "abc" for term in (1, 2))
    with pytest.raises(ValueError, match="could be in any of the columns"):
        items_in(text)
    assert items_in(text, item_columns=(3, 4))["a"] == ["GO:1", "GO:2"]


def test_files_in_the_wrong_order(file):
    paths = file("i.txt", "a x\nb x\nc x\n"), file("e.txt", "a b\nb c\n")
    with pytest.warns(CopineWarning, match="edges come first"):
        read_network(*paths)
    assert read_network(*paths, item_columns=(1, 2)).nodes["a"]["items"] == {"b"}


def test_edges_and_items_in_one_workbook(tmp_path):
    path = tmp_path / "book.xlsx"
    workbook(path, links=[("source", "target"), ("a", "b")], tags=[("gene", "tag"), ("a", "t")])
    graph = read_network(path, path, sheet="links", item_sheet="tags")
    assert dict(graph.nodes(data="items")) == {"a": {"t"}, "b": set()}
    with pytest.raises(ValueError, match="item_sheet is only for"):
        read_network(path, item_sheet="tags")


def test_other_formats_are_named(file):
    with pytest.raises(ValueError, match=r"\.gexf files are not read"):
        read_network(file("g.gexf", "<gexf>\n</gexf>\n"))
    with pytest.raises(ValueError, match=r"\.pdb files are not read"):
        read_graphs(file("m.pdb", "HETATM 1 C\nHETATM 2 O\n"))


def test_short_codes_are_not_taken_for_molecules(file):
    path = file("m.csv", "name,class\naspirin,CI\nphenol,CI\n")
    with pytest.raises(ValueError, match="no column is named SMILES"):
        read_graphs(path)
    assert len(read_graphs(path, smiles_column=2)) == 2


def test_names_are_not_those_of_the_assay(file):
    path = file("m.csv", "Assay ID,Compound ID,SMILES\nA1,M1,CCO\nA1,M2,CCN\n")
    assert read_graphs(path).names == ["M1", "M2"]
