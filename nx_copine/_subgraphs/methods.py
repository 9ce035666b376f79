"""The search for each method. Each is imported on use, so that nobody waits for the others."""

from nx_copine._model.methods import CmFSM, GSpan, Method, MoFa
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.search import Search
from nx_copine._subgraphs.database import Database
from nx_copine._subgraphs.question import Question


def search_by(
    method: Method, database: Database, question: Question, memory: MemoryBudget
) -> Search:
    match method:
        case MoFa():
            from nx_copine._subgraphs.mofa.search import MoFaSearch

            return MoFaSearch(database, question, method.merge_after)
        case CmFSM():
            from nx_copine._subgraphs.cmfsm.search import CmFSMSearch

            return CmFSMSearch(database, question)
        case GSpan(embeddings="auto"):
            from nx_copine._subgraphs.listless.fallback import FallbackSearch

            return FallbackSearch(database, question)
        case GSpan() if not method.embeddings:
            from nx_copine._subgraphs.listless.search import ListlessSearch

            return ListlessSearch(database, question)
    from nx_copine._subgraphs.gspan.search import GSpanSearch

    return GSpanSearch(database, question)
