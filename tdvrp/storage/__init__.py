"""Keeping what users save: the day's file and the workspace, safe from crashes and from a second writer."""
