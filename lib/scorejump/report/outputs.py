"""Putting numbers, warnings, figures and tables on a chapter's page.

Each call displays an ordinary notebook output, and files a record in that output's metadata. The
executed notebook is thus all that the book needs, and a chapter runs as it is in JupyterLab.
"""

import base64
import io
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from scorejump.report.text import markdown_table

RECORD = "scorejump"


def emit(kind: str, shown: dict[str, str], **record: Any) -> None:
    display({"text/plain": ""} | shown, raw=True, metadata={RECORD: {"kind": kind} | record})


class Outputs:
    """The part of a `Page` that needs no data."""

    def glue(self, **values: str) -> None:
        """Give the Markdown that replaces each `{{ name }}` in the prose."""
        emit("values", {}, values=values)

    def caution(self, text: str) -> None:
        """Show a warning box."""
        emit("caution", {"text/markdown": text}, text=text)

    def figure(self, name: str, figure: Figure, caption: str, alt: str) -> None:
        """Show a figure, which the prose can cite as {numref}`name`."""
        image = io.BytesIO()
        figure.savefig(image, format="png", metadata={"Software": None})
        plt.close(figure)
        shown = {"image/png": base64.b64encode(image.getvalue()).decode()}
        emit("figure", shown, name=name, caption=caption, alt=alt)
        emit("caption", {"text/markdown": caption})

    def table(
        self,
        name: str,
        cells: pd.DataFrame,
        caption: str,
        values: pd.DataFrame | None = None,
        folded: str = "",
    ) -> None:
        """Show a table of Markdown `cells`. `values` are its unrounded figures, for download.

        With `folded`, the page hides the table under a bar of that title.
        """
        body = markdown_table(cells)
        csv = (cells if values is None else values).to_csv()
        shown = {"text/markdown": f"{caption}\n\n{body}"}
        emit("table", shown, name=name, caption=caption, body=body, csv=csv, folded=folded)

    def leave_out(self, tag: str, *, unless: bool) -> bool:
        """Leave the cells with this tag off the page, `unless` what they need is there."""
        if not unless:
            emit("unwanted", {}, tags=[tag])
        return unless
