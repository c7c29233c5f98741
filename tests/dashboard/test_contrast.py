"""WCAG AA over the colours of the theme: 4.5 to 1 for text, and 3 to 1 for what a plot draws."""

import re
from pathlib import Path

import pytest

import assets
from dashboard import theme
from dashboard.figures import experiments, plan, series, timeline

SHEET = (Path(assets.__file__).parent / "base.css").read_text()
_LIGHT, _DARK = (
    dict(re.findall(r"--([\w-]+): (#\w+);", block))
    for block in re.findall(r"^:root.*?}", SHEET, re.MULTILINE | re.DOTALL)
)
SCHEMES = {"light": _LIGHT | {"land": theme.LAND, "sea": theme.SEA}, "dark": _LIGHT | _DARK}


def contrast(*colours):
    def luminance(colour):
        digits = colour[1:] if len(colour) == 7 else "".join(2 * digit for digit in colour[1:])
        shares = [channel / 255 for channel in bytes.fromhex(digits)]
        r, g, b = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in shares)
        return 0.2126 * r + 0.7152 * g + 0.0722 * b

    dark, light = sorted(map(luminance, colours))
    return (light + 0.05) / (dark + 0.05)


def faint(colours, grounds, least):
    return [(c, g) for c in colours for g in grounds if contrast(c, g) < least]


def test_the_ratio_is_that_of_the_standard():
    assert contrast("#000", "#ffffff") == pytest.approx(21)
    assert contrast("#767676", "#fff") == pytest.approx(4.54, abs=0.005)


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
