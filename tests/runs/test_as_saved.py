"""Every reader, on files as people really save them, and on files that are mangled."""

import random
import re
from contextlib import suppress

import pytest

import cpviz as cp
from cpviz.formats.instances.registry import FORMATS
from cpviz.model.serial import model_to_json
from cpviz.runs.sources import Request, load
from tests.formats import streams
from tests.formats.samples import LANGUAGES, MINIZINC, SAMPLES
from tests.support import example, needs_minizinc

SAVED_AS = {
    "a byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "a code page": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: re.sub(r"(?<=\d) +(?=\d)|^ +", "\t", text, flags=re.M).encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}
EVERY_KIND = SAMPLES | LANGUAGES


def meaning(path, *data):
    model = model_to_json(load(Request(str(path), data=list(map(str, data))))[0])
    conditions = [constraint["condition"] for constraint in model["constraints"]]
    return model["variables"], conditions, model["objective"]


def test_every_format_has_a_sample():
    assert set(SAMPLES) == set(FORMATS)


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_however_it_is_saved_and_named_it_reads_the_same(kind, tmp_path):
    ending, text, optimum = EVERY_KIND[kind]
    (clean := tmp_path / f"clean{ending}").write_text(text, encoding="utf-8")
    assert cp.solve(example(clean)).objective == optimum
    (folder := tmp_path / "mes modèles").mkdir()
    for way, save in SAVED_AS.items():
        for name in (f"größe 1{ending.upper()}", "sans fin é"):
            (folder / name).write_bytes(save(text))
            assert meaning(folder / name) == meaning(clean), (way, name)


@needs_minizinc
@pytest.mark.parametrize("way", SAVED_AS)
def test_minizinc_and_its_data_too(way, tmp_path):
    (folder := tmp_path / "mes modèles").mkdir()
    model, data = folder / "MODÈLE 1.MZN", folder / "données"
    model.write_bytes(SAVED_AS[way](MINIZINC))
    data.write_bytes(SAVED_AS[way]("% größe\nn = 4;\n" if len(way) % 2 else '{\n"n": 4\n}\n'))
    assert cp.solve(load(Request(str(model), data=[str(data)]))[0]).objective == 3


def test_a_trace_and_a_stream_open_under_any_name(tmp_path):
    cp.solve(example("queens", n=4), trace=tmp_path / "ma trace é")
    (tmp_path / "SON FLUX É.BIN").write_bytes(b"".join([streams.start(), *streams.small_tree()]))
    assert cp.open_trace(tmp_path / "ma trace é").status == "sat"
    assert len(cp.open_trace(tmp_path / "SON FLUX É.BIN").nodes) == 3


def test_a_code_page_in_a_name_is_declared_or_refused(tmp_path):
    text = LANGUAGES["python"][1].replace('"x"', '"côté"')
    (path := tmp_path / "model.py").write_bytes(text.encode("cp1252"))
    with pytest.raises(cp.InputError, match=r"line 6: .* not UTF-8"):
        example(path)
    path.write_bytes(f"# coding: cp1252\n{text}".encode("cp1252"))
    assert example(path).variables[0].name == "côté"


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_mangled_instance_is_read_or_refused(kind, tmp_path):
    rng, path, read = random.Random(kind), tmp_path / "mangled", 0
    odd = ["0", "1", "2", "-1", "7", "10" * 9, "1e999", "x", "", "\n", ":", "[", "٣", "\0", "1.5"]
    for _ in range(150):
        pieces = re.split(r"(\s+)", SAMPLES[kind][1])
        for _ in range(rng.randint(1, 3)):
            pieces[rng.randrange(len(pieces))] = rng.choice([*odd, rng.choice(pieces)])
        path.write_text("".join(pieces), encoding="utf-8")
        with suppress(cp.InputError):
            model = load(Request(str(path), format=rng.choice([kind, None])))[0]
            cp.solve(model, node_limit=3)
            read += 1
    assert 0 < read < 150
