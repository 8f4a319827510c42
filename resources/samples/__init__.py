"""Invented days to try. The towns are real; the businesses, streets, loads and drivers are not."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple


class Sample(NamedTuple):
    title: str
    path: Path


FOLDER = Path(__file__).parent
SAMPLES = (
    Sample("A small day: 40 suppliers", FOLDER / "small-day.tdvrp"),
    Sample("Two depots, with returns: 24 suppliers", FOLDER / "two-depots.tdvrp"),
    Sample("A busy day: 200 suppliers", FOLDER / "busy-day.tdvrp"),
)
SAMPLE_SHEET = FOLDER / "small-day.csv"
