"""Loggers, balances and meters: what is read, what is asked, and how the result accounts for it."""

from pathlib import Path

import pytest

from sheets import Question
from sheets.readings import Options, mapping_of, understand
from sheets.readings.records import Reader
from tests.sheets.test_readings_text import brief, read

LOGS = Path(__file__).parent / "files" / "logs"
TWO_PROBES = "Time,CH1,CH2\n09:00,23.1,23.4\n09:01,23.2,23.5\n"


def log(name):
    return (LOGS / name).read_bytes()


def asked(text, **options):
    with pytest.raises(Question) as raised:
        read(text, **options)
    return raised.value


def account_of(understood):
    return {(item["use"], item["reason"]): item["cells"] for item in understood.as_json(explain=True)["account"]}


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("logger.csv", {"nominal": "23 °C"}, "°C | 23: 23.1 23.2 23.1"),
        ("logger.csv", {"nominal": "23 °C", "reading_columns": ["B"]}, "°C | 23: 23.1 23.2 23.1"),
        ("logger.csv", {"nominal": "45 %RH"}, "% | 45: 45.2 45.3 45.1"),
        ("second-channel.csv", {"nominal": "20 °C", "reading_columns": ["B"]}, "°C | 20: 20.1 20.2 20.1"),
        ("long-heading.csv", {"nominal": "100 %RH", "reading_columns": ["C"]}, "% | 100: 99.100 99.300 100.000"),
        ("long-heading.csv", {"nominal": "8 °C"}, "°C | 8: 7.870 7.970 8.045"),
        ("statistics.txt", {}, "g | 100: 100.0001 100.0009 100.0002"),
        ("gross-net.txt", {}, "g | 100: 100.0001 100.0003"),
        ("id-codes.txt", {}, "g | 100: 100.0001 100.0005 100.0003"),
        ("unstable.txt", {}, "kg | 5: 5.001 4.962 5.002"),
        ("meter.txt", {"nominal": "1 V"}, "mV | 1000: 999.8 1000 999.9"),
        ("days.csv", {"nominal": "10"}, "10: 10.012 10.015 10.011 10.014 10.013 10.016 10.011 10.012 10.014"),
    ],
)
def test_a_log_gives_one_channel_and_no_statistics(name, options, expected):
    assert brief(read(log(name), **options)) == expected


@pytest.mark.parametrize("name", ["logger.csv", "second-channel.csv", "long-heading.csv", "meter.txt", "days.csv"])
def test_a_sample_is_never_taken_for_the_nominal_value(name):
    assert asked(log(name)).option == "nominal"


@pytest.mark.parametrize(
    "text",
    [
        "Time,Temp,Dew point\n09:00,23.1,21.2\n09:01,23.2,21.3\n",
        "23.1,45.2\n23.2,45.3\n23.3,45.1\n",
        "0,23.1\n10,23.2\n20,23.1\n",
        "A,B,C\n23.12,23.15,23.11\n50.14,50.13,50.16\n",
    ],
)
def test_a_column_of_nominal_values_is_not_guessed_among_channels_or_runs(text):
    assert asked(text).option == "nominal"


def test_a_gap_in_the_first_sample_does_not_cut_the_log_from_its_headings():
    text = "Time,Temp (°C),RH (%)\n09:00,,45.2\n09:01,23.2,45.3\n"
    assert brief(read(text, nominal="45 %RH")) == "% | 45: 45.2 45.3"


@pytest.mark.parametrize("row", [2, 3, 4])
def test_a_word_in_place_of_a_sample_is_asked_about_wherever_it_stands(row):
    samples = "".join(f"09:0{n},{'#DIV/0!' if n == row else 23.1}\n" for n in (2, 3, 4))
    assert asked(f"Time,Temp\n{samples}", nominal="23").cell == f"B{row}"


def test_a_log_may_run_across():
    text = "Time,09:00,09:01\nTemp (°C),23.1,23.2\nRH (%),45.2,45.3\n"
    assert brief(read(text, nominal="23 °C")) == "°C | 23: 23.1 23.2"


@pytest.mark.parametrize(
    "line", ["US,NT,+  4.962kg", "4.962 kg ? N", "S D 4.962 kg", "N + 4.962", "09:00:01 US,NT,+ 4.962 kg"]
)
def test_an_unstable_weighing_is_taken_with_a_warning(line):
    (warning,) = read(f"Nominal: 5 kg\nN + 5.001 kg\n{line}\nN + 5.002 kg\n").warnings
    assert "4.962" in warning
    assert "unstable" in warning


@pytest.mark.parametrize(
    ("text", "option", "answer", "expected"),
    [
        (TWO_PROBES, "reading_columns", "C", "23: 23.4 23.5"),
        (TWO_PROBES, "reading_columns", "B,C", "23: 23.1 23.4 23.2 23.5"),
        ("Time,PV,Output\n09:00,23.1,25\n09:01,23.2,24\n", "reading_columns", "B", "23: 23.1 23.2"),
        ("Scan,101 (C),102 (C)\n1,23.1,23.4\n2,23.2,23.5\n", "reading_columns", "B", "°C | 23: 23.1 23.2"),
        ("P1: 23.1 V\nP2: 23.4 V\nP1: 23.2 V\n", "roles", "A=label", "V | 23 P1: 23.1 23.2 | 23 P2: 23.4"),
        ("23.1 g\n23.3 g\nKeskiarvo 23.2 g\n", "skip_rows", "3", "g | 23: 23.1 23.3"),
        ("23.1 V DC\n23.1 V DC HOLD\n23.2 V DC\n", "skip_rows", "2", "V | 23: 23.1 23.2"),
        ("G + 23.1 g\nN + 3.1 g\n", "skip_rows", "2", "g | 23: 23.1"),
        ("ST,+23.1 g\nOL,+9999999E+19\n", "skip_rows", "2", "g | 23: 23.1"),
    ],
)
def test_what_cannot_be_shown_to_be_one_channel_is_asked_about(text, option, answer, expected):
    question = asked(text, nominal="23")
    assert question.option == option
    assert question.cell in question.detail
    assert answer in [choice.value for choice in question.choices]
    assert brief(understand(text.encode(), "a", Options(nominal="23").answered(option, answer))) == expected


def test_the_account_has_every_number_once():
    assert account_of(read(log("statistics.txt"))) == {
        ("reading", ""): ["C2:C4"],
        ("nominal", ""): ["A1"],
        ("left out", "numbers the rows"): ["A2:A4"],
        ("left out", "a statistic of the readings"): ["C5:C7"],
    }
    assert account_of(read("Serial,4711\nNominal,Frequency (Hz),Reading,Error\n1,50,1.01,0.01\n")) == {
        ("reading", ""): ["C3"],
        ("nominal", ""): ["A3"],
        ("parameter", ""): ["B3"],
        ("left out", "outside the table"): ["B1"],
        ("left out", "worked out from the readings, or a limit for them"): ["D3"],
    }


def test_a_number_that_the_reader_loses_stops_the_file(monkeypatch):
    read_all = Reader.read
    monkeypatch.setattr(Reader, "read", lambda reader: read_all(reader)[:-1])
    assert asked("Nominal,Reading\n10,10.01\n20,20.01\n").cell == "A3"


def test_readings_above_the_headings_are_not_dropped_as_a_title():
    text = "5,5.01\nNominal,Reading\n10,10.01\n"
    assert asked(text).cell == "A1"
    assert brief(read(text, skip_rows=["1"])) == "10: 10.01"


def test_the_mapping_is_there_while_a_question_is_open_and_a_role_answers_it():
    options = Options(nominal="23")
    mapping = mapping_of(TWO_PROBES.encode(), "a", options)
    assert [(column.key, column.role) for column in mapping.columns] == [("A", "ignore"), ("B", ""), ("C", "")]
    assert [row.cells for row in mapping.rows] == [("09:00", "23.1", "23.4"), ("09:01", "23.2", "23.5")]
    understood = understand(TWO_PROBES.encode(), "a", options.answered("roles", "C=reading"))
    assert (brief(understood), understood.mapping.answer) == ("23: 23.4 23.5", "A=ignore,B=ignore,C=reading")
    assert mapping_of(TWO_PROBES.encode(), "a", options.answered("roles", "Z=reading")).signature == mapping.signature
    assert mapping_of(b"%PDF-1.7", "a") is None


def test_a_role_changes_its_own_column_only():
    text = "Nominal,Reading 1,Reading 2,Again\n10,10.01,10.02,10.03\n"
    assert brief(read(text, roles={"D": "reading"})) == "10: 10.01 10.02 10.03"
    assert brief(read(text, roles={"B": "ignore"})) == "10: 10.02"
    assert "B=ignore" in asked(text, roles={"B": "banana"}).detail


def test_the_signature_follows_the_headings_and_not_the_numbers():
    def signature(text):
        return mapping_of(text.encode(), "a").signature

    assert signature(TWO_PROBES) == signature("time;ch1;CH 2\n10:00;5,1;5,2\n10:01;5,1;5,3\n")
    assert signature(TWO_PROBES) != signature(TWO_PROBES.replace("CH1,CH2", "CH2,CH1"))
    assert signature("Nominal,Reading,u\n1,1.1,0.1\n") != signature("Nominal,Reading,U\n1,1.1,0.1\n")
    assert signature("10,10.01\n20,20.01\n") is None


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Function,Range,Nominal,As found,As left\nDC V,10 V,10,10.01,10.00\nAC V,10 V,10,10.02,\n",
            [("DC V", "as found", "10 V"), ("DC V", "as left", "10 V"), ("AC V", "as found", "10 V")],
        ),
        ("Nominal,Reading,Unit\n1,1.01,VDC\n1,1.02,VAC\n", [("DC", "", ""), ("AC", "", "")]),
        ("Nominal,Reading (V DC),Reading (V AC)\n1,1.01,1.02\n", [("DC", "", ""), ("AC", "", "")]),
        ("Nominal,Reading\n1 V DC,1.01\n1 V AC,1.02\n", [("DC", "", ""), ("AC", "", "")]),
        ("As left\nNominal,Reading\n1,1.01\n", [("", "as left", "")]),
        ("Nominal,State,Reading\n1,before,1.01\n1,after,1.00\n", [("", "as found", ""), ("", "as left", "")]),
    ],
)
def test_each_point_has_one_function_and_one_phase(text, expected):
    assert [(point.function, point.phase, point.own_label) for point in read(text).points] == expected


@pytest.mark.parametrize(
    ("text", "places"),
    [
        ("Nominal,R1,R2,R3\n10,10.01,,10.02\n20,n/a,20.01,\n", [("10.01", "", "10.02"), ("", "20.01", "")]),
        ("Nominal,Reading\n10,10.01\n10,\n10,10.02\n20,20.01\n20,-\n", [("10.01", "", "10.02"), ("20.01", "")]),
        ("Nominal,10,20\nRun 1,,20.01\nRun 2,10.01,20.02\n", [("", "10.01"), ("20.01", "20.02")]),
        ("Nominal,Up 1,Up 2,Down 1,Down 2\n5,,5.01,5.02,5.03\n", [("", "5.01"), ("5.02", "5.03")]),
    ],
)
def test_gaps_keep_their_places(text, places):
    points = read(text).points
    assert [point.in_places() for point in points] == places
    assert [point.as_json()["readings"] for point in points] == [list(filter(None, each)) for each in places]
