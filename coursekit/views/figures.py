"""Still figures. They never pass through pyplot, so nothing piles up when a cell is rerun."""

import inspect
import io
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from coursekit.views.picture import Picture, anyone_sees
from coursekit.views.style import course_style

WIDE = (7.6, 3.4)  # Inches; at 100 pixels each this fits a laptop's notebook panel.


class View:
    """A drawing function with its alt text. It passes for the function, less its first argument."""

    def __init__(self, draw: Callable[..., Any], alt: str, size: tuple[float, float]) -> None:
        self.__name__, self.__doc__, self.__module__ = draw.__name__, draw.__doc__, draw.__module__
        signature = inspect.signature(draw)
        self.__signature__ = inspect.Signature(list(signature.parameters.values())[1:])
        self.draw, self.alt, self.size = draw, alt, size
        self.width = round(100 * size[0])

    def new_figure(self, dpi: int) -> tuple[Figure, FigureCanvasAgg]:
        fig = Figure(figsize=self.size, dpi=dpi, layout="constrained")
        return fig, FigureCanvasAgg(fig)


class StillFigure(View):
    def __call__(self, *args: Any, **keywords: Any) -> None:
        if anyone_sees():
            self.picture(*args, **keywords).show()
        else:
            self.draw(Figure(), *args, **keywords)

    def picture(self, *args: Any, **keywords: Any) -> Picture:
        with course_style():
            fig, canvas = self.new_figure(dpi=140)
            alt = self.draw(fig, *args, **keywords) or self.alt
            canvas.draw()
        return Picture(compact_png(canvas), alt, self.width)


def figure(alt: str, size: tuple[float, float] = WIDE) -> Callable[[Callable], StillFigure]:
    """Turn `draw(fig, ...)` into a function that shows the figure. It may return the alt text."""
    return lambda draw: StillFigure(draw, alt, size)


def compact_png(canvas: FigureCanvasAgg) -> bytes:
    """A 256-colour PNG: a third of the size, for pictures that are stored in notebooks."""
    file = io.BytesIO()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image.quantize(256, Image.Quantize.MAXCOVERAGE).save(file, "png")
    return file.getvalue()
