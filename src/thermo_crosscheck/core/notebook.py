"""Results as HTML, for ``_repr_html_``. All text is escaped here, since much of it is the user's."""

from collections.abc import Callable, Iterable
from html import escape
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

_MOST_ROWS = 60


def _four_digits(value: float) -> str:
    return f"{value:.4g}"


def heading(text: str) -> str:
    return f"<p><strong>{escape(text)}</strong></p>"


def paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>"


def bullets(lines: Iterable[str]) -> str:
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    return f"<ul>{items}</ul>" if items else ""


def table(frame: "pd.DataFrame", number: Callable[[float], str] = _four_digits, index: bool = True) -> str:
    import pandas as pd

    with pd.option_context("display.max_colwidth", None):
        html = frame.to_html(border=0, na_rep="", float_format=number, index=index, max_rows=_MOST_ROWS)
    return f'<div style="overflow-x: auto">{html}</div>'


def block(*parts: str) -> str:
    """Join what the other functions here return."""
    return f'<div class="thermo-crosscheck">{"".join(parts)}</div>'
