"""The search for each method. Each is imported on use, so that nobody waits for the others."""

from nx_copine._model.logbook import Logbook
from nx_copine._model.methods import CmFSM, GSpan, Method, MoFa
from nx_copine._parallel.search import Search
from nx_copine._subgraphs.database import Database
from nx_copine._subgraphs.question import Question
from nx_copine._subgraphs.sieve.search import Conditions, SievedSearch


def search_by(
    method: Method,
    database: Database,
    question: Question,
    conditions: Conditions | None,
    logbook: Logbook,
) -> Search:
    """The search for the patterns of `question` that meet the `conditions`."""

    def sieved(search: Search) -> Search:
        return search if conditions is None else SievedSearch(search, conditions, logbook)

    match method:
        case MoFa():
            from nx_copine._subgraphs.mofa.search import MoFaSearch

            return sieved(MoFaSearch(database, question, method.merge_after))
        case CmFSM():
            from nx_copine._subgraphs.cmfsm.growth import LevelSearch
            from nx_copine._subgraphs.cmfsm.levels import Levels
            from nx_copine._subgraphs.cmfsm.search import CmFSMSearch

            # A sieve holds results back, and a level is complete only once they are through.
            growth = LevelSearch(database, question, Levels(database, logbook))
            return CmFSMSearch(sieved(growth), growth.levels)
        case GSpan(embeddings="auto"):
            from nx_copine._subgraphs.listless.fallback import FallbackSearch

            return sieved(FallbackSearch(database, question, logbook))
        case GSpan() if not method.embeddings:
            from nx_copine._subgraphs.listless.search import ListlessSearch

            return sieved(ListlessSearch(database, question))
    from nx_copine._subgraphs.gspan.search import GSpanSearch

    return sieved(GSpanSearch(database, question))
