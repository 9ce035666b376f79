"""The search for each method. Each is imported on use, so that nobody waits for the others."""

from collections.abc import Callable

from nx_copine._model.methods import CmFSM, GSpan, Method, MoFa
from nx_copine._parallel.search import Search
from nx_copine._subgraphs.database import Database
from nx_copine._subgraphs.question import Question


def search_by(
    method: Method, database: Database, question: Question, sieved: Callable[[Search], Search]
) -> Search:
    """`sieved` wraps a search in any conditions on its results."""
    match method:
        case MoFa():
            from nx_copine._subgraphs.mofa.search import MoFaSearch

            return sieved(MoFaSearch(database, question, method.merge_after))
        case CmFSM():
            from nx_copine._subgraphs.cmfsm.growth import LevelSearch
            from nx_copine._subgraphs.cmfsm.search import CmFSMSearch

            # A sieve holds results back, and a level is complete only once they are through.
            growth = LevelSearch(database, question)
            return CmFSMSearch(sieved(growth), growth.levels)
        case GSpan(embeddings="auto"):
            from nx_copine._subgraphs.listless.fallback import FallbackSearch

            return sieved(FallbackSearch(database, question))
        case GSpan() if not method.embeddings:
            from nx_copine._subgraphs.listless.search import ListlessSearch

            return sieved(ListlessSearch(database, question))
    from nx_copine._subgraphs.gspan.search import GSpanSearch

    return sieved(GSpanSearch(database, question))
