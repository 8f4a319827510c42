"""The catalogue against the source: no code without words, no words without a use, and no value left out."""

import ast
import re
from functools import cache
from pathlib import Path
from string import Formatter

from tdvrp.display.catalogue import SUBJECTS, WORDING, window
from tdvrp.display.message import FORMS

ROOT = Path(__file__).parents[2]
CODE = re.compile(r"[a-z]+:[a-z_]+")
# Calls that take a code, and the values that each adds by itself.
MAKERS = {"Message": set(), "_found": {"van", "supplier"}}


@cache
def trees():
    paths = (path for package in ("tdvrp", "gui") for path in (ROOT / package).rglob("*.py"))
    sources = (path.read_text(encoding="utf-8") for path in paths if path.parent.name != "catalogue")
    return [ast.parse(source) for source in sources if re.search(r"\bMessage\(", source)]


def codes_in(tree):
    texts = (node.value for node in ast.walk(tree) if isinstance(node, ast.Constant) and isinstance(node.value, str))
    return set(filter(CODE.fullmatch, texts))


def fields_of(wording):
    texts = [wording] if isinstance(wording, str) else wording
    fields = {(name, form) for text in texts for _, name, form, _ in Formatter().parse(text) if name is not None}
    return fields if isinstance(wording, str) else {*fields, ("count", "")}


def names_in(wording):
    return {name for name, _ in fields_of(wording)}


def calls():
    """The codes that each call may be given, directly or by way of `code` or a table, and the names of its values."""
    for tree in trees():
        held = {}
        nodes = (node for node in ast.walk(tree) if hasattr(node, "lineno"))
        for node in sorted(nodes, key=lambda node: (node.lineno, node.col_offset)):
            match node:
                case ast.Assign([ast.Name(name)], ast.Dict()) | ast.AnnAssign(ast.Name(name), _, ast.Dict()):
                    held[name] = codes_in(node.value)
                case (
                    ast.Assign([target], value)
                    | ast.For(target, value)
                    | ast.ListComp(_, [ast.comprehension(target, value)])
                ):
                    if re.search(r"\bcode\b", ast.unparse(target)):
                        held["code"] = codes_held(value, held)
                case ast.Call(ast.Name(maker) | ast.Attribute(_, maker), arguments, keywords) if maker in MAKERS:
                    codes = {code for argument in arguments for code in codes_held(argument, held)}
                    yield codes, MAKERS[maker] | {keyword.arg for keyword in keywords}


def codes_held(tree, held):
    names = (node.id for node in ast.walk(tree) if isinstance(node, ast.Name))
    return codes_in(tree).union(*(held.get(name, ()) for name in names))


def test_every_code_has_wording_and_every_wording_is_used():
    assert {code for tree in trees() for code in codes_in(tree)} == set(WORDING)


def test_no_code_is_worded_twice():
    assert sum(len(subject.WORDING) for subject in SUBJECTS) == len(WORDING)


def test_every_message_is_given_the_values_that_its_wording_names():
    """Messages are worded only when read, so a missing value would otherwise show late."""
    given = [(code, names) for codes, names in calls() for code in codes if None not in names]
    assert {code for code, _ in given} >= {code for code, wording in WORDING.items() if names_in(wording)}
    assert [(code, missing) for code, names in given if (missing := names_in(WORDING[code]) - names)] == []


def test_every_form_is_known_and_used():
    assert {form for wording in WORDING.values() for _, form in fields_of(wording)} == set(FORMS)


def test_the_windows_own_wording_needs_no_other_values():
    assert all(names_in(wording) <= names_in(WORDING[code]) for code, wording in window.INSTEAD.items())


def test_only_the_window_is_sent_to_its_tabs_and_nobody_to_a_flag_that_they_cannot_give():
    shared = [str(wording) for code, wording in WORDING.items() if code not in window.WORDING]
    assert [text for text in shared if re.search(r"under [A-Z]|click", text)] == []
    in_window = map(str, (WORDING | window.INSTEAD).values())
    assert [text for text in in_window if " --" in text] == []
