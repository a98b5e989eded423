"""What a standard set for one assessment, what the file overrode, and where the letter is left."""

from collections.abc import Iterator, Sequence

from osp_pushover.assessment.hazard_levels import Level
from osp_pushover.assessment.standard_basis import knowledge_in_words
from osp_pushover.building.schema.building import Building
from osp_pushover.building.standard_choices import standard_of
from osp_pushover.codes.standards import ACCIDENTAL_ECCENTRICITY, Standard
from osp_pushover.codes.values import CODE_VALUES
from osp_pushover.members.hinges import has_fibres
from osp_pushover.results.checks import Check
from osp_pushover.results.demand import AppliedStandard
from osp_pushover.results.performance import METHOD_TITLES
from osp_pushover.structure.model import Push, Structure
from osp_pushover.structure.sections.properties import ConcreteSection, ElasticSection

_OTHER_CODES = {
    "en1998-3": ("ASCE", "ACI", "FEMA", "Circolare", "SP ", "TBDY"),
    "asce41": ("EN 199", "FEMA", "Circolare", "SP ", "TBDY"),
}
"""How a check's clause names a code that the standard does not refer to."""


def applied_standard(
    building: Building,
    structure: Structure,
    levels: Sequence[Level],
    pushes: Sequence[Push],
    checks: Sequence[Check],
) -> AppliedStandard | None:
    """Return the statement of a building's standard, or None if it names none."""
    standard = standard_of(building)
    if standard is None:
        return None
    return AppliedStandard(
        str(building.assessment.standard),
        standard.title,
        tuple(_settings(building, standard, structure, levels)),
        (
            *_model_overrides(building, standard),
            *_case_overrides(standard, structure, pushes),
            *_criteria_overrides(building, standard, levels),
        ),
        (*_departures(building, structure, levels), *_borrowed_checks(building, checks)),
    )


def _settings(
    building: Building, standard: Standard, structure: Structure, levels: Sequence[Level]
) -> Iterator[tuple[str, str]]:
    spec, basis = building.assessment, levels[0].criteria.basis
    default = " by default" if spec.knowledge is None else ""
    yield "Knowledge", knowledge_in_words(spec) + default
    states = (
        f"{level.name} at {standard.limit_states[level.name].return_period} years"
        for level in levels
        if level.name in standard.limit_states
    )
    yield "Limit states", ", ".join(states)
    concrete, steel = basis.primary.brittle
    divided = f"concrete / {concrete:.3g} and steel / {steel:.3g}"
    if spec.standard == "en1998-3":
        ductile = f"mean / {basis.primary.ductile[0]:g} for rotations"
        yield "Strengths", f"mean in the model; {ductile}; {divided} for shear and joints"
        yield "Stiffness", "secant to yield, My·Lv/(3·θy)"
    else:
        yield "Strengths", f"expected in the model; {divided} for force-controlled actions"
        factors = (f"{level.criteria.basis.force_factor:.3g} at {level.name}" for level in levels)
        yield "Force-controlled actions", f"γ·χ = {', '.join(factors)}"
        yield "Stiffness", "table 10-5"
    has_loads = any(storey.weight is None for storey in building.storeys)
    loads = f"dead + {standard.live_load:g} × live" if has_loads else "as the file gives them"
    yield "Gravity load and mass", loads
    cases = f"{' and '.join(standard.patterns)} forces, in both senses"
    if "rz" in structure.freedoms:
        cases += f", at ±{ACCIDENTAL_ECCENTRICITY:.0%} eccentricity, with 30 % of the other axis"
    yield "Pushover cases", cases
    yield "Target displacement", METHOD_TITLES[standard.method]


def _model_overrides(building: Building, standard: Standard) -> Iterator[str]:
    def word(value: object) -> str:
        return str(value).lower() if isinstance(value, bool) else str(value)

    for key, wanted in standard.model.items():
        given = getattr(building.model, key, None)
        if given is not None and word(given) != word(wanted):
            yield f"model.{key} is {word(given)}, in place of {word(wanted)}."
    for key in ("cracked_stiffness", "model"):
        own = [
            name
            for name, section in building.sections.items()
            if getattr(section, key, None) not in (None, "hinge")
        ]
        if own:
            yield f"Sections with a {key} of their own: {', '.join(own)}."
    source = building.mass_source
    if "live" in source.model_fields_set and source.live != standard.live_load:
        yield f"mass_source.live is {source.live:g}, in place of {standard.live_load:g}."
    if source.dead != 1:
        yield f"mass_source.dead is {source.dead:g}, in place of 1."
    for name, value in building.code_values.items():
        if value != CODE_VALUES[name].default:
            yield f"code_values.{name} is {value:g}, in place of {CODE_VALUES[name].default:g}."


def _case_overrides(
    standard: Standard, structure: Structure, pushes: Sequence[Push]
) -> Iterator[str]:
    every = [sign + axis for axis in "xy" if f"u{axis}" in structure.freedoms for sign in "+-"]
    directions = list(dict.fromkeys(push.direction for push in pushes))
    if left := [direction for direction in every if direction not in directions]:
        yield f"The building was not pushed in {', '.join(left)}."
    patterns = list(dict.fromkeys(push.pattern for push in pushes))
    if set(patterns) != set(standard.patterns):
        yield (
            f"The force patterns are {', '.join(patterns)}, in place of "
            f"{' and '.join(standard.patterns)}."
        )
    sides = sorted({push.eccentricity for push in pushes})
    if "rz" in structure.freedoms and sides != [-ACCIDENTAL_ECCENTRICITY, ACCIDENTAL_ECCENTRICITY]:
        given = ", ".join(f"{100 * side:g} %" for side in sides)
        yield f"The accidental eccentricity is {given}, in place of ±5 %."


def _criteria_overrides(
    building: Building, standard: Standard, levels: Sequence[Level]
) -> Iterator[str]:
    spec = building.assessment
    if "method" in spec.model_fields_set and spec.method != standard.method:
        yield f"assessment.method is {spec.method}, in place of {standard.method}."
    if not spec.correction:
        yield "assessment.correction is off: no torsion, higher modes or second direction is added."
    if spec.cm is not None:
        yield f"assessment.cm is {spec.cm:g}, in place of the modal mass coefficient."
    if spec.secondary:
        yield f"Taken as secondary members: {', '.join(spec.secondary)}."
    assessed = {level.name.upper() for level in levels}
    for own in (own for own in building.hazards if own.name.upper() not in assessed):
        yield f'The level "{own.name}" of hazards is left out: assessment.limit_states lacks it.'
    for level in levels:
        state, criteria = standard.limit_states.get(level.name), level.criteria
        if state is None:
            yield f'The level "{level.name}" is the file\'s own, not one of the limit states.'
        elif criteria.acceptance != state.acceptance:
            yield (
                f"At {level.name}, the members' acceptance is {criteria.acceptance}, in place of "
                f"{state.acceptance}."
            )
    for limit in dict.fromkeys(level.criteria.drift_limit for level in levels):
        if limit:
            yield f"A drift limit of {100 * limit:.3g} % is added; the standard has none."


def _departures(building: Building, structure: Structure, levels: Sequence[Level]) -> Iterator[str]:
    name = str(building.assessment.standard)
    own = {level.name.upper() for level in building.hazards}
    scaled = [lv.name for lv in levels if lv.hazard_factor != 1 and lv.name not in own]
    if scaled:
        yield (
            f"The earthquake at {' and '.join(scaled)} is the 475-year one, scaled by a power of "
            "the return period, not the site's own. Give those under hazards."
        )
    if building.assessment.correction and len(structure.floors) > 1:
        asked = {"en1998-3": "a modal pushover", "asce41": "a linear dynamic procedure"}[name]
        yield (
            "Torsion and higher modes enter by the extended N2 method. Where higher modes matter, "
            f"the standard asks for {asked} or time histories."
        )
    if "rz" not in structure.freedoms:
        yield "A plane model has no torsion, accidental or real, and no second direction."
    elif building.assessment.correction:
        yield (
            "The 30 % of the other direction comes from the spectrum analysis, not from a second "
            "pushover, and is added to columns only."
        )
    if name == "asce41":
        yield "Every force-controlled action is critical, and has γ·χ even past a mechanism."
        yield "A mean strength over 1.5 (concrete) or 1.25 (bars) stands for the lower bound."
    yield from _model_departures(name, structure)


def _model_departures(name: str, structure: Structure) -> Iterator[str]:
    used = [structure.sections[key] for key in dict.fromkeys(m.section for m in structure.members)]
    concrete = [section for section in used if isinstance(section, ConcreteSection)]
    if kinds := sorted({s.kind for s in concrete if has_fibres(s, structure.options)}):
        yield (
            f"Fibre {'s and '.join(kinds)}s take their stiffness from their fibres, which may be "
            "stiffer than the standard's."
        )
    if name == "asce41" and any(
        section.kind == "column" and not has_fibres(section, structure.options)
        for section in concrete
    ):
        yield "A column's hinge yields at its strength under the gravity load's axial force."
    if any(isinstance(section, ElasticSection) for section in used):
        yield "Elastic sections and the file's own hinges keep their own properties and limits."
    present = {member.kind for member in structure.members}
    if "beam" in present and concrete and not structure.options.joint_springs:
        yield "Beam-column joints do not soften in the model; they are checked on their forces."
    if "infill" in present:
        yield "Infill is modelled by diagonal struts that are not the standard's."


def _borrowed_checks(building: Building, checks: Sequence[Check]) -> Iterator[str]:
    others = _OTHER_CODES[str(building.assessment.standard)]
    clauses = {c.mode: c.clause for c in checks if any(code in c.clause for code in others)}
    for mode, clause in sorted(clauses.items()):
        yield f"The {mode} check draws on another code: {clause}."
