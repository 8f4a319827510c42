"""Kernels that change plans: ruin, insertion, annealing, and the ways in and out."""
