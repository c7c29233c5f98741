"""Searches on networks of two echelons: their requests, results and result files."""
