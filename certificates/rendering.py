"""HTML to PDF. The renderer can load our own stylesheet and fonts, and nothing else."""

from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

# Both families come with matplotlib, and cover Latin, Greek and Cyrillic.
_FONT_FILES = ("STIXGeneral", "STIXGeneralBol", "STIXGeneralItalic", "STIXGeneralBolIta", "DejaVuSans")
FONTS = {f"font:{name}": Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf") for name in _FONT_FILES}


class _OwnAssets(URLFetcher):  # type: ignore[misc]
    def fetch(self, url: str, headers: object = None) -> Any:
        if url not in FONTS:
            raise ValueError(f"{url[:80]} is not one of Etalon's assets")
        return URLFetcherResponse(url, FONTS[url].read_bytes(), {"Content-Type": "font/ttf"})


def render_pdf(template_name: str, context: dict[str, Any]) -> bytes:
    """The template should extend pdf/base.html. Never call this inside a transaction: it takes a while."""
    fonts = FontConfiguration()
    stylesheet = CSS(string=_stylesheet(), font_config=fonts, url_fetcher=_OwnAssets())
    html = HTML(string=render_to_string(template_name, context), url_fetcher=_OwnAssets())
    content: bytes = html.write_pdf(stylesheets=[stylesheet], font_config=fonts)
    return content


@cache
def _stylesheet() -> str:
    return Path(str(finders.find("pdf.css"))).read_text(encoding="utf-8")
