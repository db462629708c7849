"""HTML to PDF/A-3u. The renderer can load our fonts and the lab's own fonts and pictures, and nothing else."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from weasyprint import CSS, HTML, Attachment
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from audit.models import Document
from calibration.evaluation.setting import Json
from certificates import preferences
from certificates.models import CertificateSettings
from certificates.templatetags.typesetting import figures_with

# Both families come with matplotlib, and cover Latin, Greek and Cyrillic.
_FONT_FILES = ("STIXGeneral", "STIXGeneralBol", "STIXGeneralItalic", "STIXGeneralBolIta", "DejaVuSans")
FONTS = {f"font:{name}": Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf") for name in _FONT_FILES}
_FAMILIES = "Etalon Text, Etalon Symbols"
# For a report that can be made without a lab, or a database.
PLAIN_LOOK: Json = {"paper": "A4", "fonts": []}


class OwnAssets(URLFetcher):  # type: ignore[misc]
    def __init__(self, look: Json) -> None:
        super().__init__()
        self.documents = {f"document:{digest}": "font/ttf" for digest in look["fonts"]}
        self.documents |= {
            f"document:{look[name]}": "image/png" for name in CertificateSettings.IMAGES if look.get(name)
        }

    def fetch(self, url: str, headers: object = None) -> Any:
        if url in FONTS:
            return URLFetcherResponse(url, FONTS[url].read_bytes(), {"Content-Type": "font/ttf"})
        if url not in self.documents:
            raise ValueError(f"{url[:80]} is not one of Etalon's assets")
        return URLFetcherResponse(url, stored_asset(url.partition(":")[2]), {"Content-Type": self.documents[url]})


def stored_asset(sha256: str) -> bytes:
    return bytes(Document.objects.filter(sha256=sha256).values_list("content", flat=True)[0])


def render_pdf(template_name: str, context: dict[str, Any], look: Json | None = None) -> bytes:
    """The template should extend pdf/base.html. Never call this inside a transaction: it takes a while.

    Paper and fonts are those of `look`, or else the lab's present ones.
    """
    return pdf_from(render_html(template_name, context), look or preferences.look())


def render_html(template_name: str, context: dict[str, Any], decimal_mark: str = ".") -> str:
    with figures_with(decimal_mark):
        html = render_to_string(template_name, context)
    # The renderer's SVG inherits no font from the page, and would take one of the machine's.
    return html.replace(' class="chart" ', f' class="chart" font-family="{_FAMILIES}" ')


def pdf_from(html: str, look: Json, attachments: Sequence[Attachment] = (), *, style: str = "") -> bytes:
    fonts, assets = FontConfiguration(), OwnAssets(look)
    stylesheet = CSS(string=stylesheet_for(look) + style, font_config=fonts, url_fetcher=assets)
    content: bytes = HTML(string=html, url_fetcher=assets).write_pdf(
        stylesheets=[stylesheet], font_config=fonts, pdf_variant="pdf/a-3u", attachments=list(attachments)
    )
    return content


def stylesheet_for(look: Json) -> str:
    added = {f'"Lab {index}"': digest for index, digest in enumerate(look["fonts"])}
    faces = [f'@font-face {{ font-family: {name}; src: url("document:{digest}"); }}' for name, digest in added.items()]
    families = ", ".join(['"Etalon Text"', '"Etalon Symbols"', *added])
    own = [f"@page {{ size: {look['paper']}; }}", f"html {{ font-family: {families}; }}"]
    return "\n".join([static_text("pdf.css"), *faces, *own])


@cache
def static_text(name: str) -> str:
    return Path(str(finders.find(name))).read_text(encoding="utf-8")
