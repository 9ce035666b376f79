"""Connected subgraphs with common items, on a small real network and on a large made-up one."""

import time

import networkx as nx

copine = nx.algorithms.copine

women = copine.datasets.davis_women()
print(f"Davis's Southern women: {len(women)} women, joined if they met at four events or more.")
print("Which connected circles all went to the same three events, or more?\n")
circles = copine.ccig(women, "items", theta=3, min_size=2)
for circle in circles.distinct(0.3)[:4]:
    events = sorted(circle.graph["itemset"], key=lambda event: int(event[1:]))
    print(f"  {' '.join(events)}: {', '.join(sorted(circle))}")
print(f"\nThese are the largest distinct ones of {len(circles)}.\n")

genes = copine.datasets.random_network(seed=1)
print(f"A made-up network as large as the COPINE paper's: {len(genes):,} genes and", end=" ")
print(f"{genes.number_of_edges():,} edges.\nConnected groups that share at least θ tissues:\n")
for theta, count in list(copine.count_ccig(genes, "items").items())[:8]:
    print(f"  θ = {theta}: {count:>7,}")

began = time.perf_counter()
groups = copine.ccig(genes, "items", theta=3)
print(f"\nListing those for θ = 3 took {time.perf_counter() - began:.2f} s.")
print(groups)
