"""The search for each method. Each is imported on use, so that nobody waits for the others."""

from nx_copine._model.methods import Method
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.search import Search
from nx_copine._subgraphs.database import Database
from nx_copine._subgraphs.gspan.search import GSpanSearch
from nx_copine._subgraphs.question import Question


def search_by(
    method: Method, database: Database, question: Question, memory: MemoryBudget
) -> Search:
    return GSpanSearch(database, question)
