"""The colours and type of components and plots alike.

Figures are always built in the light neutrals below, which is how they are exported. In
the dark scheme, assets/plots.css repaints those neutrals, so no callback needs to know it.
"""

from typing import Any, NamedTuple

FONT = "Inter, system-ui, -apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif"

INK = "#1c2530"
MUTED = "#5d6875"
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


# Each has a contrast of 3 to 1 on the paper and the land of both schemes. The front methods start
# from Okabe and Ito's hues, and are moved apart for red-green blindness within that narrow band of
# lightness. The symbol tells them apart without colour.
_METHODS = {
    "envelope": Look("#009e73", "circle"),
    "wm": Look("#d77700", "square"),
    "wmn": Look("#0099d6", "diamond"),
    "ecm": Look("#1c72e0", "triangle-up"),
    "hm": Look("#d53928", "triangle-down"),
    "nsga2": Look("#b081a5", "cross"),
    "moead": Look("#8a934f", "x"),
    "sms-emoa": Look("#b844a8", "pentagon"),
    "decomposition": Look("#3f9e8f", "star"),
    "alns": Look("#138439", "circle"),
    "hea": Look("#7b68d9", "square"),
    "milp": Look("#a6761d", "diamond"),
    "clrsoa": Look("#cc6677", "star-triangle-up"),
    "ils": Look("#5e93c9", "hourglass"),
    "exact": Look(INK, "circle"),
}

_MODELS = {
    "instantaneous": "#7d8794",
    "elemental": "#0078bb",
    "running-speed": "#b448a2",
    "cmem": "#009e73",
    "meet": "#bf8400",
    "copert": "#d55e00",
}

_ROUTES = (
    *("#0078bb", "#d55e00", "#009e73", "#b448a2", "#bf8400"),
    *("#7b68d9", "#cc6677", "#1d97dc", "#939331", "#3f9e8f"),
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
    "primaryShade": 9,
    "defaultRadius": "md",
    "cursorType": "pointer",
    "respectReducedMotion": True,
    "colors": {
        "dark": [
            *("#dfe5ec", "#b8c1cc", "#93a0ae", "#66717e", "#343e4a"),
            *("#2a333e", "#212932", "#181e26", "#11161c", "#0c1015"),
        ]
    },
    "components": {
        "Badge": {"defaultProps": {"variant": "light", "tt": "none", "fw": 550}},
        "Menu": {"defaultProps": {"withInitialFocusPlaceholder": False, "withinPortal": False}},
        "ModalHeader": {"defaultProps": {"role": "none"}},
        "CloseButton": {"defaultProps": {"aria-label": "Close"}},
    },
}
