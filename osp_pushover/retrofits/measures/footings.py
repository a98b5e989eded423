"""Measures below the ground: wider footings, and the strip under a new wall."""

from osp_pushover.building.input_errors import PlacedError
from osp_pushover.building.schema.building import Building
from osp_pushover.building.schema.measures import EnlargeFooting
from osp_pushover.building.schema.plan import FootingSpec
from osp_pushover.notes import Note
from osp_pushover.retrofits.expansions import expanded
from osp_pushover.retrofits.measures.member_selection import picked, piece_name
from osp_pushover.retrofits.measures.strengthening import TOPIC, Change

_BARS = 0.08
"""t in each m³ of a footing."""
_RIGID_OVERHANG = 2.0
"""A footing is rigid while it stands out by no more than this many times its thickness."""
_DOWEL_SPACING = 0.3
"""Round the edge of the old footing, m."""


def enlarge_footing(building: Building, measure: EnlargeFooting) -> Change:
    """Cast a ring round footings, dowelled to them, and a topping if they would be too thin."""
    structure = expanded(building)
    given = {piece_name(footing.member): footing for footing in structure.footings}
    sections = {member.name: structure.sections[member.section] for member in structure.members}
    pieces = [piece for piece in picked(building, measure, measure.kind) if piece.name in given]
    if not pieces:
        raise PlacedError(f"no {measure.kind} here has a footing with a size; give it in footings")
    quantities = dict.fromkeys(("concrete", "formwork", "rebar", "excavation", "holes"), 0.0)
    entries = []
    for old in (given[piece.name] for piece in pieces):
        length, width = (round(side + 2 * measure.by, 9) for side in old.size)
        data = {key: getattr(old, key) for key in ("thickness", "depth", "bearing", "friction")}
        depth, breadth = (getattr(sections[old.member], key, 0.0) for key in ("depth", "width"))
        if measure.kind == "column":
            data["size"] = length, width
            overhang = (max(length, width) - min(depth, breadth)) / 2
        else:
            data |= {"width": width, "overhang": round((length - depth) / 2, 9)}
            overhang = max(length - depth, width - breadth) / 2
        thickness = round(max(old.thickness, overhang / _RIGID_OVERHANG), 9)
        data |= {"thickness": thickness, "depth": max(old.depth, thickness)}
        entries.append(FootingSpec.from_data({"under": [old.member], **data}))
        ring = length * width - old.size[0] * old.size[1]
        volume = ring * old.thickness + length * width * (thickness - old.thickness)
        quantities["concrete"] += volume
        quantities["formwork"] += 2 * (length + width) * thickness
        quantities["rebar"] += _BARS * volume
        quantities["excavation"] += max(ring * old.depth, volume)
        quantities["holes"] += round(2 * sum(old.size) / _DOWEL_SPACING)
    text = (
        "An enlarged footing acts as one with the old, and shares the gravity load. It is made "
        "half as thick as it stands out. The site's boundary is not checked."
    )
    return Change(
        building.model_copy(update={"footings": (*building.footings, *entries)}),
        f"Footings enlarged by {1000 * measure.by:g} mm on every side",
        pieces,
        quantities,
        modelled=False,
        notes=[Note(TOPIC, text)],
    )


def strip_width(building: Building) -> float:
    """Return the width of a new wall's strip, in a building that gives its footings."""
    return max(spec.width or max(spec.size or (0.0,)) for spec in building.footings)


def with_strip(building: Building, section: str) -> Building:
    """Return a building with a strip under the new walls of a section, if it gives its footings.

    The strip joins the pads at its ends: it is as wide as the widest, on the weakest soil.
    """
    given = [spec for spec in building.footings if spec.bearing]
    if not given:
        return building
    weakest = min(given, key=lambda spec: spec.bearing or 0.0)
    width = strip_width(building)
    soil = weakest.model_dump(
        include={"thickness", "depth", "bearing", "friction"}, exclude_none=True
    )
    strip = FootingSpec.from_data(
        {"under": [section], "width": width, "overhang": width / 2, **soil}
    )
    return building.model_copy(update={"footings": (*building.footings, strip)})
