"""Positions from written addresses."""
