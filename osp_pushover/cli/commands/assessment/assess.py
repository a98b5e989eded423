"""`osp-pushover assess`."""

import importlib
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from osp_pushover.cli.histories import P695, VerificationRecords, print_verification, record_set
from osp_pushover.cli.options import VERDICT_TABLES, BuildingFile, Json, Strict, Workers, check_out
from osp_pushover.cli.output import print_json, print_table, print_warnings
from osp_pushover.cli.progress import progress_bar
from osp_pushover.cli.record_options import RecordUnits, TimeStep
from osp_pushover.cli.study_options import STORE_FOLDER
from osp_pushover.cli.table_options import HAZARD_HELP

if TYPE_CHECKING:
    from osp_pushover.results.assessment import AssessmentResult, CaseAssessment
    from osp_pushover.results.sensitivity import Sensitivity

TitleField = Annotated[
    str, typer.Option(metavar="TEXT", help="For the report's first page.", show_default=False)
]


def command(
    building: BuildingFile,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", "-o", metavar="DIR", help="The folder for the results [default: out/BUILDING]."
        ),
    ] = None,
    hazard: Annotated[
        str | None,
        typer.Option(metavar="SPEC", help=f"{HAZARD_HELP} It replaces the building's own."),
    ] = None,
    quick: Annotated[
        bool,
        typer.Option("--quick", help="Push only as far as the criteria need."),
    ] = False,
    verify: Annotated[
        bool, typer.Option("--verify", help="Run time histories too; the worse verdict counts.")
    ] = False,
    records: VerificationRecords = None,
    p695: P695 = None,
    units: RecordUnits = None,
    dt: TimeStep = None,
    sensitivity: Annotated[
        bool,
        typer.Option("--sensitivity", help="Vary what is uncertain, and say which survey to make."),
    ] = False,
    language: Annotated[
        str,
        typer.Option(
            metavar="en|ru|uk",
            help="Of the report and the viewer. The translations were made by a language model.",
        ),
    ] = "en",
    docx: Annotated[
        bool, typer.Option("--docx", help="Write the report as report.docx too, to edit in Word.")
    ] = False,
    project: TitleField = "",
    author: TitleField = "",
    checker: TitleField = "",
    date: TitleField = "",
    strict: Strict = False,
    workers: Workers = None,
    json: Json = False,
) -> None:
    """Say whether the building meets its criteria in its earthquake, and write the report."""
    from osp_pushover.cli.verdicts import assessment_json
    from osp_pushover.files.writing import check_writable, safe_name
    from osp_pushover.hazard.spectra.design import with_hazard
    from osp_pushover.report.file_names import REPORT_FILE, VIEWER_FILE, WORD_FILE
    from osp_pushover.report.translations.translator import checked_language
    from osp_pushover.structure.loading import load
    from osp_pushover.studies.assess import assess

    language = checked_language(language)
    description = load(building)
    if hazard is not None:
        description = with_hazard(description, hazard)
    motions = record_set(records, p695, units, dt)
    folder = out or Path("out", safe_name(building.stem))
    check_out(folder, *VERDICT_TABLES)
    if docx:
        check_writable(folder / WORD_FILE)
    with progress_bar("Pushing") as progress, ThreadPoolExecutor(1) as meanwhile:
        # Matplotlib is slow to import, and this process has only to wait for its workers.
        meanwhile.submit(importlib.import_module, "osp_pushover.report.pages.output")
        result = assess(description, workers=workers, progress=progress, quick=quick)
    if verify or motions:
        from osp_pushover.studies.verify import verify as verified

        with progress_bar("Shaking") as progress:
            result = verified(description, result, motions, workers=workers, progress=progress)
    if sensitivity:
        from osp_pushover.studies.sensitivity.study import sensitivity as varied

        with progress_bar("Varying") as progress:
            store = folder / STORE_FOLDER
            result = varied(description, result, store=store, workers=workers, progress=progress)
    from osp_pushover.report.pages.output import write_assessment

    _print_doubts(result)
    title = {"project": project, "author": author, "checker": checker, "date": date}
    write_assessment(result, folder, language=language, docx=docx, **title)
    if json:
        print_json(assessment_json(result) | {"report": str(folder / REPORT_FILE)})
    else:
        _print_summary(result)
        if result.verification:
            print_verification(result.verification)
        if result.sensitivity:
            _print_sensitivity(result.sensitivity)
        print(f"\nReport: {folder / REPORT_FILE}")
        print(f"Viewer: {folder / VIEWER_FILE}")
        if docx:
            print(f"Word file: {folder / WORD_FILE}")
    if strict and not result.passes:
        raise typer.Exit(1)


def _print_doubts(result: "AssessmentResult") -> None:
    """Print the warnings that bear on the verdict, and count the rest."""
    from osp_pushover.report.pages.assessment.bearing import doubts_of

    doubts = doubts_of(result)
    print_warnings(doubts.bearing)
    if doubts.others:
        text = "other warnings and unchecked code values, in the report under Assumptions"
        print(f"note: {text}: {len(doubts.others)}.", file=sys.stderr)


def _print_summary(result: "AssessmentResult") -> None:
    from osp_pushover.report.pages.assessment.governing import hinge_name
    from osp_pushover.report.pages.assessment.verdict import deficit_of
    from osp_pushover.results.checks import not_checked_line

    case, several = result.governing, len(result.levels) > 1
    level = f" at the {case.level} level" if several else ""
    word = result.verdict.upper() + " (MARGINAL)" * result.marginal
    print(f"{word}: {result.structure.name}. Governing case: {case.name}{level}.")
    print(result.reason)
    if unchecked := not_checked_line(result.not_checked):
        print(unchecked)
    line = f"Demand factor {_factor(result, 'at least ')}"
    if result.passes is False and result.demand_factor > 0:
        line += f", a deficit of {deficit_of(result).replace('≤', 'at most')} intensity points"
    if result.demand_factor >= 1 and any(row.prevents_pass for row in result.not_checked):
        line += ", for what could be checked"
    print(f"{line}.")
    _print_demand(result)
    print(f"Pushed to its end: {case.mechanism.description}")
    if cracked := {crack.hinge.member for crack in case.cracks}:
        worst = hinge_name(result.structure, case.cracks[0].hinge)
        print(f"{len(cracked)} member(s) keep open cracks; worst: {worst}.")
    for one in result.levels:
        criteria = one.criteria
        drift = f"{100 * criteria.drift_limit:.3g} %" if criteria.drift_limit else "none"
        name = f"{one.name}: " if several or result.standard else ""
        print(f"\n{name}{one.spectrum.name}; {one.governing.performance.chosen.title}")
        print(f"Drift limit {drift}, member acceptance {criteria.acceptance}")
        header = ["case", "verdict", "factor", "roof, m", "shear, kN", "drift, %", "mechanism"]
        print_table(header, map(_row, one.cases))


def _print_demand(result: "AssessmentResult") -> None:
    from osp_pushover.report.pages.assessment.standard import method_factor_texts

    print(f"By method: {', '.join(map(' '.join, method_factor_texts(result).items()))}.")
    if found := result.governing.correction:
        print(
            f"Drifts are raised by up to {found.torsion.max():.2f} for torsion and "
            f"{found.higher_modes.max():.2f} for higher modes."
        )
    if standard := result.standard:
        print(f"Standard: {standard.title}; {dict(standard.settings)['Knowledge']}.")
        for title, texts in (("override", standard.overrides), ("departure", standard.departures)):
            for text in texts:
                print(f"  {title}: {text}")


def _print_sensitivity(found: "Sensitivity") -> None:
    from osp_pushover.results.sensitivity import range_in_words

    whole = range_in_words(*found.demand_factor_range)
    print(f"\nWith each quantity varied alone, the demand factor runs from {whole}")
    rows = [
        [one.title, ", ".join(v.label for v in one.variants), range_in_words(one.low, one.high)]
        for one in found.influences
    ]
    print_table(["quantity", "tried", "demand factor"], rows)
    print(found.advice)


def _row(case: "CaseAssessment") -> list[object]:
    point, drift = case.performance_point, case.max_drift
    return [
        case.name,
        "marginal" if case.marginal else case.verdict,
        _factor(case, ">"),
        point and point.roof_displacement,
        point and point.base_shear,
        None if drift is None else f"{100 * drift:.2f}",
        case.mechanism.name,
    ]


def _factor(judged: "AssessmentResult | CaseAssessment", bound: str) -> str:
    """Return a demand factor as the report rounds it, with `bound` before a lower bound."""
    from osp_pushover.report.pages.assessment.verdict import factor_of

    return factor_of(judged).replace("≥ ", bound)
