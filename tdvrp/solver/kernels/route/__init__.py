"""Kernels that keep, time and price routes."""
