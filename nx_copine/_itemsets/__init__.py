"""Searches for connected subgraphs with common items. They know arrays only."""
