"""Files of readings, written at random together with the truth about them."""

from dataclasses import dataclass
from decimal import Decimal
from random import Random
from statistics import mean, stdev


@dataclass
class Log:
    """`points` has the readings, in `unit`, of each point that the file holds. `column` is where they stand.

    A file is `plain` if it says enough that nobody should be asked.
    """

    text: str
    nominal: str | None
    unit: str
    points: list[tuple[Decimal, list[Decimal]]]
    column: str = ""
    plain: bool = True


def samples(random, level, places, count):
    """Within 1 % of the level. None ends in 0, so that the first is no rounder than the others."""
    spread = max(int(level * 10**places) // 1000, 1)
    steps = (random.randrange(-spread, spread) // 10 * 10 * (spread > 10) + random.randint(1, 9) for _ in range(count))
    return [Decimal(level) + Decimal(step).scaleb(-places) for step in steps]


def table(random, rows):
    separator, mark = random.choice([(",", "."), (";", ","), (";", "."), ("\t", "."), ("\t", ","), ("   ", ".")])
    cells = [[str(cell).replace(".", mark) if isinstance(cell, Decimal) else cell for cell in row] for row in rows]
    quoted = [[f'"{cell}"' if separator in cell else cell for cell in row] for row in cells]
    return random.choice(["\n", "\r\n"]).join(separator.join(row) for row in quoted) + "\n"


STAMPS = [
    (["Time"], lambda n: [f"09:{n:02}:00"]),
    (["Date Time"], lambda n: [f"2026-03-14 09:{n:02}"]),
    (["Timestamp"], lambda n: [f"2026-03-14T09:{n:02}:00Z"]),
    (["Datum", "Zeit"], lambda n: ["14.03.2026", f"09:{n:02}:00"]),
    (["#", "Date Time"], lambda n: [str(n + 1), f"03/14/2026 09:{n:02}:00"]),
    (["Time (s)"], lambda n: [str(10 * n)]),
    (["t"], lambda n: [Decimal("1773480001.41") + n]),
    (["Sample"], lambda n: [str(n + 1)]),
]
CHANNELS = [
    (["Temp", "Temperature", "Air temp", "Temperatur"], "°C", 23),
    (["RH", "Humidity", "Feuchte"], "%RH", 45),
    (["Pressure", "Luftdruck"], "hPa", 1013),
    (["Voltage", "Battery"], "V", 3),
]
TWINS = [("CH1", "CH2"), ("Probe A", "Probe B"), ("T1", "T2"), ("Temp 1", "Temp 2"), ("Inlet", "Outlet")]


def logger(random):
    """A column for each channel."""
    (names, stamp), count = random.choice(STAMPS), random.randint(2, 9)
    channels = [(random.choice(n), unit, level) for n, unit, level in random.sample(CHANNELS, random.randint(1, 3))]
    if twins := random.random() < 0.3:
        channels = [(name, "°C", 23) for name in random.choice(TWINS)]
    wanted = random.randrange(len(channels))
    columns = [samples(random, level, 2, count) for _name, _unit, level in channels]
    form = random.choice(["{} ({})", "{} [{}]", "{} ({}) S/N: 5510", "{}, {} (LGR S/N: 20059129)", "{}", ""])
    rows = [[*stamp(n), *(column[n] for column in columns)] for n in range(count)]
    if form and random.random() < 0.3:
        padding = ["-"] * (len(names) - 1)
        rows += [[name, *padding, *map(of, columns)] for name, of in (("Min", min), ("Max", max), ("Average", max))]
    if form:
        rows.insert(0, [*names, *(form.format(name, unit) for name, unit, _level in channels)])
    _name, unit, level = channels[wanted]
    plain = form.count("{}") == 2 and not twins
    column = "ABCDE"[len(names) + wanted]
    return Log(table(random, rows), f"{level} {unit}", unit, [(Decimal(level), columns[wanted])], column, plain)


def scanner(random):
    """A row for each channel's sample."""
    names = random.choice([("A", "B"), ("CH1", "CH2"), ("101", "102", "103"), ("Bath", "Block"), ("T1", "T2")])
    heading, count = random.choice(["Channel", "Sensor", "Name", "Where", ""]), random.randint(2, 5)
    values = {name: samples(random, 50, 2, count) for name in names}
    order = [(n, name) for n in range(count) for name in names]
    if random.random() < 0.3:
        order.sort(key=lambda pair: pair[1])
    rows = [[f"09:{n:02}:00", name, values[name][n]] for n, name in order]
    text = table(random, [["Time", heading, "Value"]] * bool(heading) + rows)
    points = [(Decimal(50), readings) for readings in values.values()]
    return Log(text, "50 °C", "°C", points, "C", heading in ("Channel", "Sensor"))


# For each maker: a net, a gross, a tare and an unstable line, then the names of count, mean, deviation and sum.
MAKERS = [
    ("N     + {} g", "G#    + {} g", "T1    + {} g", "N     + {}", "n     +", "Avg.  +", "s     +", "Total +"),
    ("N     + {} g", "G     + {} g", "T     + {} g", "N     + {}", "n     +", "Avg.  +", "s     +", "Max   +"),
    ("N   {} g", "B   {} g", "T   {} g", "D   {} g", "n   ", "x   ", "s   ", "Sum   "),
    ("{n}   {} g", "", "", "", "n   ", "x   ", "s   ", "Sum   "),
    ("S S   {} g", "", "T S   {} g", "S D   {} g", "n   ", "Mean   ", "Std dev   ", "Total   "),
    ("ST,NT,+ {}g", "ST,GS,+ {}g", "ST,TR,+ {}g", "US,NT,+ {}g", "N   ", "AVE  +", "SD  +", "SUM  +"),
    ("ST,+{}  g", "", "PT,+{}  g", "US,+{}  g", "N   ", "AVE  +", "SD  +", "SUM  +"),
    ("  {} g N", "  {} g G", "  {} g T", "  {} g ? N", "Samples:", "Average:", "Std Dev:", "Total:"),
    ("Net:  {} g", "Gross:  {} g", "Tare:  {} g", "", "n:", "x:", "s:", "Sum:"),
]


def balance(random):
    net, gross, tare, unstable, *statistics = random.choice(MAKERS)
    lines = random.sample(
        ["14.03.2026   09:14", "Balance type  XS204", "SNR  1234567890", "-" * 20], random.randint(0, 3)
    )
    tared, summed, stamped = (random.random() < share for share in (0.5, 0.6, 0.2))
    mark, points = random.choice(".,") if "," not in net else ".", []
    for load in sorted(random.sample([20, 50, 100, 200], random.randint(1, 2))):
        readings = samples(random, load, 4, random.randint(2, 6))
        points.append((Decimal(load), readings))
        lines.append(f"Nominal: {load} g")
        for n, reading in enumerate(readings, 1):
            own = unstable if unstable and n > 1 and random.random() < 0.1 and not tared else net
            weights = [(gross, reading + 25), (tare, Decimal("25.0000"))] * tared + [(own, reading)]
            printed = [form.format(str(weight).replace(".", mark), n=n) for form, weight in weights if form]
            lines += [f"09:{n:02}:00  " * stamped + line for line in printed]
        if summed:
            figures = [f"{each:.4f} g".replace(".", mark) for each in (mean(readings), stdev(readings), sum(readings))]
            lines += [f"{name} {text}" for name, text in zip(statistics, [len(readings), *figures], strict=True)]
    plain = "D " not in unstable[:2]
    return Log("\r\n".join(lines) + "\r\n", None, "g", points, plain=plain)


def meter(random):
    """A log around 1 V, where the meter changes between mV and V."""
    form = random.choice(["{t} {v} {f} {u}", "{t} {v} {u} {f} AUTO", "P1: {v} {u} {f}", "{v} {u}{f}", "table"])
    stamp = random.choice([lambda n: f"17734800{n:02}.41", lambda n: f"09:{n:02}:00"])
    rows, points = [], []
    for function in random.choice([["DC"], ["AC"], ["DC", "AC"]]):
        readings = [1 + Decimal(random.choice([-1, 1]) * random.randint(1, 9)).scaleb(-4) for _ in range(4)]
        points.append((Decimal(1), readings))
        for reading in readings:
            value, unit = (reading.scaleb(3), "mV") if reading < 1 else (reading, "V")
            rows.append({"t": stamp(len(rows)), "v": value, "f": function, "u": unit})
    if form == "table":
        text = table(random, [["Time", "Value", "Function", "Unit"], *(list(row.values()) for row in rows)])
    else:
        text = "".join(form.format(**row) + "\n" for row in rows)
    return Log(text, "1 V", "V", points, "B")


RUNS = ["Reading {}", "Run {}", "R{}", "Messwert {}", "MW{}", "N {} [mm]", "Day {}", "Trial {}", "Value {}", "#{}"]


def worksheet(random):
    """As a person lays it out: wide, long or across, with a date, a mean and the room's temperature."""
    runs, name = random.randint(2, 4), random.choice(RUNS)
    levels = sorted(random.sample([5, 10, 25, 50, 100, 150], random.randint(2, 4)))
    points = [(Decimal(level), samples(random, level, 2, runs)) for level in levels]
    extras = [("Date", lambda _r: "2026-03-14"), ("Mean", lambda r: round(mean(r), 4)), ("Room (°C)", lambda _r: "20")]
    extras = random.sample(extras, random.randint(0, 3))
    layout, nominal = random.choice(["wide", "long", "across"]), random.choice(["Nominal (mm)", "Sollwert [mm]"])
    if layout == "long":
        rows = [[nominal, "Run", "Reading", *(heading for heading, _of in extras)]]
        rows += [[str(p), str(n + 1), r[n], *(of(r) for _h, of in extras)] for p, r in points for n in range(runs)]
    else:
        rows = [[nominal, *(name.format(n + 1) for n in range(runs)), *(heading for heading, _of in extras)]]
        rows += [[str(point), *readings, *(of(readings) for _h, of in extras)] for point, readings in points]
    return Log(table(random, zip(*rows, strict=True) if layout == "across" else rows), None, "mm", points)


KINDS = (logger, scanner, balance, meter, worksheet)


def written(kind, seed):
    return kind(Random(f"{kind.__name__} {seed}"))
