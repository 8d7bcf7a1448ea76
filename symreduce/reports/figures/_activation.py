"""Draw an activation graph: constraints as rows, edges routed through the space between the nodes."""

import os
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from symreduce._core import InputError, LimitError, counted, whole_number
from symreduce.breaks import display_names
from symreduce.confluence import Explanation, activation_chains, activation_of
from symreduce.reduction import Place
from symreduce.reports.figures._style import image_format, plain, save_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from networkx import DiGraph

Edge = tuple[Place, Place]
Point = tuple[float, float]

MAX_ROWS, MAX_EDGES = 60, 40
# Lengths are in points, the unit of the font sizes.
_FONT, _HEIGHT, _TRACK, _MARGIN, _LEGEND_WIDTH = 9.0, 17.0, 6.5, 34.0, 400.0
_MAX_NAME, _MAX_SIDE, _SPARE_COLUMNS = 16, 100, 8
_FAINT = "#9A9A9A"


class _Look(NamedTuple):
    relation: str
    face: str
    edge: str
    rounding: float
    line: str
    width: float
    legend: str


# Outline and relation sign tell the states apart in black and white.
_LOOKS = {
    "green": _Look("=", "#BFE6D5", "#00684B", _HEIGHT / 2, "solid", 1.0, "green: active, equal"),
    "amber": _Look("≤", "#FFE9B8", "#9A6A00", 0.0, "solid", 1.0, "amber: active"),
    "red": _Look("≤", "white", "#C23B22", 0.0, "dashed", 0.8, "red: inactive"),
    "goal": _Look("≤", "#1F3552", "#1F3552", 3.0, "solid", 1.4, "goal"),
}


def draw_activation_graph(
    graph: "DiGraph | Explanation",
    path: str | os.PathLike[str] | None = None,
    *,
    chain: "DiGraph | None" = None,
    max_rows: int = MAX_ROWS,
    max_edges: int = MAX_EDGES,
) -> "Figure":
    """Draw an activation graph with one chain in black. Rows and columns are numbered from 1.

    Parameters
    ----------
    graph : networkx.DiGraph or Explanation
        From `activation_graph` or `explain`.
    path : path, optional
        Also save the figure, as PNG, SVG or PDF according to the suffix.
    chain : networkx.DiGraph, optional
        One of `activation_chains`. By default the explanation's, or else the first.
    max_rows : int
        Past this many constraints, those that the chain does not use and that are least active are left out.
    max_edges : int
        Past this many edges between rows, only those of the chain are drawn. The caption says what is left out.

    Returns
    -------
    matplotlib.figure.Figure

    Raises
    ------
    InputError
        If `graph` is not an activation graph, or the suffix is unknown.
    LimitError
        If the picture would need more than 100 columns, or the chain more than 100 rows.

    Examples
    --------
    >>> from symreduce import explain
    >>> figure = draw_activation_graph(explain("A <= B\\nB <= C\\nA <= C", 2, 0))
    """
    from matplotlib.figure import Figure

    if path is not None:
        image_format(path)
    if isinstance(graph, Explanation):
        graph, chain = graph.graph, graph.chain if chain is None else chain
    activation_of(graph)
    if chain is None:
        chain = next(activation_chains(graph), None)
    elif activation_of(chain).goal != graph.graph["goal"] or chain.graph["constraints"] != graph.graph["constraints"]:
        raise InputError("the chain belongs to another graph")
    layout = _EdgeTracks(
        graph, chain, whole_number("max_rows", max_rows, least=1), whole_number("max_edges", max_edges)
    )
    notes = layout.omissions()
    width, height = max(layout.width, _LEGEND_WIDTH), layout.height + 46 + 12 * len(notes)
    figure = Figure(figsize=(width / 72, height / 72))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
    axes.set_axis_off()
    _draw_grid(axes, layout)
    for edge in sorted(layout.edges, key=lambda edge: edge in layout.strong):
        _draw_edge(axes, layout.route(edge), strong=edge in layout.strong)
    _draw_legend(axes, layout.height + 10, notes)
    if path is not None:
        save_figure(figure, path)
    return figure


class _EdgeTracks:
    """Each target has a vertical track left of its column, and each edge a horizontal one next to its source's row."""

    def __init__(self, graph: "DiGraph", chain: "DiGraph | None", max_rows: int, max_edges: int) -> None:
        self.graph, self.goal = graph, graph.graph["goal"]
        self.strong: set[Edge] = set() if chain is None else set(chain.edges)
        self.names = [_shortened(name) for name in display_names(graph.graph["constraints"].variables).names]
        self.rows = self._choose_rows(max_rows)
        self._row = {index: row for row, index in enumerate(self.rows)}
        shown = [node for node in graph if node[0] in self._row]
        busy = max(node[1] for node in shown if graph.nodes[node]["state"] != "red") + 1
        self.columns = min(max(node[1] for node in shown) + 1, max(busy + 1, _SPARE_COLUMNS))
        if max(self.columns, len({head[0] for edge in self.strong for head in edge})) > _MAX_SIDE:
            raise LimitError(f"the picture would have more than {_MAX_SIDE} rows or columns. Use the text or the JSON")
        self.nodes = [node for node in shown if node[1] < self.columns]
        edges = self.strong | {(tail, head) for tail, head in graph.edges if {tail[0], head[0]} <= self._row.keys()}
        crossing = {edge for edge in edges if not _is_straight(edge)}
        self.edges = sorted(edges - (crossing - self.strong) if len(crossing) > max_edges else edges)
        self._hides_edges = len(self.edges) < len(edges)

        self._tracks: dict[int, dict[Place, int]] = defaultdict(dict)
        self._lanes: dict[int, dict[Place, int]] = defaultdict(dict)
        for edge in self.edges:
            if not _is_straight(edge):
                for slots in (self._tracks[edge[1][1]], self._lanes[self._lane(edge)]):
                    slots.setdefault(edge[1], len(slots))
        longest = max(sum(len(self.names[point]) for point in graph.nodes[node]["pair"]) for node in self.nodes)
        self.node_width = 32 + 0.72 * _FONT * longest
        self.left, self.width = _stacked(self.columns, self.node_width, self._tracks, _MARGIN, 16.0)
        self.top, self.height = _stacked(len(self.rows), _HEIGHT, self._lanes, 36.0, 6.0)
        self.width += _MARGIN
        self.height += _TRACK * len(self._lanes[len(self.rows)]) + 8

    def corner(self, node: Place) -> Point:
        return self.left[node[1]], self.top[self._row[node[0]]]

    def route(self, edge: Edge) -> list[Point]:
        (tail_x, tail_y), (head_x, head_y) = map(self.corner, edge)
        if _is_straight(edge):
            return [(tail_x + self.node_width, tail_y + _HEIGHT / 2), (head_x, head_y + _HEIGHT / 2)]
        lane, head = self._lane(edge), edge[1]
        slot = self._lanes[lane][head]
        leaves_down = lane > self._row[edge[0][0]]
        y = (self.top[lane - 1] + _HEIGHT if lane else 36.0) + 3 + _TRACK * (slot + 0.5)
        x = head_x - 14 - _TRACK * self._tracks[head[1]][head]
        start = tail_x + 9 + (self.node_width - 18) * (slot + 0.5) / len(self._lanes[lane])
        # The middle of the side belongs to the arrow from the pair before, which the goal does not have.
        arrival = head_y + _HEIGHT / 2 + (0 if head == self.goal else 5 if y > head_y else -5)
        end = head_x + 1.5 * (self.graph.nodes[head]["state"] == "green")
        return [(start, tail_y + _HEIGHT * leaves_down), (start, y), (x, y), (x, arrival), (end, arrival)]

    def omissions(self) -> list[str]:
        rows = len(self.graph.graph["constraints"]) - len(self.rows)
        which = ", outside the chain" * bool(self.strong)
        notes = [f"Not drawn: {counted(rows, 'more constraint')}{which}."] * bool(rows)
        if self._hides_edges:
            return [*notes, f"Not drawn: the edges between rows{which}."]
        return notes + ["The search for edges ran out of time; some are missing."] * (not self.graph.graph["complete"])

    def _lane(self, edge: Edge) -> int:
        """Lane k runs above row k. An edge leaves its source on the side of its target."""
        tail, head = self._row[edge[0][0]], self._row[edge[1][0]]
        return tail if head < tail else tail + 1

    def _choose_rows(self, limit: int) -> list[int]:
        activity: dict[int, int] = defaultdict(int)
        for (index, _), state in self.graph.nodes(data="state"):
            activity[index] += state != "red"
        needed = {self.goal[0]} | {node[0] for edge in self.strong for node in edge}
        ranked = sorted(activity, key=lambda index: (index not in needed, -activity[index]))
        return sorted(ranked[: max(limit, len(needed))], key=lambda index: (index != self.goal[0], index))


def _is_straight(edge: Edge) -> bool:
    return edge[1] == (edge[0][0], edge[0][1] + 1)


def _shortened(name: str) -> str:
    return name if len(name) <= _MAX_NAME else f"{name[: _MAX_NAME // 2]}…{name[1 - _MAX_NAME // 2 :]}"


def _stacked(
    count: int, size: float, tracks: dict[int, dict[Place, int]], start: float, gap: float
) -> tuple[list[float], float]:
    """Where each of `count` cells starts, with room for its tracks before it, and where the last ends."""
    starts = []
    for index in range(count):
        starts.append(start + gap + _TRACK * len(tracks[index]))
        start = starts[-1] + size
    return starts, start


def _draw_grid(axes: "Axes", layout: _EdgeTracks) -> None:
    facts = layout.graph.graph
    row, column = layout.goal
    outcome = f"can go by Rule {facts['rule']}".replace("'", "′") if facts["removable"] else "cannot go"
    axes.text(8, 12, f"Pair {column + 1} of constraint {row + 1} {outcome}", size=_FONT + 1, weight="bold", va="center")
    label: dict[str, Any] = {"size": _FONT - 1, "color": "#444444", "va": "center"}
    for number, x in enumerate(layout.left, 1):
        axes.text(x + layout.node_width / 2, 31, str(number), ha="center", **label)
    for index, y in zip(layout.rows, layout.top, strict=True):
        axes.text(_MARGIN + 4, y + _HEIGHT / 2, f"({index + 1})", ha="right", **label)
        if (index, layout.columns) in layout.graph:
            more = len(facts["constraints"][index]) - layout.columns
            axes.text(layout.left[-1] + layout.node_width + 5, y + _HEIGHT / 2, f"+{more}", **label)
    for node in layout.nodes:
        state, (left, right) = (layout.graph.nodes[node][key] for key in ("state", "pair"))
        text = f"{layout.names[left]} {_LOOKS[state].relation} {layout.names[right]}"
        _draw_node(axes, layout.corner(node), layout.node_width, state, text)


def _draw_node(axes: "Axes", corner: Point, width: float, state: str, text: str) -> None:
    from matplotlib.patches import FancyBboxPatch

    look = _LOOKS[state]
    shape = f"round,pad=0,rounding_size={look.rounding}" if look.rounding else "square,pad=0"
    style: dict[str, Any] = {"fc": look.face, "ec": look.edge, "ls": look.line, "lw": look.width, "zorder": 3}
    axes.add_artist(FancyBboxPatch(corner, width, _HEIGHT, boxstyle=shape, **style))
    colour = {"goal": "white", "red": "#666666"}.get(state, "black")
    centre = corner[0] + width / 2, corner[1] + _HEIGHT / 2 + 0.7
    weight = "bold" if state == "goal" else "normal"
    axes.text(*centre, plain(text), size=_FONT, color=colour, weight=weight, ha="center", va="center", zorder=4)


def _draw_edge(axes: "Axes", points: Sequence[Point], *, strong: bool) -> None:
    """Every edge arrives from the left. A dot marks where it joins its target's track, unlike a mere crossing."""
    from matplotlib.lines import Line2D
    from matplotlib.patches import Polygon

    colour, width, size, layer = ("black", 1.5, 5.5, 2) if strong else (_FAINT, 0.7, 4.0, 1)
    x, y = points[-1]
    xs, ys = zip(*points[:-1], (x - size + 0.5, y), strict=True)
    dots: dict[str, Any] = {"marker": "o", "markevery": [2], "ms": 2.2 * width, "mew": 0} if len(points) > 2 else {}
    axes.add_artist(Line2D(xs, ys, color=colour, lw=width, zorder=layer, solid_capstyle="butt", **dots))
    head = [(x, y), (x - size, y - size / 2), (x - size, y + size / 2)]
    axes.add_artist(Polygon(head, fc=colour, lw=0, zorder=layer))


def _draw_legend(axes: "Axes", top: float, notes: Sequence[str]) -> None:
    text: dict[str, Any] = {"size": _FONT - 1.5, "va": "center", "color": "#222222"}
    middle = top + _HEIGHT / 2
    for x, state in zip((8, 130, 228, 322), _LOOKS, strict=True):
        _draw_node(axes, (x, top), 28, state, _LOOKS[state].relation)
        axes.text(x + 33, middle, _LOOKS[state].legend, **text)
    for x, strong, meaning in ((8, True, "one activation chain"), (130, False, "other edges")):
        _draw_edge(axes, [(x, middle + 19), (x + 28, middle + 19)], strong=strong)
        axes.text(x + 33, middle + 19, meaning, **text)
    for number, note in enumerate(notes):
        axes.text(8, middle + 32 + 12 * number, note, **text)
