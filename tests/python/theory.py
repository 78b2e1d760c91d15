"""Exact solutions that take more than a line."""

from math import cos, log, pi, radians, sin, sqrt


def cap(angle):
    """The base radius and the height of a spherical cap with the volume of a unit hemisphere."""
    sag = 1 - cos(radians(angle))
    radius = (2 / (sag**2 * (3 - sag))) ** (1 / 3)
    return radius * sin(radians(angle)), radius * sag


def cap_volume(angle):
    """On a base of radius 1."""
    return 2 * pi / 3 / cap(angle)[0]**3


def bearing_load(offset, outer):
    """Wannier's force on a turning shaft, with its radius, speed and the viscosity all 1."""
    near = (outer**2 - 1 - offset**2) / (2 * offset)
    far, focus = near + offset, sqrt(near**2 - 1)
    gap = log((near + focus) * (far - focus) / ((near - focus) * (far + focus)))
    return 8 * pi * offset / ((1 + outer**2) * gap - 4 * focus * offset)


def hanging_drop(curvature, length, steps=400):
    """The radius and the volume of a hanging drop at an arc length from its tip.

    Runge and Kutta's method on the Young-Laplace equation, in capillary lengths.
    """
    def slopes(state):
        r, z, angle, _volume = state
        hoop = sin(angle) / r if r > 0 else curvature
        return cos(angle), sin(angle), 2 * curvature - z - hoop, pi * r * r * sin(angle)

    def moved(state, step, slope):
        return [value + step * change for value, change in zip(state, slope)]

    state, h = [0, 0, 0, 0], length / steps
    for _ in range(steps):
        a = slopes(state)
        b = slopes(moved(state, h / 2, a))
        c = slopes(moved(state, h / 2, b))
        d = slopes(moved(state, h, c))
        state = moved(state, h / 6, [p + 2 * q + 2 * r + s for p, q, r, s in zip(a, b, c, d)])
    return state[0], state[3]


def largest_hanging_volume():
    """On a tube of radius 1: the top of a parabola through three drops near the fold."""
    def volume(length):
        low, high = 1, 1.6
        for _ in range(30):
            middle = (low + high) / 2
            radius, content = hanging_drop(middle, length, 100)
            low, high = (middle, high) if radius > 1 else (low, middle)
        return content

    length = 3.0
    for span in (0.2, 0.05, 0.01):
        before, here, after = (volume(length + k * span) for k in (-1, 0, 1))
        length += span * (after - before) / (2 * (2 * here - before - after))
    return volume(length)
