"""A pushover as an engineer would script it, with nothing of the product's engine.

`python raw_script.py MODEL.json tutorial|tuned` prints the curve as JSON, with the CPU seconds
spent by each point. The file comes from `raw_model`.

- tutorial: every member has fibres, 100 or more, at five Lobatto points; RCM and UmfPack; Newton
  on the displacement increment; 200 equal steps; it stops at the first that fails.
- tuned: columns have some 40 fibres in Radau hinges, beams have moment hinges, and each storey of
  a wall is one MVLEM of 12 strips between its corners, with no rigid links; the loads are on the
  joints; plain numbering and a skyline solver; Krylov-Newton; 50 steps, quartered when they fail.
  It has no shear hinges and no loss of strength, and records only the curve.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

from osp_pushover.engine.opensees import load_opensees

ops = load_opensees()


def add_fibres(tag: int, groups: list[dict[str, Any]], torsion: float) -> None:
    """Define a fibre section and its materials."""
    for number, group in enumerate(groups):
        ops.uniaxialMaterial(group["law"][0], 100 * tag + number, *group["law"][1:])
    ops.section("Fiber", tag, "-GJ", torsion)
    for number, group in enumerate(groups):
        for fibre in group["fibres"]:
            ops.fiber(*fibre, 100 * tag + number)


def add_section(tag: int, section: dict[str, Any], tuned: bool) -> None:
    """Define the integration of the members of one section, under the same tag."""
    area, major, minor, torsion = section["rigidities"]
    inner = tag + 5000
    if not tuned:
        add_fibres(tag, section["fine"], torsion)
        ops.beamIntegration("Lobatto", tag, tag, 5)
        return
    if section["kind"] == "wall":
        return
    ops.section("Elastic", inner, 1.0, area, major, minor, 1.0, torsion)
    if section["kind"] == "column":
        add_fibres(tag, section["coarse"], torsion)
    else:
        ahead, behind = section["moments"]
        ops.uniaxialMaterial(
            "Hysteretic", 100 * tag, ahead, ahead / major, 1.2 * ahead, 0.2, 1.3 * ahead, 1.0,
            -behind, -behind / major, -1.2 * behind, -0.2, -1.3 * behind, -1.0, 1.0, 1.0, 0.0, 0.0,
        )  # fmt: skip
        for number, rigidity in enumerate((area, minor, torsion), 1):
            ops.uniaxialMaterial("Elastic", 100 * tag + number, rigidity)
        codes = [
            item for n, code in enumerate(("Mz", "P", "My", "T")) for item in (100 * tag + n, code)
        ]
        ops.section("Aggregator", tag, *codes)
    ops.beamIntegration("HingeRadau", tag, tag, section["hinge"], tag, section["hinge"], inner)


def add_wall(tag: int, wall: dict[str, Any]) -> None:
    """Define one storey of a wall as an MVLEM, with materials of its own."""
    concrete, steel, shear = range(10 * tag, 10 * tag + 3)
    ops.uniaxialMaterial(wall["concrete"][0], concrete, *wall["concrete"][1:])
    ops.uniaxialMaterial(wall["steel"][0], steel, *wall["steel"][1:])
    ops.uniaxialMaterial("Elastic", shear, wall["shear"])
    count = len(wall["thicknesses"])
    ops.element(
        "MVLEM_3D", tag, *wall["corners"], count, "-thick", *wall["thicknesses"],
        "-width", *[wall["width"]] * count, "-rho", *wall["ratios"],
        "-matConcrete", *[concrete] * count, "-matSteel", *[steel] * count, "-matShear", shear,
    )  # fmt: skip


def build(model: dict[str, Any], tuned: bool) -> None:
    """Make the model and apply its gravity load."""
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, position, fixity in model["nodes"]:
        ops.node(tag, *position)
        if any(fixity):
            ops.fix(tag, *fixity)
    for tags in model["diaphragms"]:
        ops.rigidDiaphragm(3, *tags)
    for tag, section in enumerate(model["sections"], 1):
        add_section(tag, section, tuned)
    for tag, (ends, section, transformation) in enumerate(model["members"], 1):
        ops.geomTransf(transformation[0], tag, *transformation[1:])
        if section:
            ops.element("forceBeamColumn", tag, *ends, tag, section)
        else:
            ops.element("elasticBeamColumn", tag, *ends, 1e10, 1.0, 1.0, 1e10, 1e10, 1e10, tag)
    for tag, wall in enumerate(model.get("walls", ()), 10_000):
        add_wall(tag, wall)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for load in model["joint_loads"]:
        ops.load(*load)
    for tag, load in model["member_loads"]:
        ops.eleLoad("-ele", tag, "-type", "-beamUniform", load, 0.0)
    ops.constraints("Transformation")
    ops.numberer("Plain" if tuned else "RCM")
    ops.system("ProfileSPD" if tuned else "UmfPack")
    ops.test(*(("NormUnbalance", 2.0, 30) if tuned else ("NormDispIncr", 1e-6, 25)))
    ops.algorithm("KrylovNewton" if tuned else "Newton")
    ops.integrator("LoadControl", 1.0 if tuned else 0.1)
    ops.analysis("Static")
    if ops.analyze(1 if tuned else 10):
        raise RuntimeError("gravity failed")
    ops.loadConst("-time", 0.0)


def push(model: dict[str, Any], tuned: bool) -> list[tuple[float, float, float]]:
    """Return the roof displacement, the base shear and the CPU time of each step."""
    ops.pattern("Plain", 2, 1)
    for tag, *load in model["lateral"]:
        ops.load(tag, *(1e6 * force for force in load))
    roof, freedom, target = model["control"]
    start, step = ops.nodeDisp(roof, freedom), target / (50 if tuned else 200)
    ops.integrator("DisplacementControl", roof, freedom, step)
    curve = [(0.0, 0.0, time.process_time())]
    while curve[-1][0] < 0.999 * target:
        failed = ops.analyze(1)
        if failed and tuned:
            ops.integrator("DisplacementControl", roof, freedom, step / 4)
            failed = ops.analyze(4)
            ops.integrator("DisplacementControl", roof, freedom, step)
        if failed:
            break
        shear = 1e6 * ops.getLoadFactor(2)
        curve.append((ops.nodeDisp(roof, freedom) - start, shear, time.process_time()))
    return curve


if __name__ == "__main__":
    description = json.loads(Path(sys.argv[1]).read_text("utf-8"))
    build(description, sys.argv[2] == "tuned")
    print(json.dumps(push(description, sys.argv[2] == "tuned")))
