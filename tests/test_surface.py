"""Whatever is public is promised for ever, so a new name has to be added here on purpose."""

import pytest

import nx_copine as copine

RESULTS = "complete count index save stats to_pandas write"
PATTERNS = f"""{RESULTS} against_supports complete_up_to edge_counts node_counts odds_ratios
    p_values q_values supports to_sparse"""
PATTERN = "against_support graph graph_ids key mappings occurrences support to_igraph"


def groups():
    return copine.ccig(copine.datasets.davis_women())


def fragments():
    return copine.chem.frequent_fragments(["CCO"], 1)


def patterns():
    return copine.frequent_subgraphs(
        [copine.datasets.davis_women()], 1, node_label=None, max_edges=1
    )


SURFACES = {
    "package": (
        lambda: copine,
        """Closure CmFSM Copine CopineWarning GSpan Groups LimitWarning MoFa Pattern Patterns ccig
        chem count_ccig datasets frequent_subgraphs igraph iter_ccig iter_frequent_subgraphs load
        prepare read_graphs read_network significance""",
    ),
    "chem": (
        lambda: copine.chem,
        "Fragment FragmentFingerprint Fragments Occurrence frequent_fragments",
    ),
    "igraph": (lambda: copine.igraph, "ccig frequent_subgraphs"),
    "datasets": (lambda: copine.datasets, "davis_women random_network"),
    "groups": (
        groups,
        f"""{RESULTS} containing distinct itemset_sizes itemsets maximal nodesets plot_group
        plot_overview sizes to_cover to_gmt to_graphml with_items""",
    ),
    "stats": (lambda: groups().stats, "idle_seconds n_jobs seconds splits tests visited"),
    "patterns": (patterns, PATTERNS),
    "pattern": (lambda: patterns()[0], PATTERN),
    "fragments": (fragments, f"{PATTERNS} draw invalid invalid_against smarts"),
    "fragment": (lambda: fragments()[0], f"{PATTERN} draw highlight smarts"),
}


@pytest.mark.parametrize(("make", "names"), SURFACES.values(), ids=SURFACES)
def test_just_these_names_are_public(make, names):
    assert {name for name in dir(make()) if not name.startswith("_")} == set(names.split())
