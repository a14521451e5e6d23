"""A radial dam break on a wet, flat bed, and an independent solution of it along a radius."""

import numpy as np
from plane_validation.runs import Array

GRAVITY = 9.81
HALF_WIDTH = 150.0  # the bore does not reach the walls
RADIUS = 50.0
INSIDE, OUTSIDE = 5.0, 1.0
END = 12.0


def initial_depth(radius: Array, width: float) -> Array:
    """The dam is spread over one cell's width, which is close to each cell's mean and leaves no staircase."""
    return OUTSIDE + (INSIDE - OUTSIDE) * np.clip(0.5 + (RADIUS - radius) / width, 0, 1)


def initial_formula(width: float) -> str:
    return f"{OUTSIDE} + {INSIDE - OUTSIDE}*max(0, min(1, 0.5 + ({RADIUS} - sqrt(x^2 + y^2))/{width}))"


def face_fluxes(state: Array) -> Array:
    """HLL, between linear profiles under van Leer's limiter. Both ends are mirrors."""
    mirror = np.array([[1], [-1]])
    padded = np.hstack([mirror * state[:, 1::-1], state, mirror * state[:, :-3:-1]])
    rises = np.diff(padded)
    behind, ahead = rises[:, :-1], rises[:, 1:]
    half_rise = np.maximum(behind * ahead, 0) / np.where(behind * ahead > 0, behind + ahead, 1)
    sides = np.array([(padded[:, 1:-1] + half_rise)[:, :-1], (padded[:, 1:-1] - half_rise)[:, 1:]])
    depth, discharge = sides[:, 0], sides[:, 1]
    velocity, celerity = discharge / depth, np.sqrt(GRAVITY * depth)
    fluxes = np.stack([discharge, discharge * velocity + GRAVITY * depth**2 / 2], axis=1)
    slow = np.minimum((velocity - celerity).min(axis=0), 0)
    fast = np.maximum((velocity + celerity).max(axis=0), 0)
    return np.asarray(
        (fast * fluxes[0] - slow * fluxes[1] + slow * fast * (sides[1] - sides[0])) / (fast - slow)
    )


class Reference:
    """(r h)_t + (r q)_r = 0 and (r q)_t + (r (q u + g h²/2))_r = g h²/2, by Heun's method."""

    def __init__(self, rings: int) -> None:
        width = HALF_WIDTH / rings
        faces = width * np.arange(rings + 1)
        self.radii = (faces[:-1] + faces[1:]) / 2

        def rate(state: Array) -> Array:
            change = -np.diff(faces * face_fluxes(state)) / width
            change[1] += GRAVITY * state[0] ** 2 / 2
            return np.asarray(change / self.radii)

        state = np.array([initial_depth(self.radii, width), np.zeros(rings)])
        left = END
        while left > 0:
            step = min(left, 0.45 * width / np.max(np.abs(state[1] / state[0]) + np.sqrt(GRAVITY * state[0])))
            first = state + step * rate(state)
            state = (state + first + step * rate(first)) / 2
            left -= step
        self.depth = state[0]

    def at(self, points: Array) -> Array:
        return np.asarray(np.interp(np.hypot(points[..., 0], points[..., 1]), self.radii, self.depth))

    def error(self, depth: Array, samples: list[Array]) -> float:
        """The mean gap between equal cells and the reference's mean over the sample points of each."""
        return float(np.mean(np.abs(depth - sum(self.at(points) for points in samples) / len(samples))))


def square_centres(side: int) -> Array:
    along = HALF_WIDTH * ((2 * np.arange(side) + 1) / side - 1)
    return np.stack(np.meshgrid(along, along, indexing="ij"), axis=-1)


def square_samples(side: int) -> list[Array]:
    """The centres of a cell's nine equal parts."""
    offsets, centres = 2 * HALF_WIDTH / side * np.array([-1, 0, 1]) / 3, square_centres(side)
    return [centres + np.array([x, y]) for x in offsets for y in offsets]


def triangle_samples(corners: Array) -> list[Array]:
    """The same for triangles, whose corners are indexed by triangle, corner and axis."""
    upright = [(i + 1 / 3, j + 1 / 3) for i in range(3) for j in range(3 - i)]
    inverted = [(i + 2 / 3, j + 2 / 3) for i in range(2) for j in range(2 - i)]
    return [np.array([a, b, 3 - a - b]) / 3 @ corners for a, b in upright + inverted]
