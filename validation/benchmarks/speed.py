"""`python -m validation.benchmarks.speed`: the product against hand-written scripts, as ratios.

Run it on an idle machine. The two sides of a ratio are run in turn, `--repeats` times, and each
figure is the median.
"""

import argparse
import json
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import osp_pushover as osp
from osp_pushover.arrays import Floats
from osp_pushover.building.schema.building import Building
from osp_pushover.engine.analyses.load_patterns import fundamental_shape
from osp_pushover.engine.worker.supervisor import run_job
from osp_pushover.structure.expand import expand
from osp_pushover.structure.pushover_cases import pushes_of
from validation.benchmarks.probe import Probe, probe_push
from validation.benchmarks.raw_model import raw_model, tuned_model
from validation.benchmarks.timing import COMMAND, MODELS, ratio, timed


def probed(building: Building, mode: Floats | None = None, **changes: Any) -> Probe:
    """Return the measurements of a building's first push, given its `mode` or finding it."""
    structure = expand(building)
    push = replace(pushes_of(building, structure)[0], **changes)
    return run_job(probe_push, structure, push, mode, alone=True)


def against_scripts(name: str, folder: Path, repeats: int) -> None:
    """Print one push of an example by the product, the tutorial script and the tuned script."""
    building = osp.load(MODELS / f"{name}.yaml")
    for key, value in (("directions", ["+y"]), ("patterns", ["mode"])):
        building = osp.with_value(building, f"pushover.{key}", value)
    osp.save(building, folder / f"{name}.yaml")
    structure = expand(building)
    push = pushes_of(building, structure)[0]
    script = Path(__file__).with_name("raw_script.py")
    data, lean = folder / f"{name}.json", folder / f"{name}-tuned.json"
    data.write_text(json.dumps(raw_model(structure, push)))
    lean.write_text(json.dumps(tuned_model(structure, push)))

    mode = fundamental_shape(osp.modal(building), push)

    with_tutorial, with_modes, with_tuned = [], [], []
    for _ in range(repeats):
        tutorial = np.array(json.loads(timed(sys.executable, script, data, "tutorial")[1])).T
        ours, alone = probed(building, mode), probed(building)
        reach = min(tutorial[0, -1], ours.roof[-1])
        slow = float(np.interp(reach, *tutorial[::2]))
        with_tutorial.append((slow, float(np.interp(reach, ours.roof, ours.seconds))))
        with_modes.append((slow, float(np.interp(reach, alone.roof, alone.seconds))))
        whole, _ = timed(*COMMAND, "pushover", folder / f"{name}.yaml", "--json")
        tuned, printed = timed(sys.executable, script, lean, "tuned")
        with_tuned.append((whole, tuned))
    refined = probed(osp.with_value(building, "model.fibres", 2), steps=4 * push.steps)

    print(f"\n{name}, one push along +y to {ours.roof[-1]:.3f} m ({ours.ended})")
    print(f"  tutorial settings against the product, to {reach:.3f} m: {ratio(with_tutorial)}")
    print(f"  the same, if the product alone must find its mode: {ratio(with_modes)}")
    print(f"  the whole command against the tuned script: {ratio(with_tuned)}")
    roofs, shears, _ = np.transpose(json.loads(printed))
    print(f"  the tuned script reaches {roofs[-1]:.3f} m, and a peak of {shears.max():.0f} kN")
    print(f"  the peak is {ours.peak / refined.peak - 1:+.2%} from the refined model's")
    print(f"  outside OpenSees: {ours.outside:.0%} of the push, {ours.outside_job:.0%} with set-up")


def commands(folder: Path, repeats: int) -> None:
    """Print the times of whole commands."""
    curve = folder / "curve.csv"
    curve.write_text("displacement (m),base shear (kN)\n0,0\n0.03,600\n0.3,870\n")
    csm = ["--weight=2943", "--alpha=0.857", "--gamma=1.286", "--hazard=code=atc40,ca=0.4,cv=0.6"]
    lines: dict[str, list[Any]] = {
        "--help": ["--help"],
        "csm": ["csm", curve, *csm],
        "assess frame-4": ["assess", MODELS / "frame-4.yaml", "--out", folder / "frame"],
        "assess tower-15": ["assess", MODELS / "tower-15.yaml", "--out", folder / "tower"],
    }
    print()
    for title, arguments in lines.items():
        times = [timed(*COMMAND, *arguments)[0] for _ in range(repeats)]
        print(f"{title}: {np.median(times):.2f} s")


def main() -> None:
    """Run the whole benchmark."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    with tempfile.TemporaryDirectory() as name:
        for example in ("frame-4", "tower-15"):
            against_scripts(example, Path(name), repeats)
        commands(Path(name), repeats)


if __name__ == "__main__":
    main()
