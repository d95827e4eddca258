"""The blocks that pages are made of."""

import math

import pytest

from updraft.report.page import (
    Highlight,
    Highlights,
    Notes,
    Section,
    Table,
    Text,
    number,
    percent,
    prefixed,
    write_page,
)


def test_users_text_stays_text_and_fits_a_phone(tmp_path, browser):
    name = '</title><b>Q&A</b> "{{ 1 + 1 }}" `<i>` ' + "w" * 120
    blocks = [
        Text(name),
        Notes([name]),
        Highlights([Highlight(name, name, name)]),
        Table([name], [[name]], name),
    ]
    page = write_page(tmp_path / "page.html", name, name, [Section(name, blocks), Section("Empty", [])])
    seen = browser(page, 340)
    assert seen["title"] == name
    assert seen["headings"] == [name]
    assert not {"b", "i"} & set(seen["tags"])
    assert seen["overflow_px"] == 0


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (number(1234567.8), "1,235,000"),
        (number(-0.012345), "−0.01235"),
        (number(-0.0), "0"),
        (number(math.nan), "–"),
        (prefixed(999.7, "W"), "1 kW"),
        (prefixed(-51234.0, "W"), "−51.2 kW"),
        (prefixed(0.0, "Wh"), "0 Wh"),
        (percent(-1e-6, signed=True), "+0.0%"),
    ],
)
def test_numbers(text, expected):
    assert text == expected
