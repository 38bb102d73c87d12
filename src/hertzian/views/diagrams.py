"""Drawings of the geometry. Those in which P can be dragged are in `rays`."""

import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.patches import Arc, Circle

from hertzian.physics.ripples import ripple
from hertzian.views.engine.panel import Panel
from hertzian.views.engine.picture import Picture
from hertzian.views.engine.style import INK
from hertzian.views.rays import current_element as current_element
from hertzian.views.rays import end_charges as end_charges
from hertzian.views.rays import source as source
from hertzian.views.sketch import ORIGIN, UP, Sketch, heading


def curl_loop() -> Picture:
    """The small loop whose circulation gives the φ component of a curl."""
    s = Sketch((-1.2, 4.4), (-0.55, 3.2))
    s.wire(0.2, 3.0, charges=False)
    corners = [r * heading(a) for r, a in [(2.3, 35), (3.4, 35), (3.4, 62), (2.3, 62)]]
    for corner in (corners[0], corners[3]):
        s.stroke(ORIGIN, corner, "guide", "--", 1)
    s.polar_angle(35, 0.8)
    s.label(1.3 * heading(49), r"$d\theta$")
    s.label(1.5 * heading(70), "$r$")
    for a, b in [corners[:2], corners[2:]]:
        s.stroke(a, b, style="->", width=1.6)
    for r, angles in [(3.4, np.linspace(35, 62, 12)), (2.3, np.linspace(62, 35, 12))]:
        arc = r * np.array([heading(a) for a in angles])
        s.line(arc[:-1, 0], arc[:-1, 1], width=1.6)
        s.stroke(arc[-3], arc[-1], style="->", width=1.6)
    s.label(2.85 * heading(29), "$dr$")
    s.label(3.75 * heading(50) + (0.3, 0), r"$(r+dr)\,d\theta$")
    s.label(2.62 * heading(48), r"$r\,d\theta$")
    return Picture(
        s,
        alt="A loop bounded by two radii and two arcs. It runs outward along the first radius, "
        "down the outer arc, inward along the second radius and up the inner arc.",
    )


def plates() -> Picture:
    """The structure of the design study: two spoked discs on a rod, fed at its middle."""
    s = Sketch((-2.5, 4.3), (-1.6, 1.7))
    for sign, text in [(1, "$+Q$"), (-1, "$-Q$")]:
        s.stroke((0, 0.2 * sign), (0, sign), "magnetic", width=3)
        for turn in np.radians(np.arange(8) * 45 + 15):
            s.stroke(
                (0, sign), (np.cos(turn), sign + 0.28 * np.sin(turn)), "electric", width=1.6
            )
        s.label((1.45, sign), text, "electric")
    s.ax.add_patch(Circle((0, 0), 0.2, fill=False, lw=1.4))
    s.label(ORIGIN, r"$\sim$")
    s.label((-0.45, 0), "$V$")
    s.stroke((0.2, 0.25), (0.2, 0.65), "magnetic", "->")
    s.label((0.4, 0.43), "$I$", "magnetic")
    s.span((-1.4, -1), (-1.4, 1))
    s.label((-1.95, 0), "0.5 m")
    s.span((0, -1.42), (1, -1.42))
    s.label((1.5, -1.45), "0.25 m")
    s.stroke((0.2, 0), (3.8, 0), "guide", "--")
    s.label((2.4, 0.18), "$r$")
    s.observer((3.8, 0))
    return Picture(
        s,
        alt="A vertical rod half a metre long is fed at its middle. Each end carries an "
        "electrode of eight spokes, a quarter of a metre in radius.",
    )


def far_wave() -> Picture:
    """The far field on a sphere, and one band of that sphere."""
    s, point = Sketch((-2.6, 3.9), (-2.3, 2.75)), 2 * heading(55)
    s.ax.add_patch(Circle((0, 0), 2, fill=False, color=INK["guide"]))
    x, z = 2 * np.array([heading(degrees) for degrees in np.linspace(50, 60, 9)]).T
    s.ax.fill_betweenx(z, -x, x, color=INK["radiation"], alpha=0.2, lw=0)
    s.wire(0.18, 2.5, charges=False)
    s.stroke(ORIGIN, point)
    s.label(0.6 * point + (0.12, -0.17), "$r$")
    s.polar_angle(55, 0.5)
    s.span((-point[0], point[1]), (0, point[1]))
    s.label((-0.8, 0.78), r"$r\sin\theta$")
    s.stroke(point, point + 1.2 * heading(55), "radiation", "->", 2)
    s.label(point + 1.5 * heading(55), "$S_r$", "radiation")
    s.stroke(point, point + 1.2 * heading(145), "electric", "->", 2)
    s.label(point + 1.45 * heading(142), r"$E_\theta$", "electric")
    s.into_page(point)
    s.label(point + (0.05, 0.48), r"$H_\phi$", "magnetic")
    return Picture(
        s,
        alt="On a large sphere around the dipole, E is tangent to the sphere, H points into the "
        "page and power flows outward. A band of the sphere is shaded.",
    )


def turning_field() -> Picture:
    """The three components at one point, and the ellipse that E traces."""
    s, point = Sketch((-1.1, 4.3), (-0.45, 3.2)), 2.7 * heading(52)
    s.wire(0.18, 3.0, charges=False)
    s.stroke(ORIGIN, point)
    s.label(0.4 * point + (0.12, -0.17), "$r$")
    s.polar_angle(52, 0.5)
    for degrees, text in [(52, "$E_r$"), (142, r"$E_\theta$")]:
        s.stroke(point, point + 1.35 * heading(degrees), "electric", "->", 2)
        s.label(point + 1.6 * heading(degrees), text, "electric")
    phase = np.linspace(0, 2 * np.pi, 100)[:, None]
    tip = point + np.cos(phase - 1) * heading(52) + 0.7 * np.cos(phase) * heading(142)
    s.line(tip[:, 0], tip[:, 1], ink="electric", style=":")
    s.into_page(point)
    s.label(point + (-0.3, 0.24), r"$H_\phi$", "magnetic")
    return Picture(
        s,
        alt="At a point, E_r points outward, E_θ across and H into the page. "
        "A dotted ellipse around the point is the path of the tip of E.",
    )


def path_difference() -> Picture:
    """Why the ends of a large antenna are farther from a broadside observer."""
    s, point = Sketch((-1.1, 4.6), (-1.65, 2.1)), np.array([4.0, 0])
    s.stroke(-1.4 * UP, 1.4 * UP, "magnetic", width=3.5)
    s.span((-0.4, -1.4), (-0.4, 1.4))
    s.label((-0.65, 0), "$D$")
    for z in (-1.4, 0, 1.4):
        s.stroke(z * UP, point)
    s.label((1.6, 0.15), "$r$")
    s.ax.add_patch(Arc((4, 0), 8, 8, theta1=158, theta2=202, ls="--", color=INK["guide"]))
    s.stroke(1.4 * UP, point + 4 * (1.4 * UP - point) / np.hypot(4, 1.4), width=4.5)
    s.stroke((0.14, 1.42), (0.6, 1.75), "guide", width=0.7)
    s.label((1.1, 1.82), "$D^2/8r$")
    s.observer(point)
    return Picture(
        s,
        alt="The paths from the ends of an antenna to P are longer than that from its centre.",
    )


def chain() -> Picture:
    """A uniform current as a stack of short dipoles."""
    s = Sketch((-3.3, 3.3), (-1.6, 1.6))
    for x, edges in [(-1.4, [-1.2, 1.2]), (1.2, np.linspace(-1.2, 1.2, 5).tolist())]:
        for i, (low, high) in enumerate(zip(edges[:-1], edges[1:], strict=True)):
            across = x + 0.3 * (i % 2)
            s.stroke((across, low + 0.1), (across, high - 0.1), "magnetic", "->", 2.2)
            for z, sign in [(low, "−"), (high, "+")]:
                s.ax.add_patch(
                    Circle((across, z), 0.115, fc="white", ec=INK["electric"], zorder=3)
                )
                s.label((across, z - 0.01), sign, "electric")
    s.label(ORIGIN, "$=$")
    s.span((-1.9, -1.2), (-1.9, 1.2))
    s.label((-2.1, 0), "$l$")
    s.span((1.95, 0), (1.95, 0.6))
    s.label((2.3, 0.3), "$dz_1$")
    return Picture(
        s,
        alt="One long dipole equals four short ones stacked end to end, whose inner charges "
        "cancel in pairs.",
    )


def elements() -> Picture:
    """A long wire cut into elements, and a point beside it."""
    s, point = Sketch((-1.9, 3.6), (-1.75, 1.75)), np.array([2.6, 0.8])
    s.stroke(-1.6 * UP, 1.6 * UP, "guide", width=0.8)
    for z in np.arange(-1.4, 1.5, 0.4):
        half = 0.05 + 0.13 * np.cos(z / 1.6 * np.pi / 2)
        s.stroke((z - half) * UP, (z + half) * UP, "magnetic", "->", 2)
    s.stroke(-0.6 * UP, point, style="->")
    s.label((1.45, -0.1), r"$\mathbf{R}$")
    s.label((-0.42, -0.6), r"$\mathbf{m}_n$", "magnetic")
    s.span((-0.35, 0.2), (-0.35, 0.6))
    s.label((-0.6, 0.4), r"$\Delta$")
    s.span((0.05, 0.8), point)
    s.label((1.3, 1.0), "$d$")
    s.observer(point)
    return Picture(
        s,
        alt="A wire is a row of short arrows a distance Δ apart. A vector R runs from one of "
        "them to a point P, which is a distance d from the wire.",
    )


def tents() -> Picture:
    """A current that is straight between nodes, the tents that make it, and one's charge."""
    s, nodes = Sketch((-0.5, 6.6), (-1.35, 2.5)), np.arange(7)
    current = np.array([0, 1.1, 1.75, 2.1, 1.8, 1.1, 0])
    for n in nodes[1:-1]:
        s.line(nodes, current * (nodes == n), ink="guide", width=0.8)
    s.fill(nodes, current * (nodes == 2), ink="magnetic")
    s.line(nodes, current, ink="magnetic", width=2.4)
    s.stroke((0, 0), (6, 0), width=3)
    s.stroke((6, 0), (6.5, 0), "guide", "->")
    for n in nodes:
        s.dot((n, 0), radius=0.07)
    s.label((6.45, 0.25), "$s$")
    s.label((4.75, 1.85), "$I(s)$", "magnetic")
    s.label((2, 0.95), "$I_nf_n$", "magnetic")
    s.label((2, -0.3), "$n$")
    for start, sign in [(1, "$-$"), (2, "$+$")]:
        s.fill(
            start + np.array([0.03, 0.97, 0.97, 0.03]),
            [-0.55, -0.55, -0.9, -0.9],
            ink="electric",
        )
        s.label((start + 0.5, -0.74), sign, "electric")
    s.label((2, -1.15), "its charge", "electric")
    s.span((4, -0.3), (5, -0.3))
    s.label((4.5, -0.6), r"$\Delta$")
    return Picture(
        s,
        alt="A wire with seven nodes. Its current is a sum of overlapping triangles, one on each "
        "node. One is shaded, with negative charge under its rise and positive under its fall.",
    )


def plane_waves() -> Picture:
    """A travelling and an evanescent plane wave above the plane z = 0."""
    y, z = np.meshgrid(np.linspace(0, 3, 300), np.linspace(0, 2.4, 240))
    colors = LinearSegmentedColormap.from_list("crests", ["white", INK["electric"]])
    panels = []
    for u, name in [(0.6, "a travelling"), (1.1, "an evanescent")]:
        wave = ripple(u, y, z)
        panel = Panel(("along the plane (λ)", 0, 3), ("height z (λ)", 0, 2.4), equal=True)
        panel.ax.imshow(
            wave.real, colors, vmin=0, vmax=1.2, extent=(0, 3, 0, 2.4), origin="lower"
        )
        panel.ax.set_title(f"crests of {name} wave, u = {u}")
        panels.append(panel)
    return Picture(
        *panels,
        alt="The crests of a travelling wave slant up through the whole picture. Those of an "
        "evanescent wave stand upright, and fade within a wavelength of the plane.",
    )
