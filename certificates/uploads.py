"""Checks the pictures and fonts that a lab gives for its certificates, before the renderer ever sees them."""

import io

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from fontTools.ttLib import TTFont
from PIL import Image, ImageOps

MOST_IMAGE_BYTES = 5_000_000
MOST_PIXELS = 25_000_000
MOST_FONT_BYTES = 30_000_000
_KEPT_PIXELS = (1200, 600)
# OpenType's OS/2 fsType: no embedding, no subsetting, bitmaps only.
_NOT_EMBEDDABLE = 0x0002 | 0x0100 | 0x0200


def plain_png(content: bytes, field: str) -> bytes:
    """Drawn afresh in RGB on white, which PDF/A can always hold, and without what else the file carried."""
    if len(content) > MOST_IMAGE_BYTES:
        raise ValidationError({field: _("A picture can have at most 5 MB.")})
    try:
        # The renderer tells Pillow to pass over a file that is cut short.
        Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]).verify()
        with Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as opened:
            if opened.width * opened.height > MOST_PIXELS:
                raise ValidationError({field: _("This picture is too large. 1200 pixels across are enough.")})
            picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise ValidationError({field: _("This is not a PNG or JPEG picture. Save it as one of those.")}) from None
    picture.thumbnail(_KEPT_PIXELS)
    paper, file = Image.new("RGB", picture.size, "white"), io.BytesIO()
    paper.paste(picture, mask=picture)
    paper.save(file, "PNG")
    return file.getvalue()


def font_name(content: bytes, field: str) -> str:
    if len(content) > MOST_FONT_BYTES:
        raise ValidationError({field: _("A font can have at most 30 MB.")})
    try:
        font = TTFont(io.BytesIO(content))
        name, characters = font["name"].getBestFullName(), font.getBestCmap()
        outlines = font["glyf"] if "glyf" in font else font["CFF "]
        usable = bool(characters and outlines and font["hmtx"] and not font.flavor)
        licence = font["OS/2"].fsType if "OS/2" in font else 0
    except Exception:  # fontTools raises whatever its parser meets
        usable = False
    if not usable:
        raise ValidationError({field: _("This is not a single TrueType or OpenType font (.ttf or .otf).")})
    if licence & _NOT_EMBEDDABLE:
        raise ValidationError({field: _("This font's licence does not allow it inside a PDF. Choose another.")})
    return "".join(character for character in str(name or _("Font")) if character.isprintable())[:100]
