"""Porto's own address tags, typed as people type them."""

import os
import random
import unicodedata

import pytest

from tdvrp.model import Point
from tdvrp.roads.addresses.book import AddressBook
from tdvrp.roads.addresses.book_writer import AddressBookWriter
from tdvrp.roads.addresses.locate import SAME_SITE_KM, km_between
from tdvrp.roads.features import read_features
from tdvrp.roads.progress import NO_PROGRESS

PORTO = "osm/porto.osm.pbf"
SAMPLE = int(os.environ.get("TDVRP_ADDRESS_SAMPLE", 90))


def with_slip(text, draw):
    at, letter = draw.choice([at for at, one in enumerate(text[:-1]) if one.isalpha()]), draw.choice("aeiourstnm")
    start, here, following, end = text[:at], text[at], text[at + 1], text[at + 2 :]
    return start + draw.choice([following, letter + following, here * 2 + following, following + here]) + end


def shortened(street):
    for word, short in {"Rua ": "R. ", "Avenida ": "Av. ", "Praça ": "Pç. ", "Travessa ": "Tv. ", " de ": " "}.items():
        street = street.replace(word, short)
    return unicodedata.normalize("NFKD", street).encode("ascii", "ignore").decode().upper()


WAYS = {
    "in full": lambda street, number, code, draw: f"{street} {number}, {code} Porto",
    "no postcode": lambda street, number, code, draw: f"{street}, {number}, Porto",
    "firm and country": lambda street, number, code, draw: (
        f"Têxteis Silva Lda, {street} {number}, {code} Porto, Portugal"
    ),
    "no commas": lambda street, number, code, draw: f"Padaria Central {street} {number} {code} Porto Portugal",
    "unit": lambda street, number, code, draw: f"{street}, n.º {number}, Loja 3, 2.º Esq., {code} Porto",
    "slip": lambda street, number, code, draw: f"{with_slip(street, draw)} {number}, Porto",
    "shortened": lambda street, number, code, draw: f"{shortened(street)} {number} - PORTO",
}


@pytest.fixture(scope="module")
def doors(data):
    import osmium

    nodes = osmium.FileProcessor(osmium.io.FileBuffer((data / PORTO).read_bytes(), "pbf"), osmium.osm.NODE)
    return [
        (
            node.tags["addr:street"],
            node.tags["addr:housenumber"],
            node.tags.get("addr:postcode", ""),
            Point(node.lon, node.lat),
        )
        for node in nodes.with_filter(osmium.filter.KeyFilter("addr:housenumber"))
        if "addr:street" in node.tags
    ]


@pytest.fixture(scope="module")
def porto(data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("porto")
    read_features(data / PORTO, ".osm.pbf", folder, NO_PROGRESS)
    return AddressBook(folder)


@pytest.mark.parametrize("way", WAYS)
def test_most_are_placed_unasked_and_none_wrongly(porto, doors, way):
    draw = random.Random(way)
    typed = [(WAYS[way](*door[:3], draw), door[3]) for door in draw.sample(doors, min(SAMPLE, len(doors)))]
    matches = [(address, at, porto.find(address)) for address, at in typed]
    placed = [(address, at, match) for address, at, match in matches if not match.doubt]
    print(f"{way}: {len(placed)} of {len(typed)}")
    assert [address for address, at, match in placed if km_between(at, match.position) > SAME_SITE_KM] == []
    assert len(placed) >= 0.85 * len(typed)


def test_addresses_that_are_not_on_the_map_go_to_review(doors, tmp_path):
    """The map loses a third of its streets. Their addresses, and those in other towns, must then not be placed."""
    draw, streets = random.Random(0), sorted({door[0] for door in doors})
    lost = set(draw.sample(streets, len(streets) // 3))
    kept = [door for door in doors if door[0] not in lost]
    writer = AddressBookWriter(tmp_path)
    for street, number, code, at in kept:
        writer.add(street, number, "Porto", code, *at)
    writer.close()
    book, gone = AddressBook(tmp_path), [door for door in doors if door[0] in lost]
    typed = [
        (way(*door[:3], draw), door[3]) for door in draw.sample(gone, min(SAMPLE, len(gone))) for way in WAYS.values()
    ]
    matches = ((address, at, book.find(address)) for address, at in typed)
    # The map spells some streets in two ways, so a few are still found, in the right place.
    assert [
        one for one, at, match in matches if not match.doubt and km_between(at, match.position) > SAME_SITE_KM
    ] == []
    for street, number, _, _ in draw.sample(kept, 30):
        for elsewhere in (
            f"{number}, Lisboa",
            f"{number}, 1200-195 Lisboa, Portugal",
            f"{number}, 3000-088",
            "9871, Porto",
        ):
            assert book.find(f"{street} {elsewhere}").doubt
