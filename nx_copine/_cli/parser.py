"""The command's arguments. They have the library's names, with hyphens for underscores."""

from argparse import ArgumentParser, BooleanOptionalAction, RawDescriptionHelpFormatter
from typing import Any

from nx_copine import __version__
from nx_copine._cli.arguments import Adder, add_input, add_method, add_output, add_running, support
from nx_copine._model.methods import ITEMSET_METHODS, SUBGRAPH_METHODS

_STATUS = "exit status: 0 done, 2 bad input or usage, 3 cut short by a limit"
_CCIG_EXAMPLES = """\
  nx-copine ccig edges.tsv items.tsv --theta 5 -o groups.tsv
  nx-copine ccig edges.tsv items.tsv --count
  nx-copine ccig net.sif sets.gmt --theta 3 --top 100 --distinct 0.5 --significance
  nx-copine ccig net.graphml --item-attribute tissues --sep '|' -o groups.gmt -o groups.png
"""
_FSM_EXAMPLES = """\
  nx-copine fsm graphs.gspan --min-support 2% -o patterns.gspan
  nx-copine fsm library.sdf.gz --min-support 50 --kind closed --rings -o fragments.csv
  nx-copine fsm screen.csv --class CA --against-class CI --min-support 10% --max-against-support 1%
  nx-copine fsm graphs.gspan --min-support 17 --scheduler tcp://HOST:8786 -o run/
"""


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="nx-copine",
        description="Exact, parallel graph mining, from files to files.",
        epilog=f"examples:\n{_CCIG_EXAMPLES}{_FSM_EXAMPLES}\n{_STATUS}",
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"nx-copine {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, title="commands")

    def command(name: str, purpose: str, usage: str, examples: str) -> ArgumentParser:
        return commands.add_parser(
            name,
            prog=f"nx-copine {name}",
            help=purpose,
            description=f"{purpose.capitalize()}.",
            usage=f"%(prog)s {usage} [-o OUT] [options]",
            epilog=f"examples:\n{examples}\n{_STATUS}",
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,  # or a new option could break a script
        )

    purpose = "find connected subgraphs with common items"
    _add_ccig(command("ccig", purpose, "EDGES [ITEMS] [--theta N]", _CCIG_EXAMPLES))
    purpose = "find frequent subgraphs in many graphs or molecules"
    _add_fsm(command("fsm", purpose, "FILE --min-support SUPPORT", _FSM_EXAMPLES))
    return parser


def _add_ccig(parser: ArgumentParser) -> None:
    parser.add_argument("edges", metavar="EDGES", help="an edge list, SIF, GraphML or GML")
    parser.add_argument(
        "items", metavar="ITEMS", nargs="?", help="pairs, lists, a 0/1 matrix or GMT"
    )
    number: dict[str, Any] = {"type": int, "metavar": "N"}
    add: Adder = parser.add_argument_group("what to find").add_argument
    add("--theta", default=1, help="the fewest common items (default: 1)", **number)
    add("--min-size", default=1, help="the fewest nodes (default: 1)", **number)
    add("--top", help="only the N largest groups, before any filter", **number)
    add("--count", action="store_true", help="only count the groups, for each theta from --theta")

    many: dict[str, Any] = {"nargs": "+", "action": "extend"}
    add = parser.add_argument_group("filters, applied in this order").add_argument
    add("--containing", metavar="NODE", help="groups with these nodes", **many)
    add("--with-items", metavar="ITEM", help="groups with these common items", **many)
    add("--match", choices=("all", "any"), help="how many of those are needed (default: all)")
    add("--maximal", action="store_true", help="groups that lie inside no other")
    add("--distinct", type=float, metavar="MAX_OVERLAP", help="groups unlike all before (0 to 1)")

    add = parser.add_argument_group("significance").add_argument
    add("--significance", action="store_true", help="add a family-wise p_value for each group")
    add("--permutations", help="how many shuffles (default: 999)", **number)
    add("--seed", help="for p-values that can be repeated", **number)
    add("--bin-size", help="the fewest nodes to shuffle among (default: 20)", **number)

    add = add_output(parser, ".tsv, .csv, .jsonl, .gmt, .graphml, .png, .svg or .pdf")
    add("--plot-group", help="draw group N, from 0, instead of an overview", **number)
    add("--label", metavar="ATTRIBUTE", help="what to call nodes in GMT, GraphML and pictures")

    add = add_input(parser)
    add("--edge-columns", nargs=2, metavar="COLUMN", help="an edge's two nodes")
    add("--edge-header", action=BooleanOptionalAction, help="whether EDGES has a header")
    add("--item-columns", nargs="+", metavar="COLUMN", help="the node, then its items")
    add("--item-header", action=BooleanOptionalAction, help="whether ITEMS has a header")
    add("--item-format", choices=("pairs", "lists", "matrix", "gmt"), help="the shape of ITEMS")
    add("--item-attribute", metavar="NAME", help="where GraphML or GML has the items")
    add("--item-sheet", metavar="NAME", help="the sheet with the items, where that is another")
    add("--missing", metavar="TEXT", help="what stands for no item, such as NA")
    add("--sep", metavar="TEXT", help="what separates the items within one cell")
    add("--comments", metavar="MARKS", help="the characters that begin a comment (default: #%%)")
    add_running(parser)
    add_method(parser, ITEMSET_METHODS)


def _add_fsm(parser: ArgumentParser) -> None:
    formats = "gSpan text, a TUDataset folder, SDF, .smi, or CSV or Excel with SMILES"
    parser.add_argument("file", metavar="FILE", help=formats)
    share: dict[str, Any] = {"type": support, "metavar": "SUPPORT"}
    add: Adder = parser.add_argument_group("what to find").add_argument
    add("--min-support", required=True, help="a number of graphs, or a share: 2%% or 0.02", **share)
    add("--min-edges", type=int, default=1, metavar="N", help="0 adds single nodes (default: 1)")
    add("--max-edges", type=int, metavar="N", help="the most edges in a pattern")
    add("--kind", choices=("all", "closed", "maximal"), default="all", help="(default: all)")
    add("--no-node-label", dest="node_label", action="store_false", help="ignore nodes' labels")
    add("--no-edge-label", dest="edge_label", action="store_false", help="ignore edges' labels")

    many: dict[str, Any] = {"nargs": "+", "action": "extend", "metavar": "CLASS"}
    add = parser.add_argument_group("classes and contrasts").add_argument
    add("--class", help="mine only the graphs of these classes", **many)
    add("--against", metavar="FILE", help="count each pattern in these graphs too")
    add("--against-class", help="compare with these classes, of --against or else of FILE", **many)
    add("--max-against-support", help="keep patterns that are in at most so many of those", **share)

    add = parser.add_argument_group("molecules").add_argument
    add("--rings", action="store_true", help="a ring bond comes only with its whole ring")
    add("--core", metavar="SMILES", help="only fragments that contain this one")
    about = "any of element (the default), charge, aromatic, ring and hydrogen_count"
    add("--atom-label", nargs="+", metavar="PROPERTY", help=about)
    add("--hydrogens", choices=("implicit", "explicit"), help="(default: implicit)")
    add("--errors", choices=("warn", "raise"), help="what a bad molecule does (default: warn)")

    add_output(parser, ".tsv, .csv, .jsonl or .gspan, or .svg to draw the first fragments")

    add = add_input(parser)
    add("--format", choices=("gspan", "tudataset", "sdf", "smi", "table"), help="that of FILE")
    for role, what in ("smiles", "the SMILES"), ("name", "the names"), ("class", "the classes"):
        add(f"--{role}-column", metavar="COLUMN", help=f"where {what} are")
    add("--directed", action=BooleanOptionalAction, help="whether edges have a direction")
    add_running(parser)
    add_method(parser, SUBGRAPH_METHODS)
