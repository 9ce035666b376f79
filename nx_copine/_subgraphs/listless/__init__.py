"""gSpan as Yan and Han (2002) published it: it stores no embeddings, and finds them again.

A child's list has one *seed* for each of its graphs: the position in `Database.starts` of the first
node there from which it can be matched. An empty list stands for all graphs.

- `matching`: finds a pattern's embeddings in its graphs.
- `growth`: one pattern's visit, which cmFSM shares.
- `search`: the loop, and the side that the scheduler sees.
- `fallback`: gSpan with lists, which turns to this search when memory runs short.
"""
