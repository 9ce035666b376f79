"""Files as people have them: networks with items, and collections of graphs or molecules."""
