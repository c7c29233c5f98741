"""The colours and type of components and plots alike.

Figures are always built in the light neutrals below, which is how they are exported. In
the dark scheme, assets/plots.css repaints those neutrals, so no callback needs to know it.
"""

from typing import Any, NamedTuple

FONT = "Inter, system-ui, -apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif"

INK = "#1c2530"
MUTED = "#66717e"
GRID = "#e8ebef"
PAPER = "#ffffff"
SEA = "#e2edf5"
LAND = "#f8f8f4"
COAST = "#c3ced6"
FADED = "#b4bcc6"
"""For what stays in view while something else is singled out."""

ACCENT = "#099268"
WARNING = "#d55e00"


class Look(NamedTuple):
    colour: str
    symbol: str


# Okabe and Ito's colours first, then mostly Paul Tol's.
# The symbol tells them apart without colour.
_METHODS = {
    "envelope": Look("#009e73", "circle"),
    "wm": Look("#e69f00", "square"),
    "wmn": Look("#56b4e9", "diamond"),
    "ecm": Look("#0072b2", "triangle-up"),
    "hm": Look("#d55e00", "triangle-down"),
    "nsga2": Look("#cc79a7", "cross"),
    "moead": Look("#999933", "x"),
    "sms-emoa": Look("#aa4499", "pentagon"),
    "decomposition": Look("#44aa99", "star"),
    "alns": Look("#117733", "circle"),
    "hea": Look("#7b68d9", "square"),
    "milp": Look("#a6761d", "diamond"),
    "clrsoa": Look("#cc6677", "star-triangle-up"),
    "ils": Look("#6699cc", "hourglass"),
    "exact": Look(INK, "circle"),
}

_MODELS = {
    "instantaneous": "#56b4e9",
    "elemental": "#0072b2",
    "running-speed": "#aa4499",
    "cmem": "#009e73",
    "meet": "#e69f00",
    "copert": "#d55e00",
}

_ROUTES = (
    *("#0072b2", "#d55e00", "#009e73", "#aa4499", "#e69f00"),
    *("#56b4e9", "#cc6677", "#7b68d9", "#999933", "#44aa99"),
)


def method_look(method: str) -> Look:
    return _METHODS.get(method, Look(MUTED, "hexagon"))


def model_colour(fuel_model: str) -> str:
    return _MODELS[fuel_model]


def route_colour(index: int) -> str:
    return _ROUTES[index % len(_ROUTES)]


def css_colour(colour: str) -> str:
    """A figure's colour for use in a component, where ink must follow the scheme."""
    return "var(--ink)" if colour == INK else colour


MANTINE: Any = {
    "fontFamily": FONT,
    "headings": {"fontFamily": FONT, "fontWeight": "650"},
    "primaryColor": "teal",
    "primaryShade": {"light": 9, "dark": 8},
    "defaultRadius": "md",
    "cursorType": "pointer",
    "respectReducedMotion": True,
    "colors": {
        "dark": [
            *("#dfe5ec", "#b8c1cc", "#93a0ae", "#66717e", "#343e4a"),
            *("#2a333e", "#212932", "#181e26", "#11161c", "#0c1015"),
        ]
    },
    "components": {"Badge": {"defaultProps": {"variant": "light", "tt": "none", "fw": 550}}},
}
