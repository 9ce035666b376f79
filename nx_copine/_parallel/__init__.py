"""The one scheduler. It runs any search on threads, and knows nothing of mining."""
