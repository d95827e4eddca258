import gzip

import pytest

from updraft.errors import InputError
from updraft.files.text import read_text

TEXT = "# Pérez – 25 °C\nheight = 1\n"


def read(tmp_path, data, max_bytes=1000):
    (tmp_path / "file").write_bytes(data)
    return read_text(tmp_path / "file", max_bytes=max_bytes)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(encoding, line_end, tmp_path):
    assert read(tmp_path, TEXT.replace("\n", line_end).encode(encoding)) == TEXT


def test_one_legacy_byte_does_not_garble_the_rest(tmp_path):
    assert read(tmp_path, TEXT.encode().replace("é".encode(), b"\xe9")) == TEXT


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(b"text"), "gzip"),
        (bytes(range(256)), "binary data"),
        (b"text\n" * 2000 + b"\0\0more", "line 2001"),
        (b"\xff\xfea\x00b", "utf-16"),
        (b"x" * 20_001, "size limit of 0.02 MB"),
    ],
    ids=range(5),
)
def test_refusals_name_the_cause(data, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, data, 20_000)


def test_folder_and_missing_file(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        read_text(tmp_path, max_bytes=1)
    with pytest.raises(InputError, match="no such file"):
        read_text(tmp_path / "absent", max_bytes=1)
