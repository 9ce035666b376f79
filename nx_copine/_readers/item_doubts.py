"""Items that are unlikely to be meant as items."""

from collections.abc import Collection

from nx_copine._readers.header import is_blank, is_number
from nx_copine._readers.items import Held
from nx_copine._readers.source import Source
from nx_copine._support.errors import brief, counted, listing


def drop_missing(source: Source, held: Held, missing: str | None) -> None:
    """Nodes that all lack items would make a group, if the mark for that were an item."""
    if missing is not None:
        for own in held.values():
            own.discard(missing)
        return
    for mark in sorted(filter(is_blank, set().union(*held.values()))):
        if (holders := sum(mark in own for own in held.values())) > 1:
            source.warn(
                f"{brief(mark)} was read as an item that {counted(holders, 'node')} share. If it "
                f"stands for no item, pass missing={mark!r}; if it is a name, missing=''."
            )


def doubt_nodes_as_items(source: Source, held: Held, nodes: Collection[str]) -> None:
    """Numbers do not count, since they match by chance."""
    items = set().union(*held.values())
    alike = sorted(item for item in items if item in nodes and not is_number(item))
    if 2 * len(alike) > len(items):
        source.warn(
            f"most of its items, such as {listing(alike[:3])}, are nodes too. Check that the edges "
            "come first and the items second. If all is right, say so with item_columns."
        )
