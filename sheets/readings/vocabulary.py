"""The words above the columns of a readings table, in English, German, French, Spanish, Italian and Russian."""

import re
import unicodedata
from enum import StrEnum
from functools import lru_cache


class Role(StrEnum):
    NOMINAL = "nominal"
    READING = "reading"
    REFERENCE = "reference"
    UNIT = "unit"
    LABEL = "label"
    FUNCTION = "function"
    PHASE = "phase"
    DIRECTION = "direction"
    SERIES = "series"  # says, row by row, whether the reading is the instrument's or the reference's
    INDEX = "index"
    DERIVED = "derived"  # worked out from the readings, or a limit for them
    CONDITION = "condition"
    NOTE = "note"
    IGNORE = "ignore"  # by a person's choice
    UNKNOWN = "unknown"


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """Lower case without accents, one space between words: "SetPoint_1" gives "set point 1"."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:200])
    text = re.sub(r"№|\b[nN]\.? ?[°º]", " nr ", text).replace("x\u0304", " mean ").replace("X\u0304", " mean ")
    text = "".join(c for c in unicodedata.normalize("NFKD", text).casefold() if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W\d_]+|\d+|[#±↑↓▲▼⌀]", text))


class Words:
    """A list of words with | between them. * stands for any letters."""

    def __init__(self, listed: str) -> None:
        entries = "|".join(entry.strip() for entry in listed.split("|")).replace("*", r"\w*")
        self._pattern = re.compile(rf"(?<!\S)(?:{entries})(?!\S)")

    def within(self, text: str) -> bool:
        return bool(self._pattern.search(words(text)))

    def removed(self, folded: str) -> str:
        """`folded` is what `words` gives."""
        return self._pattern.sub("", folded)

    def only(self, text: str) -> bool:
        """Whether the text is these words and nothing else, but for numbers."""
        return self.within(text) and not self.removed(words(text)).strip(" 0123456789")


STATISTIC = Words(r"""mean|means|average*|avg|ave|median|sd|stdev*|stddev|std dev*|s d|sigma|σ|variance|rsd|cv|x ?bar
    |s ?rel|sum|total*|subtotal|mittel*|mw(?! \d)|durchschnitt*|standardabw*|stabw*|summe|gesamt*|moyenne*|moy
    |ecart type|somme|media|medio|promedio|suma|средн*|ско|сумма|итог*|всего|gemiddeld*|sredni*|prumer*|⌀""")
DEVIATION = Words("""error*|err|deviation*|dev|diff|difference*|delta|δ*|bias|correction*|corr|offset|residual*|drift
    |*abweichung*|abw|*fehler|differenz|korrekt*|erreur*|ecart*|desviacion*|desv|diferencia|correccion|erro|errore
    |scostamento|desvio|погрешност*|отклонени*|поправк*|ошибк*|разност*|afwijking|blad|odchyl*|chyba""")
_LIMIT = Words("""tol|tolerance*|toleranz*|tolerancia*|tolleranza|limit*|lim|mpe|emt|emp|lsl|usl|lower|upper|spec|specs
    |specification*|allow*|permissible|accuracy|*grenze*|grenzwert*|zulassig*|допуск*|допустим*|предел*|±|uncert*|unc
    |*unsicherheit*|incert*|неопредел*|tur|tar|dof|coverage|resolution|auflosung|resolucion|repeatability|hysteres*
    |histeresis|wiederholbar*|wiederholprazision|repetabilite|repetibilidad|reproducibility|linearity|spread|spannweite
    |umkehrspanne|etendue|вариаци*|размах|гистерезис|corrected|factor|faktor|ratio|percent*|pct|of span|of range|fs""")
EXTREME = Words("min|max|minim*|maxim*|мин|макс*|high|low|hi|lo")
SYMBOL = Words("s|u|uc|ua|ub|k|e|en|p|ø")
_NOMINAL = Words("""nominal*|nom|nominale|set ?points?|set ?values?|set|setting|sp|target*|test ?points?|cal ?points?
    |calibration points?|check ?points?|test (value|load|weight|pressure|force)|expected|soll*|nenn*|vorgabe*|prufpunkt*
    |kalibrierpunkt*|pruflast|einstellwert|consigne|cible|consigna|objetivo|номинал*|задан*|уставк*|jmenovit*|标称值|公称値""")
_REFERENCE = Words("""ref|reference*|referenz*|referencia|riferimento|standard|std|master|true|conventional|applied
    |input|source|calibrator|gauge ?blocks?|gage ?blocks?|normal|normalwert|bezugs*|richtig*|endmass|kalibrator|etalon
    |vraie?|appliquee?|patron|padrao|verdadero|aplicad*|campione|эталон*|образцов*|действительн*|опорн*""")
INSTRUMENT = Words("""uut|dut|iut|uuc|duc|ibc|eut|under test|prufling*|kalibriergegenstand|indicat*|indicac*|indicad*
    |indicaz*|indique*|display*|anzeige*|angezeigt*|affich*|показани*|поверяем*""")
_READING = Words("""reading*|read|readout|rdg|rdgs|measured|measurements?|meas|observ*|messwert*|messung*|gemessen*
    |ablesung*|istwert*|istmass|mesures?|mesuree?s?|lectur*|lue?s?|releve*|medid*|medicion*|lettur*|misur*|leitura*
    |измерен*|отсчет*|замер*|наблюдени*|meting*|meetwaarde|pomiar*|odczyt*|wskazani*|mereni|namer*|测量值|读数|測定値""")
LIKELY_READING = Words("""values?|val|actual|result*|output|net|instrument*|device|ist|wert*|*ergebnis*|valeur*
    |valor*|значени*|результат*|прибор*""")
COUNTER = Words("""runs?|trials?|repeats?|repetition*|reps?|replicate*|series?|cycles?|tests?|samples?|attempt|*reihe
    |durchgang|durchlauf|lauf|versuch|wiederholung|zyklus|essai*|ensayo*|repeticion*|prueba|ciclo|prova|серия|опыт
    |цикл|повтор*""")
POINT = Words("points?|pt|steps?|*punkt|stufe|schritt|palier|punto|paso|точка|ступень")
_INDEX = Words("no|nr|num|number|#|index|idx|id|item|row|line|seq*|count|lfd|nummer|anzahl|numero|номер|п п|sl|sr")
_UNIT = Words("units?|uom|*einheit|einheiten|unites?|unidad*|unita|ед|единиц*|jednost*|eenheid")
_DIRECTION = Words("direction|dir|*richtung|sens|sentido|direccion|направлени*")
LABEL = Words("""label|function|mode|channel|ch|position|pos|location|axis|parameter|quantity|state|bezeichnung|funktion
    |kanal|messstelle|fonction|voie|funcion|canal|posicion|функция|канал|режим|положение""")
FUNCTION = Words("function|func|mode|funktion|fonction|funcion|funzione|функция|режим")
CHANNEL = Words("""ch|chan|channels?|sensor*|probes?|logger|tc|ai|port|kanal|fuhler|messstelle|voie|sonde|capteur|canal*
    |sonda|канал|датчик""")
WEIGHT = Words("gross|brutto|brut|tare|tara")
RANGE = Words("range|*bereich|gamme|calibre|plage|rango|диапазон*")
FREQUENCY = Words("freq*|frecuencia|частота")
IDENTITY = Words("serial*|s n|sn|asset|tag|serien*|заводскои")
AMBIENT = Words("""ambient*|amb|room|air|environment*|env|lab|baro*|atmospheric|umgebung*|raum*|luft*|ambiant*|окружающ*
    |воздуха|battery|batt|water|wasser*""")
CLIMATE = Words("""temp|*temperatur*|humid*|hum|rh|dew*|taupunkt|*feuchte|*feuchtigkeit|humedad|hygro*
    |pressure|druck|pression|presion|температур*|влажност*|давлени*""")
WHEN = Words("date*|time*|elapsed|epoch|datum|*zeit|zeitstempel|heure|temps|horodatage|fecha|hora|tiempo|дата|время")
VERDICT = Words("pass*|fail*|ok|nok|good|bad|yes|no|true|false|i o|n i o")
NAMING = Words("description|name|model|type|id")
_NOTE = Words("""remarks?|comments?|notes?|status|verdict|pass|fail|ok|operator|technician|user|by|signature|signed
    |description|name|model|type|customer|certificate|cert|page|procedure|due|checked|approved|bemerkung*|kommentar*
    |anmerkung*|prufer|bearbeiter|unterschrift|seite|remarque*|commentaire*|operateur|observaciones|comentario*|notas?
    |operador|примечани*|комментари*|оператор|поверитель|подпись""")
_RISING = Words("""up|upwards?|upscale|rising|rise|increasing|inc|ascending|asc|loading|forward|↑|▲|auf|aufwarts
    |*steigend|zunehmend|montee|montante?|croissante?|ascendente|subida|creciente|salita|прям*|вверх|возрастани*""")
_FALLING = Words("""down|downwards?|downscale|falling|fall|decreasing|dec|descending|desc|unloading|reverse|return|↓|▼
    |ab
    |abwarts|fallend|absteigend|abnehmend|descente|descendante?|decroissante?|descendente|bajada|decreciente|discesa
    |обратн*|вниз|убывани*""")
_AS_FOUND = Words("as ?found|found|as received|before|vor|vorher|avant|antes|до")
_AS_LEFT = Words("as ?left|after|nach|nachher|apres|despues|после")
ZERO = Words("zero|null|nullpunkt|cero|ноль|нуль")
GAP = Words("n a|na|nan|none|null|nil|n d|nd|k a|x|skip|skipped|missing|not measured|entfallt|нет")
_ORDINAL = Words("""first|second|third|fourth|fifth|erste*|zweite*|dritte*|premiere?|deuxieme|troisieme|primer*|segund*
    |tercer*|prim[ao]|second[ao]|terz[ao]|перв*|втор*|трет*|st|nd|rd|th|er|re|e|nr|no|#""")
_OCCASION = Words("day|tag|jour|dia|giorno|день")
# What a heading may count, besides readings and repeats, and still name a run.
_RUN = Words("""r|m|x|n|mw|х|м|values?|val|actual|result*|net|ist|wert*|*ergebnis*|valeur*|valor*|значени*|результат*
    |indicat*|indicac*|indicad*|indicaz*|indique*|display*|anzeige*|angezeigt*|affich*|показани*|weighings?|wagung*
    |pesees?|pesadas?|pesat[ae]|взвешивани*|obs|mess|mes|med|mis|lect|lett|изм|take|try|set|pass|round|passage|ripetizion*
    |tentativ*|intento|corrida|replica|попытка|проход|испытани*|number|num|nummer|numero|номер|de|di|del""")
# Often runs, but L1 may be a phase of the mains, and UUT 1 one of several instruments.
RUN_OR_CHANNEL = Words("""l|i|y|temp|temperatur*|operator|uut|dut|iut|uuc|duc|ibc|eut|prufling|output|length|width
    |height|depth|diameter|thickness|angle|mass|weight|volume|force|torque|pressure|voltage|current|resistance|lange
    |masse|gewicht|druck|spannung|longueur|poids|pression|tension|longitud|masa|peso|presion|длина|масса|давление""")
ALL_VALUES = Words("all|values|readings|measurements|dimensions|alle|*werte|angaben|masse|valeurs|valores|значения")


@lru_cache(maxsize=4096)
def role_of(text: str) -> Role:
    """The order decides between words: "Mean reading" is derived, and "Reference reading" is the reference's."""
    if STATISTIC.within(text) or DEVIATION.within(text) or _LIMIT.within(text) or EXTREME.within(text):
        return Role.DERIVED
    if _UNIT.within(text) and not INSTRUMENT.within(text):
        return Role.UNIT
    numbered = bool(re.search(r"\d", text))
    if IDENTITY.within(text):
        return Role.NOTE
    if (_INDEX.within(text) and not numbered and not _NOMINAL.within(text)) or words(text) == "n":
        return Role.INDEX
    if _NOMINAL.within(text) and not (numbered and words(text).startswith("set ") and len(words(text)) < 7):
        return Role.LABEL if RANGE.within(text) else Role.NOMINAL
    ordered = (
        (AMBIENT, Role.CONDITION),
        (_NOTE, Role.NOTE),
        (_REFERENCE, Role.REFERENCE),
        (_DIRECTION, Role.DIRECTION),
    )
    if role := next((role for listed, role in ordered if listed.within(text)), None):
        return role
    if INSTRUMENT.within(text) or (_READING.within(text) and not WHEN.within(text) and not POINT.within(text)):
        return Role.READING
    if WHEN.within(text):
        return Role.READING if words(text).startswith("measured") else Role.NOTE
    if (COUNTER.within(text) and numbered) or (not POINT.within(text) and (direction_of(text) or state_of(text))):
        return Role.READING
    return Role.DERIVED if SYMBOL.only(text) and not numbered else Role.UNKNOWN


@lru_cache(maxsize=4096)
def stem_of(name: str) -> str | None:
    """What a name says besides counting runs: "temp" for "Temp 2", "" for "Reading B", and None for a bare "2"."""
    count = r"\d+" if re.search(r"\d", name) else r"\b(?:[a-h]|[ivx]{2,4}|i|v)\b"
    if not (stem := _ORDINAL.removed(re.sub(count, "", words(name))).strip()):
        return None
    for listed in (_READING, COUNTER, _OCCASION, _AS_FOUND, _AS_LEFT, _RISING, _FALLING):
        stem = listed.removed(stem)
    return " ".join(stem.split())


def names_runs(names: list[str]) -> bool:
    """Whether what these headings count is known as a run: so in "R1" and "Temp reading 1", but not in "Phase 1"."""
    names = [re.sub(r"(?<=\d)(?:\.?[ªº]|[ao]\b|-?[ео]?[ейя]\b|[eè]me\b)", "", name) for name in names]  # 1ª, 2-е
    if all(re.fullmatch(r"\D*\d{3,}", name) for name in names):
        return False  # serial numbers
    if not any(_RUN.removed(stem_of(name) or "").strip() for name in names):
        return True
    if all(_READING.within(name) and re.search(r" [A-H]$", name) and _READING.only(name.split()[-2]) for name in names):
        return True  # "Gauge reading A"
    counted = [re.search(r"(\S+) +(\d+)", _ORDINAL.removed(words(name))) for name in names]
    counts = {found[2].lstrip("0") for found in counted if found and (_RUN.only(found[1]) or stem_of(found[1]) == "")}
    return counts == {str(count + 1) for count in range(len(names))}


def direction_of(text: str) -> str | None:
    rising, falling = _RISING.within(text), _FALLING.within(text)
    return None if rising == falling else "rising" if rising else "falling"


def state_of(text: str) -> str:
    found, left = _AS_FOUND.within(text), _AS_LEFT.within(text)
    return "" if found == left else "as found" if found else "as left"
