"""A building as explicit joints and members, in kN, m, t and s: all that the engine is told.

Z points up. Six-vectors run ux, uy, uz, rx, ry, rz. Everything refers to joints, members and
sections by name.
"""

from dataclasses import dataclass, field
from typing import Literal

from osp_pushover.building.terms import FREEDOMS, MemberKind, Release, Six
from osp_pushover.notes import Note
from osp_pushover.structure.sections.properties import Hinge, Section

Vector = tuple[float, float, float]
NOTHING: Six = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
MEMBRANE_BENDING = 1e-6
"""The `bending_factor` of a shell that stands only for a floor's stiffness in its plane."""


@dataclass(frozen=True)
class Joint:
    """A point, with the freedoms that are `fixed`, its `springs` to the ground and its `mass`.

    A joint that no member touches may still carry mass or load if it is in a diaphragm, or is
    the mat's.
    """

    name: str
    position: Vector
    fixed: tuple[str, ...] = ()
    springs: Six = NOTHING
    mass: Six = NOTHING


@dataclass(frozen=True)
class Member:
    """A straight member from joint `i` to joint `j`. Columns and walls run upwards.

    `depth_axis` is the global direction of the section's y. `rigid_ends` are the lengths inside
    the joints. `storey` counts from 1, and a beam belongs to the storey under it. A wall is one
    storey of a mid-pier frame, and `wall_height` the height of the whole wall that it is part of.
    Infill struts and braces with a `BraceSection` are put in after the gravity load.
    `strength_factors` scale the (positive, negative) major yield moments, for a damaged member.
    `role` marks the piers and the coupling beams of a wall with openings.
    """

    name: str
    kind: MemberKind
    i: str
    j: str
    section: str
    depth_axis: Vector
    storey: int = 0
    rigid_ends: tuple[float, float] = (0.0, 0.0)
    releases: tuple[Release, ...] = ()
    hinges: tuple[Hinge, ...] = ()
    wall_height: float = 0.0
    strength_factors: tuple[float, float] = (1.0, 1.0)
    role: Literal["", "pier", "coupling"] = ""


@dataclass(frozen=True)
class Arm:
    """A rigid arm from a wall's pier joint `i` to a joint `j` on the wall at the same level.

    One from a column's joint `i` is the rigid link to a beam that meets the column off its centre.

    `torsion` is its GJ, given where walls meet so that the group can warp; None is rigid.
    """

    i: str
    j: str
    torsion: float | None = None


@dataclass(frozen=True)
class Shell:
    """An elastic plate or shell on three or four joints, listed round its edge."""

    name: str
    joints: tuple[str, ...]
    thickness: float
    modulus: float
    poisson: float
    thick: bool = False
    bending_factor: float = 1.0


@dataclass(frozen=True)
class Floor:
    """The joints at the top of a storey. Drifts and storey forces are measured between floors.

    It `has_slab` if the description gives its slab a thickness, be that slab in the model or not.
    """

    name: str
    elevation: float
    joints: tuple[str, ...]
    has_slab: bool = False


@dataclass(frozen=True)
class Mat:
    """A rigid base: `joints` move as one body with `centre`, which has the springs and mass."""

    centre: str
    joints: tuple[str, ...]


@dataclass(frozen=True)
class Footing:
    """The pad or strip under a column or wall, which is checked but is no part of the model.

    `size` is along the horizontal unit vector `axis`, and across it. `depth` is from the ground to
    its underside, and `bearing` the soil's design pressure there.
    """

    member: str
    axis: tuple[float, float]
    size: tuple[float, float]
    thickness: float
    depth: float
    bearing: float
    friction: float


@dataclass(frozen=True)
class JointLoad:
    """Forces and moments on a joint, in global axes."""

    joint: str
    load: Six


@dataclass(frozen=True)
class MemberLoad:
    """A uniform load for each metre of a member's flexible length, in global axes."""

    member: str
    load: Vector


@dataclass(frozen=True)
class PointLoad:
    """A force on a member, in global axes, at a `distance` in m along it from its joint `i`."""

    member: str
    distance: float
    load: Vector


@dataclass(frozen=True)
class Loads:
    """One load case."""

    joints: tuple[JointLoad, ...] = ()
    members: tuple[MemberLoad, ...] = ()
    points: tuple[PointLoad, ...] = ()


@dataclass(frozen=True)
class Options:
    """The modelling choices that are still open after the building has been expanded.

    `cracked_stiffness` is True for ASCE 41's values, False for gross sections, or a share of the
    gross EI. `shear_deformation` is for concrete sections; an elastic one has its shear areas.
    `fibres` scales the number of fibres along each side. `wall_elements` is the number of MVLEM
    elements in a storey. `code_values` overrides unchecked code values by name.
    `infill_rules` and `joint_springs` default to what a result stored without them was made with.
    With `secant_stiffness`, the cracked stiffness is EN 1998-3's secant to yield.
    """

    p_delta: bool = True
    columns: Literal["fibre", "hinge"] = "fibre"
    beams: Literal["fibre", "hinge"] = "hinge"
    walls: Literal["fibre", "hinge", "mvlem"] = "fibre"
    hinge_rules: Literal["best_estimate", "asce41", "en1998"] = "best_estimate"
    shear_rules: Literal["best_estimate", "asce41", "en1998", "sp63", "none"] = "best_estimate"
    wall_hinge_length: Literal["paulay", "en1998", "fema356"] = "paulay"
    cracked_stiffness: bool | float = True
    shear_deformation: bool = True
    vertical_mass: bool = False
    fibres: float = 1.0
    wall_elements: int = 4
    code_values: dict[str, float] = field(default_factory=dict, hash=False)
    infill_rules: Literal["best_estimate", "fema356"] = "fema356"
    joint_springs: bool = False
    secant_stiffness: bool = False


@dataclass(frozen=True)
class Structure:
    """The whole model. `gravity` is applied first and held; `freedoms` are the active ones.

    `floors` run upwards from the `base` elevation, and each diaphragm is a group of joints at
    one level. `ground` is the ground's elevation where a basement puts it above the base.
    `axes` are the names and coordinates of the grid's lines at x and at y, for drawings.
    """

    name: str
    joints: tuple[Joint, ...]
    members: tuple[Member, ...]
    sections: dict[str, Section]
    floors: tuple[Floor, ...] = ()
    diaphragms: tuple[tuple[str, ...], ...] = ()
    arms: tuple[Arm, ...] = ()
    shells: tuple[Shell, ...] = ()
    mat: Mat | None = None
    gravity: Loads = Loads()
    freedoms: tuple[str, ...] = FREEDOMS
    base: float = 0.0
    options: Options = field(default_factory=Options)
    notes: tuple[Note, ...] = ()
    ground: float | None = None
    axes: tuple[dict[str, float], ...] = ()
    footings: tuple[Footing, ...] = ()

    @property
    def ground_level(self) -> float:
        """The elevation from which the building's height and its roof drift are measured."""
        return self.base if self.ground is None else self.ground

    @property
    def height(self) -> float:
        """The height of the highest joint above the ground."""
        return max(joint.position[2] for joint in self.joints) - self.ground_level


@dataclass(frozen=True)
class DemandStop:
    """An elastic spectrum, in g, whose demand a push need not go far beyond."""

    periods: tuple[float, ...]
    accelerations: tuple[float, ...]
    corner_period: float


@dataclass(frozen=True)
class Push:
    """One pushover case: `direction` is "+x", "-x", "+y", "-y", "+z" or "-z".

    `pattern` is "mode", "triangular" or "uniform", or the name of the `storey_forces` (bottom
    up) or `joint_loads` that are given. Either is scaled so that its sum points along the push.
    `control` is a joint, by default the roof's centre of mass, and `target` its displacement.
    `eccentricity` moves each floor's force sideways by that share of the floor's width. No step is
    longer than `target / steps`. The push ends once `strength_loss` of the peak is lost, or once
    a storey's drift ratio passes `drift_stop`, or it is well past the demand of `demand_stop`.
    Well past that of `far_enough`, less is tried to make it converge, and it is not run again.
    """

    direction: str
    pattern: str
    target: float
    storey_forces: tuple[float, ...] | None = None
    joint_loads: tuple[JointLoad, ...] | None = None
    control: str | None = None
    eccentricity: float = 0.0
    steps: int = 50
    strength_loss: float = 0.2
    drift_stop: float | None = None
    demand_stop: DemandStop | None = None
    far_enough: DemandStop | None = None
