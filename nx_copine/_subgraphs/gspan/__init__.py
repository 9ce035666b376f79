"""gSpan (Yan and Han, 2002), with Gaston's inherited extensions (Nijssen and Kok, 2004).

The stack has a level for each edge of the pattern in hand. A level's *rows* are the pattern's
embeddings. Its *entries* are the ways to add one edge to a row, and the entries that add the same
edge form a *leg*. A frequent leg is a child: its entries become the child's rows.

- `state`: the arrays.
- `steering`: gives up patterns that cannot lead to whole rings, or to the core.
- `rows`: gathers a level's rows, and reads them back.
- `expand`: makes a level's entries and legs.
- `extensions`: tells whether a pattern is closed or maximal.
- `perfect`: tells when none below it can be.
- `step`: the loop.
- `search`: the side that the scheduler sees.
"""
