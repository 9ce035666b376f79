"""
From many groups to a finding
=============================

A search of a gene network gives far more groups than anyone can read. This tutorial narrows
them down to the few that are large, distinct and more than chance, draws them, and writes them out
for other tools. The network is made up, so we know what there is to find.
"""

# %%
# Each of 2,000 genes is active in a few of 12 tissues at random. Then we plant three pathways:
# connected sets of genes that are all active in the same tissues.
import random
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import networkx as nx

TISSUES = ["adipose", "blood", "colon", "cortex", "heart", "kidney"]
TISSUES += ["liver", "lung", "muscle", "pancreas", "skin", "spleen"]
PATHWAYS = [
    (36, {"adipose", "heart", "liver", "muscle"}),
    (28, {"blood", "colon", "lung", "spleen"}),
    (16, {"colon", "kidney", "pancreas", "skin"}),
]

rng = random.Random(0)
G = nx.relabel_nodes(nx.gnm_random_graph(2000, 6000, seed=rng), "g{}".format)
for gene in G:
    G.nodes[gene]["tissues"] = {tissue for tissue in TISSUES if rng.random() < 0.25}
for size, tissues in PATHWAYS:
    genes = rng.sample(list(G), size)
    wiring = nx.powerlaw_cluster_graph(size, 1, 0, seed=rng)
    nx.add_cycle(wiring, rng.sample(range(size // 2), 5))
    G.add_edges_from((genes[u], genes[v]) for u, v in wiring.edges)
    for gene in genes:
        G.nodes[gene]["tissues"] |= tissues

# %%
# Choose θ, the fewest tissues that a group must share. One search counts the groups for every θ.
network = nx.copine.prepare(G, "tissues")
print(nx.copine.count_ccig(network, min_size=2))

# %%
# The largest groups come first. Many are parts or near copies of one another.
groups = nx.copine.ccig(network, theta=4, min_size=2)
print(groups)

# %%
# Keep a group only if it has at most 30% of its nodes in common with each larger one that was kept,
# by the Jaccard index.
distinct = groups.distinct(0.3)
print(f"{len(groups)} groups, {len(groups.maximal())} maximal, {len(distinct)} distinct")
print(distinct.with_items(["liver", "muscle"])[:3])

# %%
# Random tissues make groups too. Shuffling shows which ones are larger than chance would make them.
# The p-values are already corrected for the whole search.
p = nx.copine.significance(distinct, permutations=999, seed=0)
passed = p <= 0.01
findings = distinct[passed]
for size, tissues, value in zip(findings.sizes, findings.itemsets, p[passed], strict=True):
    print(f"p = {value:.3f}: {size} genes in {', '.join(sorted(tissues))}")

# %%
# Write gene sets for an enrichment tool, and a network for Cytoscape.
with tempfile.TemporaryDirectory() as folder:
    findings.to_gmt(Path(folder, "findings.gmt"))
    findings.to_graphml(Path(folder, "findings.graphml"))
    print(Path(folder, "findings.gmt").read_text(encoding="utf-8")[:80], "...")

# %%
# The planted pathways stand out from the rest. On the right is the largest, among its neighbours.
figure, (left, right) = plt.subplots(1, 2, figsize=(11, 5.6), layout="constrained")
distinct.plot_overview(ax=left, max_groups=10)
findings.plot_group(0, ax=right)
plt.show()
