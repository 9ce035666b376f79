import gzip
import os
import threading
import unicodedata

import pytest

from nx_copine import CopineWarning, read_network
from nx_copine._readers import source
from tests.support.files import CASES, EDGES, ITEMS, SAVES, content, workbook

NETWORK = CASES / "network"


@pytest.mark.parametrize("save", SAVES)
@pytest.mark.parametrize("path", sorted(NETWORK.glob("[ei]*")), ids=lambda path: path.name)
def test_a_case_reads_as_its_clean_twin_however_it_was_saved(path, save, file, paper):
    twin = file(path.name, SAVES[save](path.read_text("utf-8-sig")))
    files = (twin, ITEMS) if path.name.startswith("edges") else (EDGES, twin)
    assert content(read_network(*files)) == content(paper)


def test_the_extension_may_be_in_capitals_and_end_in_gz(file, paper):
    path = file("NET.SIF.GZ", gzip.compress((NETWORK / "edges.sif").read_bytes()))
    assert content(read_network(path, ITEMS)) == content(paper)


def test_a_code_page_is_guessed_aloud_and_can_be_named(file):
    path = file("e.csv", "a,b\r\nb,Müller\r\n".encode("cp1252"))
    with pytest.warns(CopineWarning, match="line 2, 'b,Müller'.*encoding='cp1252'"):
        assert "Müller" in read_network(path)
    path = file("e.csv", "a,b\nb,Иван\n".encode("cp1251"))
    assert "Иван" in read_network(path, encoding="cp1251")


def test_an_encoding_for_one_file_does_not_override_the_mark_of_the_other(file):
    edges, items = file("e.csv", "é,b\n".encode("utf-16")), file("i.csv", "é,x\n".encode("cp1252"))
    assert read_network(edges, items, encoding="cp1252").nodes["é"]["items"] == {"x"}


def test_an_accent_is_the_same_however_it_is_stored(file):
    items = file("i.csv", unicodedata.normalize("NFD", "é,x\n"))
    assert read_network(file("e.csv", "é,b\n"), items).nodes["é"]["items"] == {"x"}


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (b"", {}, "no rows"),
        (b"a,b\nb,\x81\n", {}, "line 2: this is neither UTF-8 nor Windows-1252"),
        ("é,ü\né,ö\n".encode() + b"b,\xe9\n", {}, "line 3: much of the text is UTF-8"),
        (b"a,b\n\xe9,b\n", {"encoding": "utf-8"}, "line 2: this is not utf-8"),
        (b"a,b\n", {"encoding": "klingon"}, "cannot decode it as 'klingon'"),
        (b"a,b\n", {"encoding": "hex"}, "cannot decode it as 'hex'"),
        (b"a,b\nb,c\nc,d\0\0\n", {}, "line 3: .*zero byte"),
        (b"PK\x03\x04....", {}, "zip archive"),
        (b"\xd0\xcf\x11\xe0....", {}, "old Excel workbook"),
        (gzip.compress(b"a,b\n" * 99)[:-9], {}, "gzip data is damaged"),
    ],
)
def test_what_is_not_text_is_refused_with_the_reason(data, options, message, file):
    with pytest.raises(ValueError, match=f"e.csv.*{message}"):
        read_network(file("e.csv", data), **options)


def test_a_path_that_cannot_be_read_is_named(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"Cannot read .*absent\.tsv"):
        read_network(tmp_path / "absent.tsv")
    with pytest.raises(IsADirectoryError, match="is a folder"):
        read_network(tmp_path)
    with pytest.raises(TypeError, match="path of a file"):
        read_network([("a", "b")])


def test_an_endless_line_is_refused(file):
    path = file("e.gz", gzip.compress(b"a,b\n" + b"x" * (source.MAX_LINE_BYTES + 1), 1))
    with pytest.raises(ValueError, match="line 2: the line is longer than the limit"):
        read_network(path)


def test_a_file_that_unpacks_to_too_much_is_refused(file, tmp_path, monkeypatch):
    monkeypatch.setattr(source, "TRUSTED_UNPACKED_BYTES", 1000)
    with pytest.raises(ValueError, match="unpacks to more than"):
        read_network(file("e.gz", gzip.compress(b"a,b\n" * 10**6)))
    monkeypatch.setattr(source, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(ValueError, match="unpacks to more than 1,000 bytes"):
        read_network(workbook(tmp_path / "e.xlsx", edges=[["a", "b"]]))


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_read(tmp_path, paper):
    os.mkfifo(pipe := tmp_path / "pipe")
    data = gzip.compress(EDGES.read_bytes())
    threading.Thread(target=pipe.write_bytes, args=[data], daemon=True).start()
    assert content(read_network(pipe, ITEMS)) == content(paper)
