"""Seeded damage to each format of ours ends in a day that can be priced, or in our own error."""

import json
import random
import re
from collections import Counter
from pathlib import Path

import pytest

from tdvrp.errors import InputError
from tdvrp.formats.instances.reader import read_instance
from tdvrp.model import Plan
from tdvrp.schedule import evaluate
from tdvrp.storage.project.file import decode_project

FIXTURES = Path(__file__).parent / "fixtures"
NAMES = ["solomon.txt", "vrplib.vrp", "matrix.vrp", "dabia.json", "mamut.vrp.json", "version-1.tdvrp"]
WORDS = [b"", b"-1", b"0", b"0.5", b"1e308", b"1e999", b"9" * 30, b"null", b'"nan"', b"[]", b"\n", b":", b"\xff", b"\0"]
VALUES = [None, -1, 0, 0.5, 1e308, 10**30, 10**400, True, "", "inf", "\0", [], [[]], [0], {}, [[0, 1]]]


def damage_text(data, draw):
    pieces = re.findall(rb"[\w.]+|\s+|.", data, re.DOTALL)
    for _ in range(draw.randint(1, 3)):
        at = draw.randrange(len(pieces))
        pieces[at : at + draw.choice([0, 1, 1, 1, 8])] = [draw.choice(draw.choice([WORDS, pieces]))]
    return b"".join(pieces)


def damage_json(data, draw):
    holder = document = json.loads(data)
    while True:
        key = draw.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (isinstance(holder[key], dict | list) and holder[key] and draw.random() < 0.8):
            break
        holder = holder[key]
    holder[key] = draw.choice(VALUES)
    if draw.random() < 0.15:
        del holder[key]
    return json.dumps(document).encode()


def outcome(name, seed):
    draw, path = random.Random(seed), FIXTURES / name
    data = path.read_bytes()
    data = (damage_json if data.startswith(b"{") and seed % 3 else damage_text)(data, draw)
    try:
        if name.endswith(".tdvrp"):
            project = decode_project(data, path)
            evaluate(project.problem, project.plan or Plan())
        elif problem := read_instance(path, data):
            evaluate(problem, Plan())
    except InputError as error:
        assert error.path == str(path), (seed, error)
        return "refused"
    return "read"


@pytest.mark.parametrize("name", NAMES)
def test_damage_is_read_or_refused(name):
    assert set(Counter(outcome(name, seed) for seed in range(300))) == {"read", "refused"}
