"""A problem as the arrays that kernels read."""
