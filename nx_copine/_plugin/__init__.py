"""What makes this package a part of networkx. Nothing here imports NumPy or numba."""
