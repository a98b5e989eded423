"""A model and its push as a standalone OpenSeesPy script.

The model is the record of the commands that the builders really issue, and the push is the source
of the modules that really drive it, so the script cannot drift from the product.
"""

import ast
import inspect
from collections.abc import Callable
from dataclasses import fields
from types import ModuleType
from typing import Any

import numpy as np

from osp_pushover.engine import opensees
from osp_pushover.engine.analyses.pushover import prepare_push
from osp_pushover.engine.model import hinge_monitor, section_readings
from osp_pushover.engine.model.builder import Model
from osp_pushover.engine.model.geometry import Geometry
from osp_pushover.engine.solvers import convergence_fallbacks, displacement_control, step_size
from osp_pushover.engine.solvers.equation_solver import opensees_for
from osp_pushover.structure.model import Push, Structure

_DRIVER = (
    opensees, section_readings, hinge_monitor,
    convergence_fallbacks, step_size, displacement_control,
)  # fmt: skip
_QUERIES = {"eleResponse", "eleForce", "nodeDisp", "nodeReaction", "reactions"}
_HEAD = '''"""An OpenSeesPy model and its pushover, written by osp_pushover (script format 1).

It needs only openseespy and numpy. Units are kN, m, t and s. Run it to print the capacity curve
as CSV. `build` makes the model and applies gravity, `HINGES` lists each hinge's backbone, and the
classes under "The solver" push the model and apply the backbones' losses of strength.
"""
'''
_MAIN = """
if __name__ == "__main__":
    ops = load_opensees()
    build(ops)
    monitor = HingeMonitor(ops, HINGES)
    monitor.read()
    print("roof_displacement [m],base_shear [kN]")

    def observe(displacement, shear):
        print(f"{displacement:.9g},{shear:.9g}")

    solver = FallbackSolver(ops, SYSTEM, TOLERANCE, MOMENT_TOLERANCE)
    ended = DisplacementControl(ops, solver, monitor, SETTINGS, observe).run()
    print("ended:", ended, file=sys.stderr)
"""


class _Recorder:
    """Passes commands on to OpenSees, and keeps those that made the latest model."""

    def __init__(self, ops: Any) -> None:
        self._ops = ops
        self.commands: list[tuple[str, tuple[Any, ...]]] = []

    def __getattr__(self, name: str) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            answer = getattr(self._ops, name)(*arguments)
            if name == "wipe":
                self.commands.clear()
            if name not in _QUERIES and not (name == "analyze" and answer):
                self.commands.append((name, arguments))
            return answer

        return call


def script_job(structure: Structure, push: Push, seconds: float) -> str:
    """Return the text of a script that repeats one push."""
    geometry = Geometry(structure)
    recorder = _Recorder(opensees_for(geometry))
    loaded, settings, _ = prepare_push(recorder, geometry, push, None, seconds)
    model = loaded.model
    imports, solver = zip(*map(_source, _DRIVER), strict=True)
    lines = [
        _HEAD,
        *sorted({line for group in imports for line in group}, key=lambda t: (t[0] == "f", t)),
        "from math import inf\n\nFloats = np.ndarray",
        f"NAME = {structure.name!r}\nCASE = {f'{push.direction} {push.pattern}'!r}\n\n",
        "def build(ops):",
        *_commands(recorder, model),
        "\n\n# The solver\n",
        *solver,
        "# The hinges and the push\n\nHINGES = [",
        *(
            f"    {_constructor(hinge)},  # {label.name!r}"
            for hinge, label in zip(model.hinges, model.labels, strict=True)
        ),
        f"]\nSETTINGS = {_constructor(settings)}",
        f"SYSTEM = {loaded.solver.system!r}\nTOLERANCE = {loaded.solver.tolerance!r}",
        f"MOMENT_TOLERANCE = {loaded.solver.moment_tolerance!r}",
        _MAIN,
    ]
    return "\n".join(lines)


def _commands(recorder: _Recorder, model: Model) -> list[str]:
    names = {
        ("node", tag): name
        for name, tag in zip(model.geometry.index, model.nodes.tags, strict=True)
    }
    names |= {("node", tag): "diaphragm master" for tag in model.nodes.masters.values()}
    for index, member in enumerate(model.structure.members):
        names |= {("element", tag): member.name for tag in model.struts.get(index, [index + 1])}
    lines = []
    for command, arguments in recorder.commands:
        call = f"ops.{command}({', '.join(repr(_plain(item)) for item in arguments)})"
        tag = arguments[command == "element"] if arguments else 0
        comment = f"  # {names[command, tag]!r}" if (command, tag) in names else ""
        lines.append(f"    assert {call} == 0" if command == "analyze" else f"    {call}{comment}")
    return lines


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(map(_plain, value))
    return value.item() if isinstance(value, np.generic) else value


def _constructor(value: Any) -> str:
    given = [(f.name, _plain(getattr(value, f.name)), f.default) for f in fields(value)]
    arguments = ", ".join(f"{name}={item!r}" for name, item, default in given if item != default)
    return f"{type(value).__name__}({arguments})"


def _source(module: ModuleType) -> tuple[list[str], str]:
    """Return a module's imports from outside the package, and its code with its docstring."""
    text = inspect.getsource(module)
    imports = [n for n in ast.parse(text).body if isinstance(n, ast.Import | ast.ImportFrom)]
    outside = [line for line in map(ast.unparse, imports) if "osp_pushover" not in line]
    about = "\n".join(f"# {line}".rstrip() for line in (module.__doc__ or "").splitlines())
    return outside, "\n".join([about, *text.splitlines()[imports[-1].end_lineno :], "\n"])
