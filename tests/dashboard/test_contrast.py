"""WCAG AA over the colours of the theme: 4.5 to 1 for text, and 3 to 1 for what a plot draws."""

import math
import re
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

import assets
from dashboard import theme
from dashboard.figures import experiments, plan, series, timeline
from moo.methods import FRONT_METHODS

SHEET = (Path(assets.__file__).parent / "base.css").read_text()
_LIGHT, _DARK = (
    dict(re.findall(r"--([\w-]+): (#\w+);", block))
    for block in re.findall(r"^:root.*?}", SHEET, re.MULTILINE | re.DOTALL)
)
SCHEMES = {"light": _LIGHT | {"land": theme.LAND, "sea": theme.SEA}, "dark": _LIGHT | _DARK}


TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
SIGHTS = {  # as Machado, Oliveira and Fernandes (2009) simulate them
    "usual": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
}


def linear(colour):
    digits = colour[1:] if len(colour) == 7 else "".join(2 * digit for digit in colour[1:])
    shares = np.array(list(bytes.fromhex(digits))) / 255
    return np.where(shares <= 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4)


def contrast(*colours):
    dark, light = sorted(TO_XYZ[1] @ linear(colour) for colour in colours)
    return (light + 0.05) / (dark + 0.05)


def faint(colours, grounds, least):
    return [(c, g) for c in colours for g in grounds if contrast(c, g) < least]


def test_the_ratio_is_that_of_the_standard():
    assert contrast("#000", "#ffffff") == pytest.approx(21)
    assert contrast("#767676", "#fff") == pytest.approx(4.54, abs=0.005)


@pytest.mark.parametrize("sight", SIGHTS.values(), ids=SIGHTS)
def test_the_front_methods_differ_to_the_colour_blind_too(sight):
    def lab(method):
        seen = (sight @ linear(theme.method_look(method).colour)).clip(0, 1)
        x, y, z = np.cbrt(TO_XYZ @ seen / TO_XYZ.sum(axis=1))
        return 116 * y, 500 * (x - y), 200 * (y - z)

    assert min(math.dist(*pair) for pair in combinations(map(lab, FRONT_METHODS), 2)) > 15


def test_plots_and_pages_share_their_neutrals():
    assert [_LIGHT[name] for name in ("ink", "muted")] == [theme.INK, theme.MUTED]


@pytest.mark.parametrize("scheme", SCHEMES.values(), ids=SCHEMES)
def test_text_and_the_edges_of_inputs_stand_out(scheme):
    grounds = [scheme[name] for name in ("paper", "ground", "accent-wash", "land")]
    assert faint([scheme[name] for name in ("ink", "muted", "accent")], grounds, 4.5) == []
    assert faint([scheme["muted"]], [scheme["sea"]], 4.5) == []
    assert faint([scheme["edge"]], [scheme["paper"]], 3) == []


@pytest.mark.parametrize("scheme", SCHEMES.values(), ids=SCHEMES)
def test_lines_marks_and_bars_stand_out(scheme):
    colours = {
        *(look.colour for look in (*theme._METHODS.values(), *experiments._IMPORTED)),
        *(*theme._MODELS.values(), *theme._ROUTES, theme.ACCENT, theme.WARNING),
        *(cause.colour for cause in plan.CAUSES.values()),
        *(phase[-1] for phase in timeline.PHASES),
        *series._COLOURS,
    }
    repainted = {theme.INK, theme.MUTED}
    assert faint(colours - repainted, [scheme["paper"], scheme["land"]], 3) == []
