"""Searches for frequent subgraphs. They know arrays only."""
