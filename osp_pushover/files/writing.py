"""Writing files whole or not at all, and never over anything of the user's.

Each folder written to holds a manifest, `.osp_pushover-files`, with a line for every file written
there: the format number, the SHA-256 of the content, and the name. A file may be replaced only
while its name and content match a line, so one that has been edited since is the user's. Lines are
only ever appended, and before the file appears, so writers need no lock between processes.
"""

import csv
import functools
import hashlib
import io
import math
import os
import re
import threading
import unicodedata
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from os import PathLike
from pathlib import Path

from osp_pushover.errors import InputError

MANIFEST = ".osp_pushover-files"
FORMAT = 1
FIGURES = "figures"

_inputs: ContextVar[set[Path] | None] = ContextVar("inputs", default=None)
_appending = threading.Lock()
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


@contextmanager
def protecting_inputs() -> Iterator[None]:
    """Within this block, no file that has been read is replaced, even one the product wrote."""
    token = _inputs.set(set(_inputs.get() or ()))
    try:
        yield
    finally:
        _inputs.reset(token)


def note_input(path: Path) -> None:
    """Count a file as an input of the enclosing `protecting_inputs` block, if there is one."""
    if (inputs := _inputs.get()) is not None:
        inputs.add(path.resolve())


def check_writable(path: str | PathLike[str]) -> None:
    """Raise the InputError that writing this file would, so that a long analysis is not wasted."""
    file = Path(path)
    with _explained(file):
        folder = next(parent for parent in file.absolute().parents if parent.exists())
        if not folder.is_dir():
            raise InputError(f"{folder.name} is a file, not a folder; choose another name", file)
        if not os.access(folder, os.W_OK):
            raise InputError("its folder cannot be written to; choose another", file)
        if file.is_dir():
            raise InputError("this is a folder; name a file in it", file)
        if file.exists() and any(_is_same(file, read) for read in _inputs.get() or ()):
            raise InputError("this is an input and will not be replaced; choose another name", file)
        if file.is_symlink() or (file.exists() and not _is_ours(file)):
            raise InputError(
                "will not be replaced: osp_pushover did not write this file, or it has been "
                "edited since; move it, delete it or choose another name",
                file,
            )


def check_folder(folder: str | PathLike[str], *names: str) -> None:
    """Raise the InputError that writing a result there would, before the analysis is run.

    It looks at `names`, and at the tables and figures of any earlier result in the folder.
    """
    root = Path(folder)
    for name in names:
        check_writable(root / name)
    for place, suffix in ((root, ".csv"), (root / FIGURES, ".svg")):
        with _explained(place):
            nearest = next(p for p in (place, *place.absolute().parents) if os.path.lexists(p))
            if not nearest.is_dir():
                raise InputError("this is a file, not a folder; choose another name", nearest)
            # Permissions do not tell of a read-only share, nor of anything on Windows.
            probe = nearest / f".{uuid.uuid4().hex}.partial"
            probe.touch()
            probe.unlink()
            if (place / MANIFEST).exists():
                with (place / MANIFEST).open("ab+") as manifest:
                    manifest.seek(0)
                    earlier = {os.fsdecode(line.split(b" ", 2)[-1].strip()) for line in manifest}
                for name in sorted(earlier):
                    is_input = (place / name).resolve() in (_inputs.get() or ())
                    if name.endswith(suffix) and not is_input:
                        check_writable(place / name)


def write_bytes(path: str | PathLike[str], data: bytes, *, force: bool = False) -> Path:
    """Write a file atomically, making its folders, and return its path.

    `force` replaces whatever is there and keeps no record, for files under version control.
    """
    file = Path(path)
    with _explained(file):
        if file.is_file() and file.stat().st_size == len(data) and file.read_bytes() == data:
            return file
        if not force:
            check_writable(file)
        file.parent.mkdir(parents=True, exist_ok=True)
        partial = file.with_name(f".{uuid.uuid4().hex}.partial")
        try:
            partial.write_bytes(data)
            if not force:
                with _appending, (file.parent / MANIFEST).open("ab", buffering=0) as manifest:
                    manifest.write(_entry(file, hashlib.sha256(data).hexdigest()))
            partial.replace(file)
        finally:
            with suppress(OSError):
                partial.unlink()
    return file


def write_text(path: str | PathLike[str], text: str, *, force: bool = False) -> Path:
    """Write UTF-8 text as `write_bytes` does."""
    return write_bytes(path, text.encode("utf-8", errors="replace"), force=force)


def write_csv(
    path: str | PathLike[str], header: Sequence[object], rows: Iterable[Sequence[object]]
) -> Path:
    """Write a table whose cells a spreadsheet cannot take for formulas.

    None and NaN are empty cells. A table with other than ASCII text gets a byte-order mark,
    without which Excel misreads it.
    """
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(safe_cell(value) for value in header)
    writer.writerows([safe_cell(value) for value in row] for row in rows)
    text = buffer.getvalue()
    return write_text(path, text if text.isascii() else "\ufeff" + text)


def remove_written(path: str | PathLike[str]) -> bool:
    """Delete a file if `write_bytes` could have replaced it, and return whether it was deleted."""
    try:
        check_writable(path)
        Path(path).unlink()
    except (InputError, OSError):
        return False
    return True


def safe_cell(value: object) -> str:
    """Return a value as a CSV cell, with an apostrophe before text that would start a formula."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if not isinstance(value, str):
        return f"{value + 0.0:.10g}" if isinstance(value, float) else str(value)
    return _safe_text(value)


@functools.lru_cache(maxsize=1024)  # a table repeats its clauses and formulas in every row
def _safe_text(value: str) -> str:
    if re.fullmatch(r"[+-]?\d+(\.\d*)?([eE][+-]?\d+)?", value):
        return value
    # Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
    return re.sub(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@])", r"\1'", value)


def safe_name(name: str, length: int = 80) -> str:
    """Return a user's name as one file name that is safe on Windows, macOS and Linux.

    Letters of any alphabet, digits, and "+-_." stay. Names that differ only in other signs or in
    letter case may give the same file; `safe_names` keeps them apart.
    """
    plain = re.sub(r"[^\w+.-]+", "_", unicodedata.normalize("NFC", name))
    plain = plain.encode()[: 2 * length].decode(errors="ignore")[:length]
    plain = re.sub(r"\.{2,}", ".", plain).strip("._") or "unnamed"
    return f"_{plain}" if _DEVICES.match(plain) or plain.startswith("-") else plain


def safe_names(names: Iterable[str]) -> tuple[str, ...]:
    """Return a safe file name for each name, all different even where case is ignored."""
    taken: dict[str, str] = {}
    for name in names:
        candidate = stem = safe_name(name)
        number = 1
        while candidate.casefold() in taken:
            number += 1
            candidate = f"{stem}-{number}"
        taken[candidate.casefold()] = candidate
    return tuple(taken.values())


@contextmanager
def _explained(file: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (OSError, ValueError, StopIteration) as error:
        cause = getattr(error, "strerror", None) or "not a file name"
        problem = f"cannot be written ({cause}); close it if it is open, or choose another place"
        raise InputError(problem, file) from error


def _entry(file: Path, digest: str) -> bytes:
    return f"{FORMAT} {digest} ".encode() + os.fsencode(file.name) + b"\n"


def _is_same(file: Path, other: Path) -> bool:
    return other.exists() and file.samefile(other)


def _is_ours(file: Path) -> bool:
    """Return whether a file is as the product wrote it, or is empty and so holds nothing."""
    if not file.is_file():
        return False
    if file.stat().st_size == 0:
        return True
    with file.open("rb") as stream:
        entry = _entry(file, hashlib.file_digest(stream, "sha256").hexdigest())
    manifest = file.parent / MANIFEST
    if not manifest.is_file():
        return False
    with manifest.open("rb") as lines:
        return any(line.endswith(entry) for line in lines)
