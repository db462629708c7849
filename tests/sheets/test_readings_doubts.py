"""Files that look ordinary but can be read two ways, and their neighbours that cannot."""

import pytest

from sheets.readings import Options, understand
from tests.sheets.test_readings_logs import asked
from tests.sheets.test_readings_text import BODY, TWO, brief, read

VOLTS = "10: 10.001 10.002"


def answered(text, answer, nominal=None):
    """The result once the file's question has this answer, which must be among its choices."""
    question = asked(text, nominal=nominal)
    assert question.cell in question.detail
    assert answer in [choice.value for choice in question.choices]
    return brief(understand(text.encode(), "a.csv", Options(nominal=nominal).answered(question.option, answer)))


@pytest.mark.parametrize(
    ("text", "nominal", "answer", "expected"),
    [
        ("t (s),U (V)\n0.0,10.001\n0.5,10.002\n", "10 V", "B", f"V | {VOLTS}"),
        ("t,U\n9.5,10.001\n10.0,10.002\n", "10 V", "B", f"V | {VOLTS}"),
        ("t,U (mV)\n9.5,10001\n10.0,10002\n", "10 V", "B", "mV | 10000: 10001 10002"),
        ("Time,U,I\n09:00,10.001,0.51\n09:01,10.002,0.52\n", "10 V", "B", f"V | {VOLTS}"),
        ("Time,U,I\n09:00,0.001,0.51\n09:01,0.002,0.52\n", "0 V", "B", "V | 0: 0.001 0.002"),
        ("Measurement,p\n1,10.001\n2,10.002\n", "10", "B", VOLTS),
        ("Nominal,I,U\n10,0.51,10.01\n20,1.02,20.01\n", None, "C", "10: 10.01 | 20: 20.01"),
    ],
)
def test_a_column_headed_by_a_symbol_may_hold_the_readings(text, nominal, answer, expected):
    assert answered(text, answer, nominal) == expected


def test_an_uncertainty_beside_readings_that_fit_is_not_asked_about():
    assert brief(read("Time,Voltage,U\n09:00,10.001,0.002\n09:01,10.002,0.002\n", nominal="10")) == VOLTS


@pytest.mark.parametrize(
    "text", ["Time,Reading (mA)\n09:00,4.1\n09:01,4.2\n", "Time,Value,Unit\n09:00,4.1,mA\n09:01,4.2,mA\n"]
)
def test_a_list_of_another_quantity_than_its_nominal_value_is_asked_about(text):
    assert answered(text, "B", "10 V") == "mA | 10: 4.1 4.2"


@pytest.mark.parametrize("footers", [["Highest", "Lowest"], ["MKT"], ["RMS"], ["Pk-Pk"], ["MKT", "RMS", "Pk-Pk"]])
@pytest.mark.parametrize(
    "stamps",
    [("Time", "09:00", "09:01"), ("No.", "1", "2"), ("Time (s)", "0", "30"), ("Time", "Mar 14 09:00", "Mar 14 09:01")],
)
def test_a_word_among_times_or_counts_is_asked_about_even_with_a_profile(stamps, footers):
    text = "{},Pressure\n{},60.1\n{},60.2\n".format(*stamps) + "".join(f"{word},60.2\n" for word in footers)
    rows = ",".join(str(4 + n) for n in range(len(footers)))
    assert answered(text, rows, "60") == "60: 60.1 60.2"
    assert asked(text, nominal="60", roles={"A": "ignore", "B": "reading"}).cell == "A4"


def test_a_word_among_counts_may_name_a_point_of_its_own():
    assert brief(read("No.,Nominal,R1,R2\n1,10,10.01,10.02\nExtra,20,19.99,20.00\n")) == TWO


@pytest.mark.parametrize(
    ("lines", "rows"),
    [
        ("Zero 0.0000 g\nN 100.0001 g\nZero 0.0001 g\nN 100.0003 g", "2,4"),
        ("Before 0.0000 g\nN 100.0001 g\nN 100.0003 g\nAfter 0.0001 g", "2,5"),
        ("100.0001 g\n100.0003 g\nRMS 100.0002 g", "4"),
        ("100.0001 g\n100.0003 g\nHighest 100.0003 g\nLowest 100.0001 g", "4,5"),
    ],
)
def test_a_second_kind_of_line_is_asked_about(lines, rows):
    assert answered(f"Nominal: 100 g\n{lines}\n", rows) == "g | 100: 100.0001 100.0003"


@pytest.mark.parametrize("runs", ["R1,R2", "Reading 1,Reading 2", "1,2"])
def test_a_column_without_a_heading_beside_headed_runs_is_asked_about(runs):
    assert answered(f"Nominal,{runs},\n10,10.01,10.02,10.02\n20,19.99,20.00,20.00\n", "B,C") == TWO


def test_a_role_adds_a_column_without_a_heading_to_the_runs():
    assert brief(read("Nominal,R1,R2,\n10,10.01,10.02,10.04\n", roles={"D": "reading"})) == "10: 10.01 10.02 10.04"


def test_a_heading_above_several_columns_stands_for_those_next_to_it():
    text = "Nominal,Up,,Down,\n5,5.01,5.02,5.03,5.04\n"
    assert brief(read(text)) == "5 rising: 5.01 5.02 | 5 falling: 5.03 5.04"


@pytest.mark.parametrize(
    "names",
    ["SN 1001,SN 1002", "#1001,#1002", "Phase 1,Phase 2", "Phase A,Phase B", "2-wire,4-wire", "T1,T2",
     "Reading 2-wire,Reading 4-wire", "Phase 1 reading,Phase 2 reading", "Device 1,Device 2"],
)  # fmt: skip
def test_headings_that_count_something_other_than_runs_are_asked_about(names):
    assert answered(f"Nominal,{names}\n{BODY}", "C") == "10: 10.02 | 20: 20.00"


@pytest.mark.parametrize(
    "name",
    ["Reading {}", "Run {}", "R{}", "M{}", "X{}", "MW{}", "N {}", "{}", "Measured value {}", "Indication {}",
     "Weighing {}", "Temp reading {}", "Messung {}", "{}. Wägung", "Anzeige {}", "Ist {}", "Mesure n° {}", "Essai {}",
     "Valeur lue {}", "Lectura {}", "Valor medido {}", "Lettura {}", "Ripetizione {}", "Измерение {}", "Изм. {}",
     "{}ª lectura", "{}a lettura", "{}-е измерение", "{}ème essai"],
)  # fmt: skip
def test_the_usual_headings_of_runs_get_neither_question_nor_warning(name):
    understood = read(f"Nominal,{name.format(1)},{name.format(2)}\n{BODY}")
    assert (brief(understood), understood.warnings) == (TWO, ())


@pytest.mark.parametrize("names", ["L1,L2", "I1,I2", "Temp 1,Temp 2", "UUT 1,UUT 2", "Operator A,Operator B"])
def test_headings_that_may_count_runs_or_channels_are_joined_with_a_warning(names):
    text = f"Nominal,{names}\n{BODY}"
    assert brief(read(text)) == TWO
    assert "joined as runs" in read(text).warnings[0]
    assert not read(text, reading_columns=["B", "C"]).warnings


@pytest.mark.parametrize("stem", ["Length", "Output", "Weight", "Druck"])
def test_runs_that_are_named_after_their_quantity_are_joined_with_a_warning(stem):
    read = understand(f"Nominal,{stem} 1,{stem} 2\n10,10.01,10.02\n20,20.01,20.03\n".encode(), "runs.csv").as_json()
    assert [point["readings"] for point in read["points"]] == [["10.01", "10.02"], ["20.01", "20.03"]]
    assert any("joined as runs" in warning for warning in read["warnings"])
