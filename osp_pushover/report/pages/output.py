"""Writing a result's folder: report.html, viewer.html, result.json, CSV tables and figures."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from osp_pushover.assessment.mechanism import mechanism_of
from osp_pushover.building.schema.building import Building
from osp_pushover.files.writing import check_writable, remove_written, write_bytes
from osp_pushover.notes import merged
from osp_pushover.report.file_names import WORD_FILE
from osp_pushover.report.pages import csv_tables as tables
from osp_pushover.report.pages.assessment import pushover_cases
from osp_pushover.report.pages.assessment.damage import (
    damage_section,
    quick_checks_section,
    simplified_blocks,
)
from osp_pushover.report.pages.assessment.demand import curve_section, performance_section
from osp_pushover.report.pages.assessment.first_page import TitleBlock, first_page
from osp_pushover.report.pages.assessment.governing import weakest_hinges
from osp_pushover.report.pages.assessment.model import building_section, modes_section
from osp_pushover.report.pages.assessment.sensitivity import sensitivity_section
from osp_pushover.report.pages.assessment.standard import demand_section
from osp_pushover.report.pages.assessment.verdict import verdict_section
from osp_pushover.report.pages.assessment.verification import verification_section
from osp_pushover.report.pages.checks import checks_section
from osp_pushover.report.pages.floors import floors_section
from osp_pushover.report.pages.page import (
    Banner,
    Facts,
    Page,
    Picture,
    Section,
    assumptions,
    in_language,
    warnings_of,
    write_page,
)
from osp_pushover.report.plots.shared_drawing import SharedDrawing
from osp_pushover.report.plots.shown_steps import by_axis, shown_step
from osp_pushover.report.translations.names import names_in
from osp_pushover.report.translations.translator import Translator
from osp_pushover.report.viewer.page import viewer
from osp_pushover.results.assessment import AssessmentResult
from osp_pushover.results.display import shown
from osp_pushover.results.modal import ModalResult
from osp_pushover.results.performance import Performance
from osp_pushover.results.pushover import PushoverResult
from osp_pushover.results.quick_checks import CATEGORIES, SimplifiedResult
from osp_pushover.structure.model import Structure

_CHECKED_AT = "up to the performance point, or where the push ended if it has none"
Folder = str | PathLike[str]


def write_assessment(
    result: AssessmentResult,
    folder: Folder,
    *,
    language: str = "en",
    docx: bool = False,
    project: str = "",
    author: str = "",
    checker: str = "",
    date: str = "",
) -> Path:
    """Write an assessment's report, viewer, result and tables, and return the report's path.

    The report and the viewer are in a `language`: "en", "ru" or "uk". With `docx`, the report is
    also written as `report.docx`. The rest fill the first page's title block.
    """
    title = TitleBlock(*(str(text or "") for text in (project, author, checker, date)))
    word_file = Path(folder) / WORD_FILE
    with SharedDrawing() as drawing:
        page = assessment_page(result, title=title, language=language)
        if docx:
            check_writable(word_file)
        drawing.start([block.figure for block in page.blocks() if isinstance(block, Picture)])
        result.save(folder)
        viewer(result, language).save(folder)
        page.keep_drawings(drawing.finish())
    report = write_page(page, folder)
    if docx:
        from osp_pushover.report.pages.word import to_docx  # slow to import

        write_bytes(word_file, to_docx(page))
    else:  # it would be taken for a part of this result; one that was edited stays
        remove_written(word_file)
    return report


def write_pushover(result: PushoverResult, folder: Folder) -> Path:
    """Write a pushover's report, result, tables and figures, and return the report's path."""
    result.save(folder)
    structure, pushes = result.structure, result.cases
    groups = by_axis(pushes)
    weakest = [min(group, key=lambda n: pushes[n].peak_base_shear) for group in groups.values()]
    facts = [
        (
            f"Least peak shear along {axis} ({pushes[n].name})",
            f"{pushes[n].peak_base_shear:,.0f} kN",
        )
        for axis, n in zip(groups, weakest, strict=True)
    ]
    ends = [None] * len(pushes)
    mechanisms = [mechanism_of(push, structure) for push in pushes]
    notes = merged(structure.notes, result.notes)
    sections = [
        pushover_cases.curves_section(pushes),
        pushover_cases.storeys_section(pushes, ends, weakest),
        pushover_cases.hinges_section(structure, pushes, ends, weakest, mechanisms),
        building_section(structure),
        assumptions(notes),
        pushover_cases.solver_section(result),
    ]
    page = Page(structure.name, "Pushover analysis", sections, [Facts(facts), *warnings_of(notes)])
    return write_page(replace(page, tables=tables.pushover_tables(result)), folder)


def write_modal(result: ModalResult, folder: Folder) -> Path:
    """Write a modal analysis's report, result, table and figures, and return the report's path."""
    result.save(folder)
    notes = merged(result.structure.notes, result.notes)
    sections = [modes_section(result), building_section(result.structure), assumptions(notes)]
    page = Page(result.structure.name, "Modal analysis", sections, warnings_of(notes))
    return write_page(replace(page, tables=tables.modal_tables(result)), folder)


def write_performance(performance: Performance, folder: Folder) -> Path:
    """Write the report and result of one curve on its own, and return the report's path."""
    performance.save(folder)
    chosen, point = performance.chosen, performance.performance_point
    banner = Banner("No performance point", chosen.message, "caution")
    if point:
        at = f"{1e3 * point.roof_displacement:.4g} mm and {shown(point.base_shear)} kN"
        banner = Banner(f"Performance point at {at}", chosen.message)
    notes = merged(performance.notes, chosen.notes)
    sections = [curve_section(performance), assumptions(notes)]
    page = Page(chosen.title, "Capacity spectrum method", sections, [banner, *warnings_of(notes)])
    return write_page(page, folder)


def write_simplified(result: SimplifiedResult, folder: Folder) -> Path:
    """Write the report and result of Khokhlin's method, and return the report's path."""
    result.save(folder)
    banner = Banner(f"Category {result.category}", f"{CATEGORIES[result.category].capitalize()}.")
    sections = [
        Section("Capacity and demand", simplified_blocks(result)),
        assumptions(result.notes),
    ]
    opening = [banner, *warnings_of(result.notes)]
    page = Page("Technical state", "Simplified method of Khokhlin (2020)", sections, opening)
    return write_page(page, folder)


def write_drawing(structure: Structure, folder: Folder, building: Building | None = None) -> Path:
    """Write a page that draws a model and lists what it assumes, and return its path.

    With the `building` that it came from, the page also draws each distinct floor.
    """
    floors = [floors_section(building, structure)] if building and building.has_plan else []
    sections = [building_section(structure), *floors, assumptions(structure.notes)]
    page = Page(structure.name, "The model as read", sections, warnings_of(structure.notes))
    return write_page(page, folder)


def assessment_page(
    result: AssessmentResult, title: TitleBlock | None = None, language: str = "en"
) -> Page:
    """Return an assessment's report.

    It draws the governing case in full, and the worst one along the other axis.
    """
    say = Translator(language, names_in(result))
    structure, level, cases = result.structure, result.governing_level, result.cases
    pushes = [result.push_of(case) for case in cases]
    steps = [shown_step(case) for case in cases]
    worst = [
        replace(level, cases=tuple(cases[n] for n in group)).governing
        for group in by_axis(pushes).values()
    ]
    worst.sort(key=lambda case: case is not result.governing)
    featured = [cases.index(case) for case in worst]
    mechanisms = [case.mechanism for case in cases]
    hinges = pushover_cases.hinges_section(structure, pushes, steps, featured, mechanisms)
    sections = [
        verdict_section(result),
        checks_section(result.checks, result.not_checked, _CHECKED_AT),
        demand_section(result),
        verification_section(result),
        sensitivity_section(result),
        building_section(structure),
        *([modes_section(result.modal)] if result.modal else []),
        pushover_cases.curves_section(pushes, cases),
        performance_section(result, worst),
        pushover_cases.storeys_section(
            pushes, steps, sorted(featured), level.criteria.drift_limit, cases
        ),
        replace(hinges, blocks=[*hinges.blocks, *weakest_hinges(result)]),
        assumptions(result.notes),
        damage_section(result),
        quick_checks_section(result),
        pushover_cases.solver_section(result.pushover),
    ]
    lead = first_page(result, title or TitleBlock(), is_translated=say.language != "en")
    files = tables.assessment_tables(result)
    return in_language(Page(structure.name, "Seismic assessment", sections, lead, files, True), say)
