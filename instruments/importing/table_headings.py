"""Where a certificate's table has its headings, and what each says: a kind of figure, a phase, a unit, a k."""

import re
from dataclasses import dataclass

from sheets import Cell, Table
from sheets.readings.figures import figure_of, tidy
from sheets.readings.headings import heading_of, unit_alone
from sheets.readings.vocabulary import state_of

FOUND, LEFT = "as found", "as left"
# Kinds that are no role yet: the table's other columns, or a person, must say what they are.
MEASURED, PHASE_ALONE, APPLIED, UNDER_TEST = "measured", "phase alone", "applied", "under test"
_ROWS_SEARCHED = 40
# In the order in which they are tried: "deviation from nominal" is no nominal value.
_KINDS = {
    "k": r"^k$|coverage factor|^k[ -]?(factor|faktor)|erweiterungsfaktor",
    "dof": r"^(ν|v|nu) ?(eff)?$|^dof\b|degrees of freedom|freiheitsgrad",
    "U": r"^u(95|exp|c|std)?\b|uncert|\bunc\b|unsicherheit|incertitude",
    "other": r"\bmpe\b|permissible|toleran|limit|grenz|drift|^(no|nr|#|pos)\.?$"
    r"|standard ?(dev|abw)|fa[ck]tor|hysteres",
    "correction": r"^corr|correction|korrek",
    "deviation": r"^dev|deviation|error|abweichung|erreur|écart",
    "unit": r"^(units?|einheit|unité)$",
    "range": r"^(range|function|channel|(mess)?bereich|funktion|kanal)$",
    "label": r"^(label|marking|id|frequency|frequenz|kennzeichnung)\b|serial",
    "nominal": r"nominal|^nom\b|setting|set ?point|nenn|^size|^sollwert",
    "indication": r"indicat|reading|display|anzeige|^(uut|dut|uuc|instrument|gauge) (measured )?value",
    "value": r"true|reference|conventional|certified|^mass\b|^length\b|^value$|richtiger wert|bezugswert",
    MEASURED: r"measured|actual|istwert|^(mean|average|observed) value",
    APPLIED: r"^(applied|input|standard|ref|normal)\b(?!.*value)",
    UNDER_TEST: r"^(uut|dut|uuc|prüfling|messwert|observed)\b",
}
# What the issuer's reference showed is the true value, though any other reading is an indication.
_OF_THE_REFERENCE = re.compile(r"(ref\w*\.?|master|standard) ?(reading|indication|display|anzeige)")
_PHASE_WORDS = re.compile(
    r"[(\[]?\b(as[ -]?(found|left|received)|(before|after)( adj\w*\.?| repair)?"
    r"|(vor|nach)(her|( der)? (just|abgleich)\w*))\b[)\]]?",
    re.IGNORECASE,
)
_AROUND_A_PHASE = re.compile(
    r"\b(results?|values?|readings?|data|table|\w*werte|\w*ergebnisse)\b|[\W\d]", re.IGNORECASE
)
_EXPANDED = re.compile(r"expand|\bexp\b|erweitert|élargie|\b9[59]|\b2 ?(σ|sigma)", re.IGNORECASE)
_STANDARD = re.compile(
    r"(standard|\bstd)\W*(\w+ )?(unc|mess|unsich)|[(,] ?(standard|std)\b|^u ?(c|std)\b|[ -]type$|\b1 ?(σ|sigma)",
    re.IGNORECASE,
)
_MAYBE_STANDARD = re.compile(r"combined|kombiniert|composée|\btype? [ab]\b|^u [ab]$", re.IGNORECASE)
_K = re.compile(r"\bk\s*=\s*([0-9]+(?:[.,][0-9]+)?)")
_BESIDE_THE_UNIT = re.compile(
    rf"[,;]?\s*(?:{_K.pattern}|(?:p\s*=\s*)?\b9[59](?:[.,][0-9]+)?\s*%|\b[12] ?(?:σ|sigma))\s*[,;]?|±\s*"
)
_OF_THE_READING = re.compile(r"(%|ppm)\s*(of (reading|value|nominal)|rdg|v\. ?M(W|\.)?)", re.IGNORECASE)
_HINTS_AT_A_UNIT = re.compile(r"[(\[/%]|\bin \w|\brel", re.IGNORECASE)


@dataclass(frozen=True)
class Heading:
    """`unread` is set where it seems to name a unit, though none that Etalon knows. `may_be_u` is for the kind U."""

    text: str = ""
    kind: str = ""
    phase: str = ""
    unit: str = ""
    unread: str = ""
    k: str = ""
    may_be_u: bool = False


def find_headings(table: Table) -> tuple[list[Heading], int, int] | None:
    """A heading for each column, their first row, and the first row below them. None if there is no table at all."""
    rows = table.rows[:_ROWS_SEARCHED]
    kinds = [{_kind(cell.text) for cell in row} - {"", "other"} for row in rows]
    figures = [sum(bool(figure_of(cell)) for cell in row) for row in rows]
    usual = [
        index
        for index, own in enumerate(kinds)
        if own & {"nominal", "indication"} and own & {"value", MEASURED, "correction", "deviation"}
    ]
    first = next((index for least in (3, 2) for index, count in enumerate(figures) if count >= least), None)
    above = [index for index in range(first or 0) if not figures[index] and len(_filled(rows[index])) > 1]
    named = [index for index in above if len(kinds[index]) > 1]
    worded = [index for index in above if not all(unit_alone(cell.text) for cell in _filled(rows[index]))]
    if candidates := usual or named[-1:] or worded[-1:]:
        return _headed(table, candidates[0])
    return None if first is None else ([Heading()] * len(rows[0]), first, first)


def phase_named(text: str) -> str:
    """The phase, if that is what the text is about: "Results as found" is, and "Cleaned before use" is not."""
    rest = _AROUND_A_PHASE.sub("", _PHASE_WORDS.sub("", text := tidy(text[:200]))).casefold()
    if rest in ("found", "left"):
        return f"as {rest}"
    return state_of(text) if not rest or text.casefold().startswith((FOUND, LEFT)) else ""


def _headed(table: Table, index: int) -> tuple[list[Heading], int, int]:
    """A second row may divide the columns into as found and as left, and the last may hold their units."""
    rows, top, end = table.rows, index, index + 1
    left = _filled(rows[index])[0].column

    def divides(row: list[Cell]) -> bool:
        return not any(map(figure_of, row)) and any(_PHASE_WORDS.search(cell.text) for cell in row[left + 1 :])

    if index and divides(rows[index - 1]):
        top -= 1
    elif end < len(rows) and divides(rows[end]):
        end += 1
    texts = [tidy(cell.text) for cell in rows[end - 1]]
    if end - top > 1:
        over = ""
        for column, cell in enumerate(rows[top]):
            over = tidy(cell.text) or (over if texts[column] else "")
            texts[column] = f"{over} {texts[column]}".strip()
    end = next((below for below in range(end, len(rows)) if _filled(rows[below])), end)
    under = [tidy(cell.text) for cell in rows[end]] if end < len(rows) else []
    has_units = any(under[left + 1 :]) and not any(map(figure_of, rows[end]))
    units = under if has_units else [""] * len(texts)
    has_capitals = any(word[:1].isupper() for text in texts for word in re.split(r"[(\[]", text)[:1])
    return [_heading(*pair, has_capitals) for pair in zip(texts, units, strict=True)], top, end + has_units


def _heading(text: str, under: str, has_capitals: bool) -> Heading:
    bare, whole = _bare(text), f"{text} {under}".strip()
    kind, name = _kind(text), _name(text)
    unit = heading_of(bare).unit or unit_alone(_bare(under))
    is_unread = not unit and (_bare(under) or _HINTS_AT_A_UNIT.search(bare))
    k = found[1].replace(",", ".") if (found := _K.search(whole)) else ""
    may_be_u = False
    if kind == "U" and not _EXPANDED.search(whole):
        is_small_u, says_standard = bool(re.match(r"u\b", name)), _STANDARD.search(name) or _STANDARD.search(whole)
        if k and float(k) != 1:
            may_be_u = bool(says_standard)
        elif says_standard or (is_small_u and has_capitals and not _MAYBE_STANDARD.search(name)):
            kind = "u"
        else:
            may_be_u = not k and (is_small_u or bool(_MAYBE_STANDARD.search(name)))
    unread = f"{bare} {_bare(under)}".strip() if is_unread else ""
    return Heading(whole, kind, state_of(text), unit, unread, k, may_be_u)


def _kind(text: str) -> str:
    name = _name(text).casefold()
    if _OF_THE_REFERENCE.fullmatch(name):
        return "value"
    if not name and _PHASE_WORDS.search(text):
        return PHASE_ALONE
    kind = next((kind for kind, pattern in _KINDS.items() if re.search(pattern, name)), "")
    return kind or ("value" if "value" in name else "")


def _name(text: str) -> str:
    bare = _bare(text)
    return "" if unit_alone(bare) and _PHASE_WORDS.search(text) else heading_of(bare).name.replace("_", " ").strip()


def _bare(heading: str) -> str:
    """Of "U as left (± µm, k = 2)", the "U (µm)"."""
    text = _PHASE_WORDS.sub(" ", tidy(heading[:200]).replace("_", " ") if state_of(heading) else tidy(heading[:200]))
    text = _BESIDE_THE_UNIT.sub(" ", _OF_THE_READING.sub(r"\1", text))
    return tidy(re.sub(r"[(\[]\s*[)\]]", "", text)).strip(" ,:-")


def _filled(row: list[Cell]) -> list[Cell]:
    return [cell for cell in row if cell.text.strip()]
