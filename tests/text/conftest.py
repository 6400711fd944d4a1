import os
import sys

import openpyxl
import pytest


@pytest.fixture
def write(tmp_path):
    """Save text or bytes under a name, and return the path."""

    def write(contents, name="data.txt"):
        path = tmp_path / name
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    return write


@pytest.fixture
def workbook(tmp_path):
    """Save sheets, each a list of rows, and return the path."""

    def save(**sheets):
        book = openpyxl.Workbook(write_only=True)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "data.xlsx")
        return tmp_path / "data.xlsx"

    return save


@pytest.fixture
def pipe(monkeypatch):
    """The writing end of standard input. A reader that would wait on it fails instead."""
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    with os.fdopen(reading) as stdin, os.fdopen(writing, "wb", buffering=0) as writer:
        read = stdin.buffer.read1

        def read_without_waiting(size):
            data = read(size)
            assert data or writer.closed, "the reader waited for more input"
            return data

        stdin.buffer.read1 = read_without_waiting
        monkeypatch.setattr(sys, "stdin", stdin)
        yield writer
