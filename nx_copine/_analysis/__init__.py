"""From many groups to a few: filters on the flat arrays, and the permutation test."""
