"""A text file is saved as it was found."""

import codecs

import pytest

from cpviz.errors import InputError
from cpviz.files.text import TextFile
from cpviz.files.writing import ChangedElsewhere

TEXT = "# coding: {}\nname = 'Köln'\nsize = 1\n"


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (b"", "cp1252"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
    ],
)
def test_encoding_mark_and_line_ends_are_kept(mark, encoding, end, tmp_path):
    def as_bytes(text):
        return mark + text.replace("\n", end).encode(encoding)

    (path := tmp_path / "m.py").write_bytes(as_bytes(text := TEXT.format(encoding)))
    file = TextFile.read(path)
    assert file.text == text
    file.save(edited := text.replace("size = 1", "größe = 2\nmore = 3"))
    assert path.read_bytes() == as_bytes(edited)


def test_mixed_line_ends_stay_with_their_lines(tmp_path):
    (path := tmp_path / "m.py").write_bytes(b"a\r\nb\nc\r\nd\x1a")
    TextFile.read(path).save("new\na\nb\nc\nd")
    assert path.read_bytes() == b"new\r\na\r\nb\nc\r\nd\x1a"


def test_a_letter_that_the_code_page_lacks_is_refused_until_another_is_declared(tmp_path):
    (path := tmp_path / "m.py").write_bytes(old := TEXT.format("cp1252").encode("cp1252"))
    file = TextFile.read(path)
    with pytest.raises(InputError, match=r"cp1252, has no '≠' \(line 4\)"):
        file.save(file.text + "≠")
    assert path.read_bytes() == old
    file.save(text := TEXT.format("utf-8") + "≠")
    assert path.read_bytes() == text.encode()


def test_a_change_made_elsewhere_is_noticed_and_a_touch_is_none(tmp_path):
    (path := tmp_path / "m.py").write_text("one")
    file = TextFile.read(path)
    path.write_text("one")
    file = file.save("two")
    path.write_text("six")
    with pytest.raises(ChangedElsewhere):
        file.save("ten")
    assert path.read_text() == "six"
    file.save("ten", overwrite=True)
    assert path.read_text() == "ten"
