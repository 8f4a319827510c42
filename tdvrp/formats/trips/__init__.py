"""Logs of past trips."""
