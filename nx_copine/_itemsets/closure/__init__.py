"""The closure engine: it branches on items, as LCM (Uno, Kiyomi and Arimura) does.

A search node is a connected node set, its common items, and the item added last. A child adds a
later item, takes one component of the nodes that have it, and closes the itemset. If closing adds
an earlier item, the child is reached elsewhere and is dropped. So each result is found once, and
branches share nothing.

The stack has three tiers. Large node sets are edge lists (`lists`), sets of up to 256 nodes are
four-word bitsets, and sets of up to 64 are single words (both in `bitsets`). What
counts for a list is the nodes left once it has dropped the edges that no child can use.
"""
