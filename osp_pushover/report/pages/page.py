"""A report as data: sections of text, tables and pictures, written as one self-contained page.

All text is plain text, and is escaped when the page is made.
"""

import base64
import functools
import math
import platform
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from importlib import metadata
from itertools import count, zip_longest
from os import PathLike
from pathlib import Path
from typing import Any, Literal

import jinja2
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from osp_pushover.files.writing import (
    FIGURES,
    check_writable,
    remove_written,
    safe_name,
    write_csv,
    write_text,
)
from osp_pushover.notes import Note, merged
from osp_pushover.report.file_names import REPORT_FILE
from osp_pushover.report.plots.style import WIDTH, to_svg
from osp_pushover.report.plots.wording import reword
from osp_pushover.report.translations.translator import Translator
from osp_pushover.results.display import is_number, shown

Tone = Literal["good", "bad", "caution", "plain"]
_MOST_WARNINGS = 8
_APPENDIX_LETTERS = ("ABCDEFGH", "АБВГДЕЖИ")


@dataclass(frozen=True)
class Heading:
    """A heading inside a section."""

    text: str


@dataclass(frozen=True)
class Tag:
    """A table cell that stands out, such as a verdict."""

    text: str
    tone: Tone = "plain"

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Table:
    """Rows of text, numbers, None and `Tag`s. Numbers are shown to four figures.

    A header's unit follows its last comma: "Base shear, kN". With a `name`, the table is also
    written in full precision as `<name>.csv`. Past `most` rows the page says how many it left out.
    With `as_lines`, a cell's text starts a new line after each semicolon.
    """

    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    caption: str = ""
    name: str = ""
    most: int | None = None
    as_lines: bool = False

    @property
    def omission(self) -> str:
        """The words under a table that is cut short, or nothing."""
        if self.most is None or len(self.rows) <= self.most:
            return ""
        rest = f" All are in {self.name}.csv." if self.name else ""
        return f"The first {self.most} of {len(self.rows)} rows.{rest}"

    def without_blanks(self) -> "Table":
        """Return the table less the columns in which every cell is empty text."""
        kept = [n for n in range(len(self.header)) if any(row[n] != "" for row in self.rows)]
        rows = [[row[n] for n in kept] for row in self.rows]
        return replace(self, header=[self.header[n] for n in kept], rows=rows)

    def laid_out(self, text: str) -> str:
        """Return a cell's final text, in its lines."""
        return text.replace("; ", ";\n") if self.as_lines else text


@dataclass(frozen=True)
class Picture:
    """A figure, also written as `figures/<name>.svg`. Make one with `picture`."""

    name: str
    caption: str
    figure: Figure

    @property
    def share(self) -> float:
        """Its width, as a share of the text's."""
        return min(1.0, self.figure.get_figwidth() / WIDTH)

    @functools.cached_property
    def svg(self) -> str:
        """The figure, drawn when it is first needed."""
        return to_svg(self.figure)


@dataclass(frozen=True)
class Facts:
    """A few headline figures, each a (name, value) pair."""

    items: Sequence[tuple[str, object]]


@dataclass(frozen=True)
class Callout:
    """A box with a title and a list: warnings, or a plain list."""

    title: str
    items: Sequence[str]
    tone: Tone = "plain"


@dataclass(frozen=True)
class Banner:
    """The answer that a page leads with."""

    headline: str
    text: str = ""
    tone: Tone = "plain"


@dataclass(frozen=True)
class Fields:
    """A title block of (name, value) pairs. Values are never translated, and may be left blank."""

    items: Sequence[tuple[str, str]]


Block = str | Heading | Table | Picture | Facts | Callout | Banner | Fields
"""What a section holds. A string is a paragraph."""


@dataclass(frozen=True)
class Section:
    """A numbered part of the page, or a lettered appendix. One without blocks is left out."""

    title: str
    blocks: Sequence[Block]
    is_appendix: bool = False


@dataclass(frozen=True)
class Page:
    """A whole report. `lead` comes before the list of contents, and `tables` are only CSV files.

    With `has_cover`, the lead is printed on a page of its own. The text is English, and passes
    through `say` as it is written out; CSV files stay in English.
    """

    title: str
    subtitle: str
    sections: Sequence[Section]
    lead: Sequence[Block] = ()
    tables: Sequence[Table] = ()
    has_cover: bool = False
    say: Translator = field(default_factory=Translator)

    def blocks(self) -> Iterator[Block]:
        """Yield every block in order."""
        yield from self.lead
        for section in self.sections:
            yield from section.blocks

    def keep_drawings(self, drawings: Mapping[Figure, str]) -> None:
        """Take the SVG of figures that have been drawn already, so that they are not again."""
        for block in self.blocks():
            if isinstance(block, Picture) and block.figure in drawings:
                vars(block)["svg"] = drawings[block.figure]

    def numbered(self) -> list[tuple[str, Section]]:
        """Return the sections that hold anything, each after its number or its letter."""
        numbers, letters = count(1), iter(_APPENDIX_LETTERS[self.say.language != "en"])
        return [
            (
                self.say(f"Appendix {next(letters)}") if one.is_appendix else str(next(numbers)),
                one,
            )
            for one in self.sections
            if one.blocks
        ]

    def footer(self) -> str:
        """Return the last words, translated. Call it last, as it counts what was left English."""
        text = (
            f"Written by {_versions()}. The results hold only under the stated assumptions, and "
            "need an engineer's review."
        )
        if missed := len(self.say.missed):
            text += f" Passages that have no translation, and stand in English: {missed}."
        return self.say(text)


def in_language(page: Page, say: Translator) -> Page:
    """Return a page that is written in another language. Its figures are changed in place."""
    for block in page.blocks():
        if isinstance(block, Picture) and say.language != "en":
            reword(block.figure, say)
    return replace(page, say=say)


def picture(drawing: Axes | Figure, name: str, caption: str) -> Picture:
    """Return a figure as a block. On the page, two of half the text's width stand side by side."""
    figure = (drawing.figure if isinstance(drawing, Axes) else drawing).figure
    return Picture(name, caption, figure)


def warnings_of(notes: Iterable[Note]) -> list[Block]:
    """Return a box of the warnings among some notes, for a page's lead, or nothing."""
    notes = merged(notes)
    items = [note.text for note in notes if note.standing == "warning"]
    if len(items) > _MOST_WARNINGS + 1:
        items[_MOST_WARNINGS:] = [f"{len(items) - _MOST_WARNINGS} more: see Assumptions."]
    if any(note.standing == "unchecked" for note in notes):
        items.append("Some code values were not checked against the standard: see Assumptions.")
    return [Callout("Warnings", items, "caution")] if items else []


_STANDINGS = {
    "warning": ("Warnings", "These may make the result wrong."),
    "unchecked": (
        "Unchecked code values",
        "These were not confirmed in the standard. Check them before relying on the result.",
    ),
    "default": ("Defaults", "The input did not say, so the program chose."),
    "given": ("Given", "Stated in the input."),
    "assumed": ("Rules of the model", "How the program models the building and its demand."),
}


def assumptions(notes: Iterable[Note]) -> Section:
    """Return the section that lists all that a result rests on, grouped by standing."""
    notes = merged(notes)
    blocks: list[Block] = []
    for standing, (title, meaning) in _STANDINGS.items():
        topics: dict[str, list[str]] = {}
        for note in notes:
            if note.standing == standing:
                topics.setdefault(note.topic, []).append(note.text)
        rows = [
            ("" if n else topic, text)
            for topic, texts in topics.items()
            for n, text in enumerate(texts)
        ]
        if rows:
            blocks += [Heading(title), meaning, Table((), rows)]
    return Section("Assumptions", blocks)


def to_html(page: Page) -> str:
    """Return the page, with its pictures and styles inside it."""
    return _template().render(page=page, say=page.say, files=_files_of(page))


def write_page(page: Page, folder: str | PathLike[str], name: str = REPORT_FILE) -> Path:
    """Write the page, its figures and its named tables in a folder, and return the page's path.

    Nothing is written if a file of the user's is in the way. The figures and tables of the page
    that this one replaces are removed, so that none is taken for a part of the new result.
    """
    path = Path(folder) / name
    files = _files_of(page)
    for file in (name, *files):
        check_writable(path.parent / file)
    for stale in _files_beside(path) - set(files):
        remove_written(path.parent / stale)
    for file, block in files.items():
        if isinstance(block, Picture):
            write_text(path.parent / file, block.svg)
        else:
            write_csv(path.parent / file, block.header, [_plain(row) for row in block.rows])
    return write_text(path, to_html(page))


def _files_of(page: Page) -> dict[str, Picture | Table]:
    files: dict[str, Picture | Table] = {}
    for block in (*page.blocks(), *page.tables):
        if isinstance(block, Picture):
            files[f"{FIGURES}/{safe_name(block.name)}.svg"] = block
        elif isinstance(block, Table) and block.name:
            files[f"{safe_name(block.name)}.csv"] = block
    return files


def _files_beside(path: Path) -> set[str]:
    """Return the files that an earlier page at this path was written with."""
    if not path.is_file():
        return set()
    with path.open(encoding="utf-8", errors="replace") as stream:
        found = re.search(r'<meta name="files" content="([^"]*)"', stream.read(2**16))
    return set(found[1].split()) if found else set()


def _plain(row: Sequence[object]) -> list[object]:
    return [cell.text if isinstance(cell, Tag) else cell for cell in row]


@functools.cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters.update(
        shown=shown,
        kind=lambda block: type(block).__name__,
        base64=lambda text: base64.b64encode(text.encode()).decode(),
        cells=cells_of,
        name_and_unit=name_and_unit,
    )
    return environment.get_template("page.html")


def cells_of(table: Table) -> tuple[list[tuple[object, ...]], set[int]]:
    """Return the rows to show, with their numbers as text, and the columns that hold numbers."""
    columns = list(zip_longest(*table.rows[: table.most]))
    numeric = {
        n
        for n, column in enumerate(columns)
        if any(map(is_number, column)) or all(cell is None for cell in column)
    }
    return list(zip(*map(_aligned, columns), strict=True)), numeric


def _aligned(column: Sequence[Any]) -> list[object]:
    """Give a column's numbers the same decimals, unless their sizes lie too far apart for that."""
    sizes = [abs(cell) for cell in column if isinstance(cell, float) and 0 < abs(cell) < math.inf]
    largest, least = (math.floor(math.log10(pick(sizes, default=1))) for pick in (max, min))
    most = max(0, 3 - largest, 2 - least)
    exact = (n for n in range(most) if all(math.isclose(round(s, n), s) for s in sizes))
    decimals = next(exact, most)
    even = decimals + max(largest, 0) < 7

    def text(cell: Any) -> str:
        fixed = even and isinstance(cell, float) and math.isfinite(cell)
        return f"{cell + 0.0:,.{decimals}f}" if fixed else shown(cell)

    return [cell if isinstance(cell, Tag) else text(cell) for cell in column]


def name_and_unit(heading: str) -> tuple[str, str]:
    """Return a column's heading in its two parts. The second may be empty."""
    name, comma, unit = heading.rpartition(", ")
    return (name, unit) if comma else (heading, "")


@functools.cache
def _versions() -> str:
    found = []
    for package in ("osp_pushover", "openseespy", "numpy", "scipy", "matplotlib"):
        try:
            found.append(f"{package} {metadata.version(package)}")
        except metadata.PackageNotFoundError:
            continue
    return ", ".join([*found, f"Python {platform.python_version()} on {platform.system()}"])
