"""HTML to PDF/A-3u. The renderer can load our fonts and the lab's own fonts and pictures, and nothing else.

WeasyPrint logs what it cannot load and carries on. Here that ends the rendering, so no incomplete document is signed.
"""

import hashlib
import io
import logging
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from fontTools.ttLib import TTFont
from PIL import Image
from weasyprint import CSS, HTML, Attachment
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import FatalURLFetchingError, URLFetcher, URLFetcherResponse

from accounts.errors import Conflict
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


class RenderingFailed(Conflict):
    """A picture, font, stylesheet or attachment could not be loaded."""

    def __init__(self, cause: object) -> None:
        super().__init__(_("The PDF was not made, because a part of it could not be loaded: %s") % cause)


class OwnAssets(URLFetcher):  # type: ignore[misc]
    def __init__(self, look: Json) -> None:
        super().__init__(fail_on_errors=True)
        self.fonts = {f"document:{digest}": _("a font of the lab's") for digest in look["fonts"]}
        self.fonts |= {url: path.name for url, path in FONTS.items()}
        self.pictures = {
            f"document:{look[name]}": name.replace("_", " ") for name in CertificateSettings.IMAGES if look.get(name)
        }

    def fetch(self, url: str, headers: object = None) -> Any:
        if not (name := self.pictures.get(url) or self.fonts.get(url)):
            raise ValueError(f"{url[:80]} is not one of Etalon's assets")
        try:
            content = FONTS[url].read_bytes() if url in FONTS else stored_asset(url.partition(":")[2])
            (_check_picture if url in self.pictures else _check_font)(content)
        except Exception as error:  # the parsers raise whatever they meet
            raise ValueError(f"{name} ({error})") from error
        return URLFetcherResponse(url, content, {"Content-Type": "image/png" if url in self.pictures else "font/ttf"})


def _check_picture(content: bytes) -> None:
    """The renderer tells Pillow to pass over a file that is cut short."""
    Image.open(io.BytesIO(content), formats=["PNG"]).verify()


def _check_font(content: bytes) -> None:
    """Reading a table fails if the file is cut short."""
    font = TTFont(io.BytesIO(content), lazy=True)
    for tag in font.reader.tables:
        font.getTableData(tag)


def stored_asset(sha256: str) -> bytes:
    stored = Document.objects.filter(sha256=sha256).values_list("content", flat=True).first()
    if stored is None or hashlib.sha256(stored).hexdigest() != sha256:
        raise LookupError(_("the stored file %s is missing or damaged") % sha256[:12])
    return bytes(stored)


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
    with _leaving_nothing_out():
        stylesheet = CSS(string=stylesheet_for(look) + style, font_config=fonts, url_fetcher=assets)
        content: bytes = HTML(string=html, url_fetcher=assets).write_pdf(
            stylesheets=[stylesheet], font_config=fonts, pdf_variant="pdf/a-3u", attachments=list(attachments)
        )
    return content


@contextmanager
def _leaving_nothing_out() -> Iterator[None]:
    """WeasyPrint logs an unusable picture, chart or attachment as an error, and an unusable font as a warning."""
    logger, thread = logging.getLogger("weasyprint"), threading.get_ident()
    left_out: list[str] = []

    class Listener(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            is_loss = record.levelno >= logging.ERROR or str(record.msg).startswith("Font-face")
            if is_loss and record.thread == thread:
                left_out.append(record.getMessage())

    logger.addHandler(listener := Listener())
    try:
        yield
    except FatalURLFetchingError as error:  # a BaseException, which callers would not catch
        raise RenderingFailed(error.__cause__ or error) from error
    finally:
        logger.removeHandler(listener)
    if left_out:
        raise RenderingFailed(left_out[0])


def stylesheet_for(look: Json) -> str:
    added = {f'"Lab {index}"': digest for index, digest in enumerate(look["fonts"])}
    faces = [f'@font-face {{ font-family: {name}; src: url("document:{digest}"); }}' for name, digest in added.items()]
    families = ", ".join(['"Etalon Text"', '"Etalon Symbols"', *added])
    own = [f"@page {{ size: {look['paper']}; }}", f"html {{ font-family: {families}; }}"]
    return "\n".join([static_text("pdf.css"), *faces, *own])


@cache
def static_text(name: str) -> str:
    try:
        text = Path(str(finders.find(name))).read_text(encoding="utf-8")
    except (OSError, UnicodeDecodeError):
        text = ""
    if not text.strip():
        raise RenderingFailed(_("the stylesheet %s is missing or damaged") % name)
    return text
