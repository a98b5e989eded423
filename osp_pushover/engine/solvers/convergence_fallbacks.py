"""Taking one step in equilibrium, by whichever algorithm can."""

from typing import Any, NamedTuple

import numpy as np


class Algorithm(NamedTuple):
    """A solution algorithm: its name in the log, OpenSees' arguments, and its most iterations.

    With `setbacks`, it gives up once the unbalanced force has grown in that many iterations.
    """

    name: str
    arguments: tuple[Any, ...]
    iterations: int
    setbacks: int | None = None


NEWTON = Algorithm("Newton's method", ("Newton",), 10)
KRYLOV = Algorithm("Krylov acceleration", ("KrylovNewton", "-maxDim", 6), 30)
LINE_SEARCH = Algorithm(
    "a line search", ("NewtonLineSearch", "-type", "InitialInterpolated", "-tol", 0.6), 25
)
INITIAL_STIFFNESS = Algorithm(
    "the initial stiffness",
    ("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 20),
    200,
)
STIFFENED = Algorithm("a stiffened tangent", ("Newton", "-Hall", 0.04, 1.0), 30)
"""The tangent plus 4 % of the initial stiffness. A cracked joint and the hinges beside it are all
flat, so the tangent alone lets that node swing by whole radians."""
QUICK_NEWTON, QUICK_STIFFENED = (one._replace(setbacks=3) for one in (NEWTON, STIFFENED))
"""For a first try, since an iteration that keeps losing ground costs more than a shorter step."""
TANGENT_ALGORITHMS = (NEWTON, KRYLOV, LINE_SEARCH)
ALL_ALGORITHMS = (*TANGENT_ALGORITHMS, INITIAL_STIFFNESS)
"""From the quickest to the surest. Each later one converges more slowly, so it may go on longer."""
_GENERAL_SOLVER = "UmfPack"
"""For the later algorithms: the skyline solver cannot pivot past a negative first term. It
factors afresh at every iteration, so a transient step, whose mass keeps its matrix positive, does
without it for longer."""
_LARGEST_TERM, _ROOT_SUM_SQUARE = 0, 2
"""OpenSees' numbers for the two norms."""
_TERM_OF_THE_NORM = 0.25
"""Where each term is tested, it is held to this share of the tolerance on the whole, at most."""


class FallbackSolver:
    """OpenSees' solver settings, changed only when they must be, since each change renumbers.

    Every algorithm is tested on the unbalanced force, so a step that is accepted is in
    equilibrium to `tolerance` (kN). That follows the base shear, which in a large building dwarfs
    a beam's strength, so no joint's unbalanced moment may pass `moment_tolerance` (kN·m) either.
    """

    def __init__(
        self, ops: Any, system: str, tolerance: float, moment_tolerance: float = float("inf")
    ) -> None:
        self.ops, self.system, self.tolerance = ops, system, tolerance
        self.moment_tolerance = moment_tolerance
        self.algorithm = NEWTON
        """The algorithm that took the last step."""
        self._settings: dict[str, tuple[Any, ...]] = {}
        self._kind = ""

    def _set(self, command: str, *arguments: Any) -> None:
        if self._settings.get(command) != arguments:
            getattr(self.ops, command)(*arguments)
            self._settings[command] = arguments

    def follow(self, tolerance: float, least: float) -> None:
        """Take up a new tolerance, unless the present one is tighter by less than half."""
        if not self.tolerance <= tolerance < 2 * self.tolerance:
            self.tolerance = max(tolerance, least)

    def reset(self) -> None:
        """Forget the analysis, as is needed after the loads have changed."""
        self._kind = ""

    def step(
        self, integrator: tuple[Any, ...], algorithms: tuple[Algorithm, ...], dt: float = 0.0
    ) -> bool:
        """Try a step with each algorithm in turn. It is transient if `dt` is given."""
        kind = "Transient" if dt else "Static"
        for algorithm in algorithms:
            fresh = kind != self._kind
            if fresh:
                self.ops.wipeAnalysis()
                self._settings, self._kind = {}, kind
                self._set("constraints", "Transformation")
                self._set("numberer", "Plain")
            is_fallback = algorithm not in (NEWTON, KRYLOV if dt else QUICK_NEWTON)
            pivots = is_fallback and self.system == "ProfileSPD"
            self._set("system", _GENERAL_SOLVER if pivots else self.system)
            tolerance, norm = self._test()
            setbacks = algorithm.setbacks or algorithm.iterations
            self._set("test", "NormUnbalance", tolerance, algorithm.iterations, 0, norm, setbacks)
            self._set("algorithm", *algorithm.arguments)
            self._set("integrator", *integrator)
            if fresh:
                self.ops.analysis(kind)
            if (self.ops.analyze(1, dt) if dt else self.ops.analyze(1)) == 0:
                self.algorithm = algorithm
                return True
        return False

    def _test(self) -> tuple[float, int]:
        """Return the tolerance and the norm. OpenSees has one test for forces and moments alike."""
        if self.tolerance <= self.moment_tolerance:
            return float(self.tolerance), _ROOT_SUM_SQUARE
        return float(min(self.moment_tolerance, _TERM_OF_THE_NORM * self.tolerance)), _LARGEST_TERM

    def solve_linear(self) -> bool:
        """Bring a linear model into equilibrium with its present loads, to round-off."""
        self.reset()
        self.ops.wipeAnalysis()
        self.ops.constraints("Transformation")
        self.ops.numberer("Plain")
        self.ops.system(self.system)
        self.ops.test("FixedNumIter", 2)  # the second takes up P-delta's change in axial force
        self.ops.algorithm("ModifiedNewton")
        self.ops.integrator("LoadControl", 0.0)
        self.ops.analysis("Static")
        return self.ops.analyze(1) == 0


def reaction(ops: Any, supports: dict[int, Any], dynamic: bool = False) -> np.ndarray:
    """Return the sum of the forces (x, y, z) that the ground puts on the supports."""
    ops.reactions("-dynamic") if dynamic else ops.reactions()
    total = np.zeros(6)
    for tag, counted in supports.items():
        total += np.multiply(ops.nodeReaction(tag), counted)
    return total[:3]
