"""The plots and the before-and-after report of a retrofit."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from osp_pushover.building.writing import save
from osp_pushover.report.pages.output import write_assessment
from osp_pushover.report.pages.page import (
    Banner,
    Block,
    Facts,
    Page,
    Section,
    Table,
    assumptions,
    picture,
    warnings_of,
    write_page,
)
from osp_pushover.report.pages.retrofit_works import (
    TONES,
    cost_title,
    measures_table,
    verdict_tag,
    works_sections,
)
from osp_pushover.report.plots import style
from osp_pushover.report.viewer.page import viewer
from osp_pushover.results.checks import not_checked_line
from osp_pushover.results.display import shown
from osp_pushover.results.studies.retrofit import CaseOutline, RetrofitResult, floored
from osp_pushover.retrofits.case_outline import outlines_of

BUILDING_FILE = "retrofitted.yaml"
_PAGES = ("report.html", "viewer.html", "result.json")
FILES = (BUILDING_FILE, *_PAGES, *(f"after/{name}" for name in _PAGES))

_COLOURS = {
    "passes": style.GREEN,
    "marginal": style.BLUE,
    "fails": style.RED,
    "undetermined": style.AMBER,
    "unfinished": style.MUTED,
}
_STAGES = (("before", style.MUTED), ("after", style.BLUE))


def write_retrofit(result: RetrofitResult, folder: str | PathLike[str]) -> Path:
    """Write `retrofitted.yaml`, the report, the viewer, and the full assessment in `after`."""
    folder = Path(folder)
    save(result.building, folder / BUILDING_FILE)
    result.save(folder)
    viewer(result).save(folder)
    write_assessment(result.after, folder / "after")
    return write_page(_page(result), folder)


def plot_costs(result: RetrofitResult, ax: Axes | None = None) -> Axes:
    """Plot cost against demand factor for every combination that was tried.

    A triangle is an upper bound: not all of that combination's pushes were run.
    """
    ax = style.axes_or_new(ax)
    for verdict, colour in _COLOURS.items():
        for is_complete, marker in ((True, "o"), (False, "v")):
            points = [
                (one.cost, one.demand_factor)
                for one in result.tried
                if (one.verdict, one.complete) == (verdict, is_complete)
                and one.demand_factor is not None
            ]
            if points:
                name = verdict if is_complete else f"{verdict}; the factor is at most this"
                ax.plot(*np.transpose(points), marker, color=colour, markersize=4.5, label=name)
    ring = {"markersize": 11, "markerfacecolor": "none", "color": style.INK}
    name = "chosen" if result.passes else "best"
    ax.plot([result.cost], [result.demand_factor], "o", label=name, **ring)  # type: ignore[arg-type]
    ax.axhline(1.0, color=style.INK, linewidth=0.8)
    ax.set_ylim(bottom=0)
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    style.titles(ax, cost_title(result), "Demand factor")
    style.legend(ax)
    return ax


def _page(result: RetrofitResult) -> Page:
    after = outlines_of(result.after)[: len(result.before)]  # reverse pushes are in its own report
    governing = result.after.governing
    facts = [
        ("Demand factor before", floored(result.demand_factor_before)),
        ("Demand factor after", floored(result.demand_factor)),
        ("By the worst method", floored(result.least_factor)),
        (cost_title(result), shown(result.cost)),
        ("Added weight", f"{shown(result.added_weight)} kN"),
        ("Combinations analysed", len(result.tried) - 1),
    ]
    text = f"Governing case: {governing.name}. {result.after.reason}"
    text += f" {not_checked_line(result.after.not_checked)}"
    banner = Banner(result.headline, text, TONES[result.after.verdict])
    sections = [
        *works_sections(result),
        Section("Before and after", _comparison(result.before, after)),
        Section("The search", _search(result)),
        assumptions(result.notes),
    ]
    lead = [banner, Facts(facts), *warnings_of(result.notes)]
    tables = [measures_table(result)] if result.works else []
    return Page(result.after.structure.name, "Search for a retrofit", sections, lead, tables)


def _comparison(before: Sequence[CaseOutline], after: Sequence[CaseOutline]) -> list[Block]:
    rows = [
        [
            case.name,
            stage,
            verdict_tag({True: "passes", False: "fails", None: "undetermined"}[case.passes]),
            case.demand_factor,
            case.point and case.point[0],
            case.point and 100 * case.storey_drifts.max(initial=0.0),
            float(case.curve.base_shear.max()),
            "nothing yet" if case.factor_is_lower_bound else f"{case.cause}, storey {case.storey}",
        ]
        for pair in zip(before, after, strict=True)
        for (stage, _), case in zip(_STAGES, pair, strict=True)
    ]
    header = (
        "Case", "", "Verdict", "Demand factor", "Roof at the demand, m", "Drift at the demand, %",
        "Peak shear, kN", "Limited by",
    )  # fmt: skip
    blocks: list[Block] = [
        "After is a fresh, full assessment of the retrofitted building, whose own report is "
        "after/report.html. Before is a quick one, in which each push stops at the drift limit.",
        Table(header, rows, "Each push, at the hazard level where it does worst.", "before-after"),
    ]
    for axis in sorted({case.axis for case in before}):
        worst = [
            min((case for case in cases if case.axis == axis), key=lambda case: case.demand_factor)
            for cases in (before, after)
        ]
        curves, drifts = style.new_panels(1, 2, height=2.9)
        _draw_curves(curves, worst)
        _draw_drifts(drifts, worst)
        caption = f"The worst push along {axis.upper()}. A dot is a performance point."
        blocks.append(picture(curves, f"before-after-{axis}", caption))
    return blocks


def _draw_curves(ax: Axes, cases: Sequence[CaseOutline]) -> None:
    for (stage, colour), case in zip(_STAGES, cases, strict=True):
        name = style.label(f"{stage}, {case.name}")
        ax.plot(case.curve.roof_displacement, case.curve.base_shear, color=colour, label=name)
        if case.point:
            ax.plot(*case.point, "o", color=colour, markersize=5)
    ax.set_xlim(left=0)
    ax.set_ylim(bottom=0)
    style.titles(ax, "Roof displacement, m", "Base shear, kN")
    style.legend(ax)


def _draw_drifts(ax: Axes, cases: Sequence[CaseOutline]) -> None:
    for (stage, colour), case in zip(_STAGES, cases, strict=True):
        edges = np.arange(len(case.storey_drifts) + 1) + 0.5
        name = f"{stage}, at the {'demand' if case.point else 'end of the push'}"
        drifts = np.repeat(100 * case.storey_drifts, 2)
        ax.plot(drifts, np.repeat(edges, 2)[1:-1], color=colour, label=name)
    ax.set_xlim(left=0)
    ax.yaxis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
    style.titles(ax, "Storey drift, %", "Storey")
    style.legend(ax)


def _search(result: RetrofitResult) -> list[Block]:
    if len(result.tried) == 1:
        return []
    rows = [
        [
            run,
            "; ".join(one.measures) or "As it stands",
            one.cost,
            one.demand_factor,
            verdict_tag(one.verdict),
            one.case,
            one.complete,
        ]
        for run, one in enumerate(result.tried)
    ]
    header = (
        "Run",
        "Measures",
        cost_title(result),
        "Demand factor",
        "Verdict",
        "Case",
        "All pushes",
    )
    caption = (
        "A combination's pushes stop at the first that does not pass. One is unfinished if a "
        "cheaper one passed first, and marginal if it passes without the margin. Pushes stop soon "
        "after the demand, so a demand factor well above the margin may be higher still."
    )
    return [
        picture(plot_costs(result), "costs", "Every combination that was analysed."),
        Table(header, rows, caption, "tried"),
    ]
