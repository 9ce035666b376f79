import datetime

import networkx as nx
import pytest

from nx_copine import CopineWarning, read_network
from tests.support.files import EDGES, ITEMS, content, workbook

PAIRS = [line.split() for line in EDGES.read_text().splitlines()]


def rows(shape):
    return "".join(shape.format(u, v, n=n) + "\n" for n, (u, v) in enumerate(PAIRS, 1))


TWINS = {
    "spaces": rows("  {}   {}"),
    "semicolons with decimal commas": rows("{};{};0,{n}"),
    "bars": rows("{}|{}"),
    "space after comma": rows("{}, {}"),
    "quoted": '"from","to"\n' + rows('"{}", "{}"'),
    "empty cells and rows": rows("{},{},,") + ",,,\n",
    "margin": ",,\n,from,to\n" + rows(",{},{}"),
    "Excel's hint": "sep=;\n" + rows("{};{}"),
    "comments": "# made by hand\n% sym\n" + rows("{} {}") + "# the end\n",
    "SNAP": "# Nodes: 6\n# FromNodeId\tToNodeId\n" + rows("{}\t{}"),
    "STRING": "#score\tnode1\tnode2\n" + rows("9{n}\t{}\t{}"),
    "title": "Our network,,\n\nGene A,Gene B,Score\n" + rows("{},{},0.{n}"),
    "title of words": "The network of our lab\nprotein1 protein2\n" + rows("{} {}"),
    "title and no header": "Our network\n" + rows("{}\t{}"),
    "export details": "Source,Lab\nRows,8\n\nSource,Target\n" + rows("{},{}"),
    "unknown names over ids with digits": "links,rechts\n" + rows("{},{}"),
    "columns in another order": "weight,target,kind,source\n" + rows("1,{1},pp,{0}"),
    "weights first": rows("0.{n},{},{}"),
    "pandas": ",left,right\n" + rows("{n},{},{}"),
    "R": '"from" "to"\n' + rows('"{n}" "{}" "{}"'),
    "networkx": rows("{} {} {{}}") + "v1 v2 {'weight': 1, 'kind': 'x'}\n",
    "some weights": rows("{} {}") + "v1 v2 0.5\n",
    "joined files": 2 * ("\ufeffsource,target\n" + rows("{},{}")),
    "both ways and loops": rows("{0} {1}\n{1} {0}\n{0} {0}"),
}


@pytest.mark.parametrize("twin", TWINS)
def test_an_ordinary_edge_list_reads_as_its_clean_twin(twin, file, paper):
    assert content(read_network(file("edges.txt", TWINS[twin]), ITEMS)) == content(paper)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("007,7\nNA,1e5\n1.0,1\n", [("007", "7"), ("NA", "1e5"), ("1.0", "1")]),
        ("a b\nc d\n", [("a", "b"), ("c", "d")]),
        ("gene1,gene2\ngene3,gene4\n", [("gene1", "gene2"), ("gene3", "gene4")]),
        ("user_al,user_bo\nuser_cy,user_di\n", [("user_al", "user_bo"), ("user_cy", "user_di")]),
        ("source,target\ntarget,sink\n", [("source", "target"), ("target", "sink")]),
        ("New York\tRome, GA\n", [("New York", "Rome, GA")]),
        ('"a,1","b ""2""\nc"\n', [("a,1", 'b "2"\nc')]),
        ('"Al" Y\t5" nail\n', [('"Al" Y', '5" nail')]),
    ],
)
def test_ids_stay_as_they_were_typed(text, edges, file):
    assert content(read_network(file("e.txt", text))) == content(nx.Graph(edges))


def test_the_summary_says_how_the_files_were_read(file):
    edges = file("e.csv", "Title\n# note\nfrom,to,w\na,b,1\nb,a,2\nc,c,3\n")
    summary = read_network(edges, file("i.tsv", "a\tx\na\tx\nb\tx\nz\tx\n")).graph["summary"]
    assert [line.split(": ", 1)[1] for line in summary.splitlines()] == [
        "separated by commas; title on line 1 skipped; header on line 3; edges from columns "
        "'from', 'to'; ignored: column 'w'; 3 nodes, 1 edge; 1 repeated edge merged; "
        "1 self-loop dropped; 1 comment skipped",
        "separated by tabs; no header; nodes from column 1, items from column 2; 1 repeat merged; "
        "1 item on 3 nodes; 1 id matched no node, and became nodes without edges: 'z'; "
        "1 node with no items",
    ]


@pytest.mark.parametrize(
    ("text", "message", "remedy", "edges"),
    [
        ("a binds b\nb binds c\n", "edge_columns", {"edge_columns": (1, 3)}, ["ab", "bc"]),
        ("a b c\nb c\n", "line 1, 'a b c'.*edge_columns", {"edge_columns": (1, 2)}, ["ab", "bc"]),
        ("a,b;c\n", "delimiter=';'", {"delimiter": "semicolon"}, [("a,b", "c")]),
        ("source,target\n", "edge_header=False", {"edge_header": False}, [("source", "target")]),
        ("#a,#b\n", "comments=''", {"comments": ""}, [("#a", "#b")]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(text, message, remedy, edges, file):
    with pytest.raises(ValueError, match=message):
        read_network(file("e.txt", text))
    graph = read_network(file("e.txt", text), **remedy)
    assert content(graph)[0] == set(map(frozenset, edges))


@pytest.mark.parametrize(
    ("text", "message", "remedy", "nodes"),
    [
        ("x,y\na,b\nb,c\nc,a\n", "edge_header=True", {"edge_header": True}, {"a", "b", "c"}),
        ("a,#b\n#b,c\n", "line 2.*comments=''", {"comments": ""}, {"a", "#b", "c"}),
        ("a,0.5\na,1.5\n", "like weights", {"edge_columns": [1, 2]}, {"a", "0.5", "1.5"}),
    ],
)
def test_a_doubt_is_a_warning_that_an_option_ends(text, message, remedy, nodes, file):
    with pytest.warns(CopineWarning, match=message):
        read_network(file("e.txt", text))
    assert set(read_network(file("e.txt", text), **remedy)) == nodes


@pytest.mark.parametrize(
    ("name", "text", "options", "message"),
    [
        ("e.csv", "a,b\nb,c\n\nc\n", {}, r"e\.csv, line 4, 'c': an edge needs"),
        ("e.csv", "a,b\nb,c\n,c\n", {}, "line 3, ',c'"),
        ("e.tsv", "a\tb\nb\tc\nc,d\n", {}, "line 3, 'c,d'"),
        ("e.csv", 'a,b\n"b,c\nc,d\n', {}, "line 2, '\"b,c': a quoted cell"),
        ("e.csv", "from,to\na,b\n", {"edge_columns": ["from", "x"]}, "no column 'x'.*'to'"),
        ("e.csv", "a,b\n", {"edge_columns": [0, 1]}, "numbers from 1"),
        ("e.csv", "a,b\n", {"edge_columns": "ab"}, "two names or numbers"),
        ("e.csv", "a,b\n", {"delimiter": "::"}, "one character"),
        ("e.csv", "a,b\n", {"sheet": "one"}, "only for an .xlsx"),
        ("e.csv", "a,b\n", {"item_attribute": "x"}, "only for GraphML"),
        ("e.csv", ",a,b\na,0,0.5\nb,0.5,0\n", {}, "adjacency matrix"),
        ("e.txt", "0 1 0\n1 0 1\n0 1 0\n", {}, "adjacency matrix"),
        ("e.sif", "a pp b\nb pp\n", {}, "line 2, 'b pp'"),
        ("e.sif", "a pp b\n", {"edge_header": True}, "edge_header does not apply"),
        ("e.xlsx", "PK\x03\x04 and no more", {}, "cannot read it as an Excel workbook"),
    ],
)
def test_a_broken_line_or_option_is_named(name, text, options, message, file):
    with pytest.raises(ValueError, match=message):
        read_network(file(name, text), **options)


def test_columns_are_found_by_name_in_any_case(file):
    path = file("e.csv", "Eins,Zwei,Drei\na,b,c\n")
    assert list(read_network(path, edge_columns=["drei", "Eins"]).edges) == [("c", "a")]


def test_sif_has_lone_nodes_many_partners_and_with_tabs_spaces_in_names(file):
    graph = read_network(file("e.sif", "p 53\tpp\tb\tc\nalone\n"))
    assert nx.to_dict_of_lists(graph) == {
        "p 53": ["b", "c"], "alone": [], "b": ["p 53"], "c": ["p 53"]
    }  # fmt: skip


def test_a_workbook_is_a_table(tmp_path):
    table = [[], [None, "source", "target"], [None, 7157, "007"], [None, 7157.0, "NA"]]
    path = workbook(tmp_path / "e.xlsx", empty=[], edges=table, notes=[["by hand"]])
    with pytest.warns(CopineWarning, match="only the sheet 'edges' was read, not 'notes'"):
        assert list(read_network(path).edges) == [("7157", "007"), ("7157", "NA")]
    assert len(read_network(path, sheet="edges")) == 3
    with pytest.raises(ValueError, match="no sheet 'other'"):
        read_network(path, sheet="other")


def test_a_gene_that_excel_made_a_date_of_is_pointed_out(tmp_path):
    path = workbook(tmp_path / "e.xlsx", edges=[["a", "b"], ["a", datetime.date(2020, 3, 1)]])
    with pytest.warns(CopineWarning, match="line 2.*MARCH1"):
        read_network(path)
