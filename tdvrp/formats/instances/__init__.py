"""Benchmark instances and their solution files."""
