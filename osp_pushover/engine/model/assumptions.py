"""The rules of the finite-element model, as notes for the result."""

from osp_pushover.engine.model.arms import joined_piers
from osp_pushover.notes import Note
from osp_pushover.structure.model import Structure
from osp_pushover.structure.sections.properties import ConcreteSection


def engine_notes(structure: Structure, nonlinear: bool) -> tuple[Note, ...]:
    """Return what a linear or a non-linear analysis of this structure takes for granted."""
    options = structure.options
    models = {
        (section.kind, section.model or getattr(options, f"{section.kind}s"))
        for section in structure.sections.values()
        if isinstance(section, ConcreteSection)
    }
    fibres = any(model != "hinge" for _, model in models)
    rules = {
        "Linear analyses take fibre sections as uncracked. For the effective stiffness of "
        "cracked members throughout, choose hinges for columns and walls.": fibres,
        "Only horizontal mass is counted above the base, so there are no vertical modes.": (
            not options.vertical_mass and not nonlinear
        ),
        "Walls that meet use fibres, since a lumped hinge does not limit a flange's axial force.": (
            ("wall", "hinge") in models and bool(joined_piers(structure))
        ),
    }
    if nonlinear:
        rules |= {
            "A loss of strength is applied between steps, with the roof held still. A hinge past "
            "the end of its backbone keeps 0.5 % of its strength.": True,
            "Members lose bending and shear strength, but a column is never taken out: axial "
            "failure after shear failure is not modelled.": bool(models),
            "Lumped hinges keep the strength that they have under the gravity axial load, and act "
            "apart about the two axes.": bool(models & {("column", "hinge"), ("wall", "hinge")}),
            "A beam has a hinge in its span where statics says that it can yield there. A case "
            "ends once such a beam can no longer carry its gravity load.": (
                any(kind == "beam" for kind, _ in models)
                and bool(structure.gravity.members or structure.gravity.points)
            ),
            "By ASCE 41's backbones, a heavily loaded column with lumped hinges loses its strength "
            "at yield, and one with fibres only at its nominal moment. Above about 0.4·Ag·fc the "
            "two can give different verdicts: run both, or use hinge_rules: best_estimate.": (
                options.hinge_rules == "asce41" and any(kind == "column" for kind, _ in models)
            ),
        }
    return tuple(Note("model", text) for text, applies in rules.items() if applies)
