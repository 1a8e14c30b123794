"""What every chart shares: its size, its axes and its legend."""

import math
from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import FuncFormatter, MaxNLocator

from hazen_utils.plots.figure import DescribedFigure
from hazen_utils.plots.style import CHART, FAMILY, GREY, INK, LINE_HEIGHT, PLAIN
from hazen_utils.plots.text import font_properties, text_width, wrap
from hazen_utils.plots.wording import amount

WIDTH, HEIGHT = 5.4, 3.2  # inches, without the legend
LEGEND_WIDTH = 72 * WIDTH - 20  # points
SWATCH_WIDTH = 52  # with the gaps on either side


class Chart:
    def __init__(self, xlabel: str, ylabel: str, whole_x: bool = False) -> None:
        self._figure = DescribedFigure.blank()
        self._figure.set_size_inches(WIDTH, HEIGHT)
        self._figure.text_size = CHART.size
        self.axes: Axes = self._figure.add_subplot(facecolor="white")
        self.axes.spines[["top", "right"]].set_visible(False)
        self.axes.spines[["bottom", "left"]].set_color(GREY)
        self.axes.tick_params(color=GREY, labelcolor=INK, labelsize=10, labelfontfamily=FAMILY)
        self.axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=whole_x))
        for axis, title, room in (self.axes.xaxis, xlabel, 280), (self.axes.yaxis, ylabel, 185):
            axis.set_major_formatter(FuncFormatter(lambda value, _: amount(value, digits=9)))
            axis.set_label_text(
                "\n".join(wrap(title, CHART, room)),
                fontproperties=font_properties(CHART),
                color=INK,
                parse_math=False,
            )

    def name_positions(self, names: Sequence[object]) -> None:
        """Write names under x = 0, 1, 2 and so on, leaving some out if there are over six."""
        positions = range(0, len(names), math.ceil(len(names) / 6))
        room = 270 / len(positions)
        wrapped = [wrap(names[x], PLAIN, room, longest_word=room) for x in positions]
        self.axes.set_xticks(positions, ["\n".join(lines) for lines in wrapped], parse_math=False)
        self._grow((max(map(len, wrapped)) - 1) * LINE_HEIGHT / 72)

    def finish(self, description: str, key: Sequence[tuple[Artist, object]]) -> DescribedFigure:
        """Add a legend above the axes, where it can hide nothing, and fix the layout."""
        if key:
            names = [wrap(name, CHART, LEGEND_WIDTH - SWATCH_WIDTH) for _, name in key]
            widest = max((text_width(line, CHART) for name in names for line in name), default=0)
            columns = max(1, int(LEGEND_WIDTH // (widest + SWATCH_WIDTH)))
            legend = self._figure.legend(
                [artist for artist, _ in key],
                [" "] * len(key),  # named below: older matplotlib drops names that start with _
                loc="outside upper center",
                ncols=columns,
                prop=font_properties(CHART),
                labelcolor=INK,
                frameon=False,
                handlelength=2.4,
                handleheight=1.1,
                handletextpad=0.5,
                columnspacing=1.4,
                labelspacing=0.3,
            )
            for text, name in zip(legend.get_texts(), names, strict=True):
                text.set(text="\n".join(name), parse_math=False)
            self._grow(legend.get_window_extent().height / self._figure.dpi)
        # Laid out once, so that every save gives the same picture.
        ConstrainedLayoutEngine(w_pad=0.08, h_pad=0.06).execute(self._figure)
        self._figure.description = description
        return self._figure

    def _grow(self, inches: float) -> None:
        self._figure.set_figheight(self._figure.get_figheight() + inches)
