"""Carrying out retrofit measures, one after another, with their weights, quantities and costs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from osp_pushover.arrays import GRAVITY
from osp_pushover.building.input_errors import PlacedError, Steps
from osp_pushover.building.schema.building import Building
from osp_pushover.building.schema.explicit import NoteSpec
from osp_pushover.building.schema.measures import Measure
from osp_pushover.building.schema.retrofit import Rates
from osp_pushover.notes import Note
from osp_pushover.results.studies.bill_of_quantities import Place, Work
from osp_pushover.retrofits.expansions import expanded
from osp_pushover.retrofits.measures import alterations, details, footings, masonry, strengthening
from osp_pushover.retrofits.measures.added_weight import free_mass, with_loads, with_self_weight
from osp_pushover.retrofits.measures.member_selection import Piece
from osp_pushover.retrofits.measures.strengthening import Change
from osp_pushover.structure.draft import some_of
from osp_pushover.structure.plan.grid import storey_words
from osp_pushover.structure.settings import settings_of

_CHANGES: dict[str, Callable[[Building, Any], Change]] = {
    "wall_bars": strengthening.wall_bars,
    "thicken_wall": strengthening.thicken_wall,
    "concrete_jacket": strengthening.concrete_jacket,
    "steel_jacket": strengthening.steel_jacket,
    "frp_wrap": strengthening.frp_wrap,
    "add_wall": alterations.add_wall,
    "add_braces": alterations.add_braces,
    "remove_infill": masonry.remove_infill,
    "separate_infill": masonry.separate_infill,
    "anchor_infill": masonry.anchor_infill,
    "joint_wrap": details.joint_wrap,
    "haunches": details.haunches,
    "punching_collar": details.punching_collar,
    "frp_laminate": details.frp_laminate,
    "wall_dowels": details.wall_dowels,
    "enlarge_footing": footings.enlarge_footing,
    "remove_mass": alterations.remove_mass,
}


def carry_out(building: Building, measures: Sequence[Measure]) -> tuple[Building, tuple[Work, ...]]:
    """Return a building after some measures, and the work of each at the building's rates.

    A measure that cannot be carried out raises an InputError, placed at its key.
    """
    works = []
    for measure in measures:
        with _blaming(measure):
            change = _CHANGES[measure.type](building, measure)
            building = _noted(_weighed(building, change), change.notes)
        works.append(_work(measure, change, building.retrofit.rates))
    if measures:
        with _blaming(measures[-1]):
            expanded(building)
    return building, tuple(works)


def work_of(building: Building, measure: Measure) -> Work:
    """Return what a measure would take, without checking the building that it makes."""
    with _blaming(measure):
        return _work(measure, _CHANGES[measure.type](building, measure), building.retrofit.rates)


@contextmanager
def _blaming(measure: Measure) -> Iterator[None]:
    """Move a fault in the sections or entries that a measure made to the measure itself."""
    try:
        yield
    except PlacedError as error:
        keys = type(measure).model_fields
        if not error.steps or (len(error.steps) == 1 and error.steps[0] in keys):
            raise
        steps: Steps = tuple(step for step in error.steps[-1:] if step in keys)
        raise PlacedError(error.problem, *steps) from None


def _weighed(before: Building, change: Change) -> Building:
    weights = list(zip(change.pieces, change.weights, strict=bool(change.weights)))
    if not change.modelled:
        return with_loads(change.building, weights)
    if not {"concrete", "steel", "infill_removed"} & change.quantities.keys():
        return change.building
    building = with_self_weight(before, change.building, change.pieces)
    if settings_of(before).self_weight:
        return building
    return with_loads(building, [pair for pair in weights if pair[0].joints])


def _noted(building: Building, notes: Iterable[Note]) -> Building:
    """Return a building that carries notes, so that every later result of it states them."""
    specs = (NoteSpec(topic=n.topic, text=n.text, standing=n.standing) for n in notes)
    new = tuple(spec for spec in specs if spec not in building.notes)
    return building.model_copy(update={"notes": building.notes + new}) if new else building


def _work(measure: Measure, change: Change, rates: Rates) -> Work:
    quantities = {name: amount for name, amount in change.quantities.items() if amount}
    cost, notes = measure.cost, change.notes
    if cost is None:
        cost = sum(amount * getattr(rates, name) for name, amount in quantities.items())
    return Work(
        measure.name or f"{change.title}: {_where(change.pieces)}",
        tuple(sorted({piece.storey for piece in change.pieces})),
        tuple(sorted({axis for piece in change.pieces for axis in piece.axes})),
        quantities,
        cost,
        is_priced=measure.cost is None,
        notes=tuple(notes),
        type=measure.type,
        title=measure.name or change.title,
        places=tuple(
            Place(p.name, p.kind, p.storey, *p.plan) for p in change.pieces if p.kind != "floor"
        ),
    )


def _where(pieces: Sequence[Piece]) -> str:
    storeys = ", ".join(storey_words([piece.storey for piece in pieces]))
    storeys = f"storey {storeys}" if storeys.isdigit() else f"storeys {storeys}"
    kind = pieces[0].kind
    if kind == "floor":
        return storeys
    places = dict.fromkeys(
        piece.name.partition(" ")[2].rpartition("/")[0]
        if piece.ends
        else piece.name.removeprefix("wall ")
        for piece in pieces
    )
    what = "bay" if kind in ("brace", "infill") else kind
    return f"{what}{'s' * (len(places) > 1)} {some_of(places)} in {storeys}"


def added_weight(before: Building, after: Building) -> float:
    """Return how much a retrofit adds to the seismic weight, kN."""
    return round(GRAVITY * (free_mass(after) - free_mass(before)), 6)
