"""Text files as technicians, balances and loggers write them. A result is written unit | nominal: readings | …"""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sheets import Question, Unreadable
from sheets.readings import Options, understand

FILES = Path(__file__).parent / "files"
EXPECTED = json.loads((FILES / "expected.json").read_text(encoding="utf-8"))
TWO = "10: 10.01 10.02 | 20: 19.99 20.00"
MM = f"mm | {TWO}"
BODY = "10,10.01,10.02\n20,19.99,20.00\n"
HEAD = "Nominal (mm),Reading 1,Reading 2\n"
LONG = "10,1,10.01\n10,2,10.02\n20,1,19.99\n20,2,20.00\n"
GERMAN = "10;10,01;10,02\n20;19,99;20,00\n"


def read(text, **options):
    return understand(text.encode() if isinstance(text, str) else text, "readings.csv", Options(**options))


def brief(understood):
    points = [
        " ".join(filter(None, [p.nominal, p.label, p.direction]))
        + ": "
        + " ".join(p.readings)
        + "".join(f" {name} {' '.join(values)}" for name, values in p.series.items())
        for p in understood.points
    ]
    return " | ".join(filter(None, [understood.unit, *points]))


@pytest.mark.parametrize("name", EXPECTED)
def test_sample_files_give_their_known_result(name):
    content, expected = (FILES / name).read_bytes(), EXPECTED[name]
    if "refused" in expected:
        with pytest.raises(Unreadable, match=expected["refused"]):
            understand(content, name)
    else:
        assert understand(content, "misnamed.bin").as_json() == expected | {"warnings": []}


ORDINARY = {
    "no header": (BODY, TWO),
    "title, no header": ("Micrometer 0-25 mm\n" + BODY, TWO),
    "unknown words": ("Wzorzec [mm],Odczyt A,Odczyt B\n" + BODY, MM),
    "letters": ("X,Y1,Y2\n" + BODY, TWO),
    "short names": ("Nom. mm,R1,R2\n" + BODY, MM),
    "numbered runs": ("Nominal (mm),1,2\n" + BODY, MM),
    "hashed runs": ("Nominal (mm),#1,#2\n" + BODY, MM),
    "ordinals": ("Nominal (mm),1st,2nd\n" + BODY, MM),
    "German ordinals": ("Nennmaß in mm;1. Messung;2. Messung\n" + GERMAN, MM),
    "lettered readings": ("Nominal,Reading A,Reading B\n" + BODY, TWO),
    "runs named like units": ("Nominal (mm),L1,L2\n" + BODY, MM),
    "runs named like square metres": ("Nominal,m1,m2\n" + BODY, TWO),
    "runs named like a balance's output": ("Nominal,N 1,N 2\n" + BODY, TWO),
    "runs named like mistyped numbers": ("Nominal (mm),I1,I2\n" + BODY, MM),
    "one run named like a mistyped number": ("Nominal (mm),I1,Mean\n10,10.01,10.010\n", "mm | 10: 10.01"),
    "units after a solidus": ("Nominal / mm,Run 1 / mm,Run 2 / mm\n" + BODY, MM),
    "one run with its unit after a solidus": ("Nominal/mm,Reading 1/mm\n10,10.01\n", "mm | 10: 10.01"),
    "a speed per minute": ("Nominal 1/min,Reading 1/min\n600,601\n", "1/min | 600: 601"),
    "Roman numerals": ("Nominal,Reading I,Reading II,Reading V\n10,10.01,10.02,10.03\n", "10: 10.01 10.02 10.03"),
    "a tenth run with a unit": ("Nominal [V],#9 [V],#10 [V]\n" + BODY, f"V | {TWO}"),
    "inches after a space": ("Reference in,UUT 1 in,UUT 2 in\n" + BODY, f"in | {TWO}"),
    "steps beside runs": ("Step,Reference,Rep,Observed\n1,100,1,100.03\n2,100,2,100.01\n", "100: 100.03 100.01"),
    "places like the points": ("Pos.,Nominal,X1,X2\n1,1,1.01,1.02\n2,2,2.01,2.00\n", "1: 1.01 1.02 | 2: 2.01 2.00"),
    "points 1 and 2": ("Point in m,Value 1,Value 2\n1,1.01,1.02\n2,2.01,2.00\n", "m | 1: 1.01 1.02 | 2: 2.01 2.00"),
    "a row of one-letter units": ("Point,Value\nV,V\n10,10.01\n", "V | 10: 10.01"),
    "S/N that only counts": ("S/N,Nominal,R1,R2\n1,10,10.01,10.02\n2,20,19.99,20.00\n", TWO),
    "a room's figures above points across": (
        "Owner,Works\nTemperature,20.1\nRH,45\n\nStandard (µm),23,50,250\nTrial 1,20,52,254\nTrial 2,22,48,252\n",
        "µm | 23: 20 22 | 50: 52 48 | 250: 254 252",
    ),
    "one nominal value and decimal commas": (
        "Nominal\tReading\n100 µL\t100,03 µL\n\t99,98 µL\n\t99,96 µL\n",
        "µL | 100: 100.03 99.98 99.96",
    ),
    "capitals": ("NOMINAL (MM),READING 1,READING 2\n" + BODY, MM),
    "grams in capitals": ("NOMINAL / G,RUN 1/G,RUN 2/G\n" + BODY, f"g | {TWO}"),
    "grams in capitals, in words": ("NOMINAL IN G,READING 1,READING 2\n" + BODY, f"g | {TWO}"),
    "grams in capital snake case": ("NOMINAL_G,READING_1_G,READING_2_G\n" + BODY, f"g | {TWO}"),
    "volts without capitals": ("nominal / v,reading 1,reading 2\n" + BODY, f"V | {TWO}"),
    "runs out of order": ("Reading 2,Reading 1,Nominal\n10.02,10.01,10\n20.00,19.99,20\n", TWO),
    "snake case": ("nominal_mm,reading_1_mm,reading_2_mm\n" + BODY, MM),
    "one heading for all": ("Nominal (mm),Readings\n" + BODY, MM),
    "unit row": ("Nominal,Reading 1,Reading 2\nmm,mm,mm\n" + BODY, MM),
    "bracketed unit row": ("Nominal,Reading 1,Reading 2\n[mm],,\n" + BODY, MM),
    "unit line": ("Unit:,mm\nSerial:,00123\n\nNominal,Reading 1,Reading 2\n" + BODY, MM),
    "unit sentence": ("All values in mm\nNominal,Reading 1,Reading 2\n" + BODY, MM),
    "comment lines": ("# Logger 2.1\n# unit = mm\nNominal,Reading 1,Reading 2\n" + BODY, MM),
    "two header rows": ("Nominal,Readings (mm),\n,1,2\n" + BODY, MM),
    "group row": (",Readings (mm),\nNominal,First,Second\n" + BODY, MM),
    "numeric details": ("Temperature,20.1,Humidity,45\nNominal range,25\nReference,4711\n\n" + HEAD + BODY, MM),
    "details touch the header": ("Serial,12345\nOperator,Max\n" + HEAD + BODY, MM),
    "footers": (HEAD + BODY + "Mean,15.0,15.01\nMax,19.99,20\n\nTemperature,20.1\nChecked by:,QA\nPage 1 of 1\n", MM),
    "second table of conditions": (HEAD + BODY + "\nTemperature,Humidity\n20.1,45\n", MM),
    "page break": (HEAD + "10,10.01,10.02\n\nPage 2\n" + HEAD + "20,19.99,20.00\n", MM),
    "blank rows": (HEAD + "\n10,10.01,10.02\n,,\n20,19.99,20.00\n", MM),
    "offset": (",,,\n,Nominal (mm),Reading 1,Reading 2\n,10,10.01,10.02\n,20,19.99,20.00\n", MM),
    "reversed": ("Reading 1,Reading 2,Nominal (mm)\n10.01,10.02,10\n19.99,20.00,20\n", MM),
    "all that is not a reading": (
        "Point,Date,Nominal (mm),Lower limit,Upper limit,M1,M2,Avg,Std. dev.,s,U (k=2),Temp (°C),Result,Remarks\n"
        "1,01/02/2024,10,9.9,10.1,10.01,10.02,10.015,0.007,0.007,0.01,20.1,PASS,max load\n"
        "2,01/02/2024,20,19.9,20.1,19.99,20.00,19.995,0.007,0.007,0.01,20.2,PASS,error?\n",
        MM,
    ),
    "German": ("Nr.;Sollwert / mm;Istwert 1;Istwert 2;Mittelwert;Messabweichung\n"
               "1;10;10,01;10,02;10,015;0,015\n2;20;19,99;20,00;19,995;-0,005\n", MM),
    "French": ("N°;Valeur nominale (mm);Mesure 1;Mesure 2;Moyenne;Écart;Observations\n"
               "1;10;10,01;10,02;10,015;0,015;bon\n2;20;19,99;20,00;19,995;-0,005;\n", MM),
    "Spanish": ("Nº;Patrón (mm);Lectura 1;Lectura 2;Promedio;Desviación\n"
                "1;10;10,01;10,02;10,015;0,015\n2;20;19,99;20,00;19,995;-0,005\n", MM),
    "Russian": ("№ п/п;Номинальное значение, мм;Измерение 1;Измерение 2;Среднее;Погрешность\n"
                "1;10;10,01;10,02;10,015;0,015\n2;20;19,99;20,00;19,995;-0,005\n", MM),
    "long with runs": ("Nominal,Run,Value\n" + LONG, TWO),
    "long with numbered measurements": ("Nominal,Measurement,Reading\n" + LONG, TWO),
    "long with reading numbers": ("Nominal,Reading No.,Reading\n" + LONG, TWO),
    "long, nominal once": ("Nominal,Reading\n10,10.01\n,10.02\nMean,10.015\n20,19.99\n,20.00\n", TWO),
    "long with mean rows": ("Nominal,Run,Reading\n" + LONG + "20,Mean,19.995\n", TWO),
    "logger": ("Timestamp,Setpoint [°C],Measured [°C],Ambient [°C],RH [%]\n2024-03-01 10:00:00,20,20.01,20.3,45\n"
               "2024-03-01 10:00:10,20.0,20.02,20.3,45\n", "°C | 20: 20.01 20.02"),
    "thermometer": (
        "Set point,Temp 1 (°C),Temp 2 (°C),Humidity\n10,10.01,10.02,45\n20,19.99,20.00,46\n", f"°C | {TWO}"),
    "across under Run": ("Run,10 mm,20 mm\n1,10.01,19.99\n2,10.02,20.00\n", MM),
    "across, empty corner": (",10,20\nRun 1,10.01,19.99\nRun 2,10.02,20.00\nMean,10.015,19.995\n", TWO),
    "across, numbered": ("Nominal (mm),10,20\n1,10.01,19.99\n2,10.02,20.00\n", MM),
    "across, bare": ("10 mm,20 mm\n10.01,19.99\n10.02,20.00\n", MM),
    "across, titled": ("Calliper\nSerial,4711\n\nPoint,1,2\nNominal (mm),10,20\nReading 1,10.01,19.99\n"
                       "Reading 2,10.02,20.00\nError,0.015,-0.005\n", MM),
    "across, named points": ("No.,Nominal 10 mm,Nominal 20 mm\n1,10.01,19.99\n2,10.02,20.00\n", MM),
    "across, unit column": ("Nominal,mm,10,20\nRun 1,mm,10.01,19.99\nRun 2,mm,10.02,20.00\n", MM),
    "side by side": ("Nominal,R1,R2,,Nominal,R1,R2\n10,10.01,10.02,,20,19.99,20.00\n", TWO),
    "points 1, 2, 3": ("Nominal,Reading\n1,1.01\n2,2.01\n3,3.01\n", "1: 1.01 | 2: 2.01 | 3: 3.01"),
    "whole numbers": ("Nominal,Reading\n1,1\n2,2\n3,3\n", "1: 1 | 2: 2 | 3: 3"),
    "one point": ("Nominal,Reading\n10,10.01", "10: 10.01"),
    "sep line": ("sep=|\nNominal (mm)|Reading 1|Reading 2\n10|10,01|10,02\n20|19,99|20,00\n", MM),
    "quoted decimal commas": (HEAD + '10,"10,01","10,02"\r20,"19,99","20,00"\r', MM),
    "semicolons, no header": (GERMAN, TWO),
    "single spaces": ("Nominal (mm) Reading 1 Reading 2\n" + BODY.replace(",", " "), MM),
    "spaces, decimal commas": ("Set point  Reading 1  Reading 2\n" + GERMAN.replace(";", "      "), TWO),
    "spaces, units": ("10 mm 10.01 mm 10.02 mm\n20 mm 19.99 mm 20.00 mm\n", MM),
    "spaces, commented header": ("# nominal reading1 reading2\n" + BODY.replace(",", " "), TWO),
    "fixed width with a gap": (
        "Nominal   Run 1   Run 2   Mean\n-------   -----   -----   -----\n"
        "     10   10.01   10.03   10.02\n     20           20.00   20.00\n     30   30.01   30.03   30.02\n",
        "10: 10.01 10.03 | 20: 20.00 | 30: 30.01 30.03",
    ),
    "Markdown": ("| Nominal (mm) | R1 | R2 |\n|---|---|---|\n| 10 | 10.01 | 10.02 |\n| 20 | 19.99 | 20.00 |\n", MM),
    "HTML": ("<html><table><tr><th>Nominal (&micro;m)<th colspan=2>Readings<tr><td>10<td>10.01<td>10.02"
             "<tr><td>20<td>19.99<td>20.00</table>", f"µm | {TWO}"),
    "balance cells": (
        "Load;R1;R2\n100 g;S S   100.0012 g;N +  100.001[3] g\n", "g | 100: 100.0012 100.0013"),
    "balance log": ("Nominal: 100 g\nS S   100.0012 g\nS S   100.0013 g\n", "g | 100: 100.0012 100.0013"),
    "A&D log": ("Nominal: 100 g\nST,+100.0012  g\nST,+100.0013  g\n", "g | 100: 100.0012 100.0013"),
    "one column of commas": ("Sollwert: 10 mm\nMesswert\n10,01\n10,02\n", "mm | 10: 10.01 10.02"),
    "SCPI": ("Nominal (V),Reading\n10,+1.00001200E+01\n0.1,+9.99980E-02\n", "V | 10: 10.0001200 | 0.1: 0.0999980"),
    "thousands points": ("Soll;Ist\n500;500,5\n1.000;1.000,5\n", "500: 500.5 | 1000: 1000.5"),
    "thousands commas": ('Nominal,Reading\n"1,000","1,000.5"\n', "1000: 1000.5"),
    "thousands spaces": ("Nominal;Reading\n1 000;1\u202f000,125\n10'000;10'000.5\n", "1000: 1000.125 | 10000: 10000.5"),
    "comma settled by the nominal": ("Nominal\tReading\n1\t1,002\n2\t2,003\n", "1: 1.002 | 2: 2.003"),
    "thousands settled by the nominal": ("Nominal\tReading\n1000\t1,002\n", "1000: 1002"),
    "comma settled by semicolons": ("Soll;Ist\n1,000;1,002\n", "1.000: 1.002"),
    "comma settled by a zero": ("Nominal\tReading\n0,500\t0,501\n1,000\t1,002\n", "0.500: 0.501 | 1.000: 1.002"),
    "both marks": ("Nominal;R1;R2\n10;10.01;10,020\n", "10: 10.01 10.020"),
    "signs": ("Nominal,R1,R2,R3\n-10,(10.01),10.02-,–10.03\n", "-10: -10.01 -10.02 -10.03"),
    "gaps": ("Nominal,R1,R2,R3\n10,10.01,,10.02\n15,,,\n20,n/a,19.99,20.00\n30,-,-,-\n", TWO),
    "zero": ("Load (g),Reading\nZero,0.00\n10,10.01\n", "g | 0: 0.00 | 10: 10.01"),
    "prefixes": (
        "Nominal,Reading\n100 mV,100.02 mV\n1 V,1.0002 V\n10 V,10.001\n",
        "V | 0.100: 0.10002 | 1: 1.0002 | 10: 10.001"),
    "unit columns": ("Nominal,Unit,Reading,Unit\n1,kg,1000.02,g\n", "g | 1000: 1000.02"),
    "unlisted scale": ("Nominal (HRC),Reading\n45,45.2\n", "HRC | 45: 45.2"),
    "up and down columns": ("Nominal (bar),Up,Down\n0,0.00,0.01\n5,5.01,5.02\n",
                            "bar | 0 rising: 0.00 | 0 falling: 0.01 | 5 rising: 5.01 | 5 falling: 5.02"),
    "grouped directions": (",Steigend,,Fallend,\nSollwert,M1,M2,M3,M4\n5,5.01,5.02,5.03,5.04\n",
                           "5 rising: 5.01 5.02 | 5 falling: 5.03 5.04"),
    "direction column": ("Nominal,Dir,Reading\n5,↑,5.01\n5,↓,5.02\n", "5 rising: 5.01 | 5 falling: 5.02"),
    "direction sections": ("Nominal,Reading\nRising\n5,5.01\nFalling\n5,5.02\n", "5 rising: 5.01 | 5 falling: 5.02"),
    "as found and as left": ("Nominal,As found,As left\n5,5.11,5.01\n", "5 as found: 5.11 | 5 as left: 5.01"),
    "titled tables": ("As found\nNominal,Reading\n5,5.11\n\nAs left\nNominal,Reading\n5,5.01\n",
                      "5 as found: 5.11 | 5 as left: 5.01"),
    "frequencies": (
        "Nominal (V),Frequency (Hz),Reading\n1,50,1.001\n1,1000,1.002\n", "V | 1 50 Hz: 1.001 | 1 1000 Hz: 1.002"),
    "frequency as the quantity": ("Frequency (Hz),Reading\n50,50.01\n60,60.01\n", "Hz | 50: 50.01 | 60: 60.01"),
    "reference as nominal": ("No,Reference,UUT\n1,10.003,10.01\n2,20.004,20.02\n", "10.003: 10.01 | 20.004: 20.02"),
    "read together": (
        "Set point,Ref 1,UUT 1,Ref 2,UUT 2\n50,50.01,50.2,50.02,50.3\n", "50: 50.2 50.3 reference 50.01 50.02"),
    "read in turn": ("Nominal,Device,Value\n50,Ref,50.01\n50,UUT,50.2\n", "50: 50.2 reference 50.01"),
    "mounting positions": ("Load (kN),0°,120°\n" + BODY, f"kN | {TWO}"),
    "frequencies across": ("Nominal (V),50 Hz,1 kHz\n1,1.001,1.002\n", "V | 1 50 Hz: 1.001 | 1 1 kHz: 1.002"),
    "operators": ("Nominal (mm),Operator A,Operator B\n" + BODY, MM),
    "remarks that sound like summaries": ("Nominal,Reading,Remark\n10,10.01,\n,10.02,max load\n", "10: 10.01 10.02"),
    "remark between rows": (HEAD + "10,10.01,10.02\nRe-zeroed,see note,\n20,19.99,20.00\n", MM),
    "unnamed mean": (HEAD + "10,10.01,10.02,10.015\n20,19.99,20.00,19.995\n", MM),
    "mean in an unknown language": ("Nominal,A,B,Keskiarvo\n10,10.01,10.02,10.015\n20,19.99,20.00,19.995\n", TWO),
    "a table for each point": (
        "Nominal: 10 mm\nRun,Reading\n1,10.01\n2,10.02\n\nNominal: 20 mm\nRun,Reading\n1,19.99\n2,20.00\n", MM),
    "a list for each point": ("Nominal: 10 g\n10.01 g\n10.02 g\nNominal: 20 g\n19.99 g\n20.00 g\n", f"g | {TWO}"),
    "pressure as the quantity": ("Pressure (bar),Reading (mA)\n0,4.0\n5,12.0\n", "mA | 0: 4.0 | 5: 12.0"),
    "runs named like net weights": ("Nominal [g],N 1 [g],N 2 [g]\n" + BODY, f"g | {TWO}"),
    "runs named like means": ("Sollwert;MW1;MW2\n" + GERMAN, TWO),
    "grams in capitals, after a comma": ("NOMINAL;READING, G\n10;10,01\n", "g | 10: 10.01"),
    "a short list before a longer": ("Nominal: 1 g\n1.1 g\nNominal: 2 g\n2.1 g\n2.2 g\n", "g | 1: 1.1 | 2: 2.1 2.2"),
    "phases in a list": ("Nominal: 1 g\nAs found\n1.1 g\nAs left\n1.0 g\n1.01 g\n",
                         "g | 1 as found: 1.1 | 1 as left: 1.0 1.01"),
    "a time and a decimal comma": ("Nominal: 23 °C\n09:00:00 23,1\n09:01:00 23,2\n", "°C | 23: 23.1 23.2"),
    "angles": ("Nominal;R1;R2\n30°;30°00′36″;29° 59' 42\"\n-10°30′;-10°30′18″;-10°30′\n",
               "° | 30: 30.01 29.995 | -10.5: -10.505 -10.5"),
    "absolute pressure in a cell": ("Nominal,Reading\n1 bar(a),1.01 bar(a)\n", "bar(a) | 1: 1.01"),
    "a level": ("Nominal (dBm),Reading\n-10,-10.02\n", "dBm | -10: -10.02"),
    "deviations beside": ("Nominal,Reading,Measured error,Error (%)\n10,10.01,0.01,0.1\n", "10: 10.01"),
}  # fmt: skip


@pytest.mark.parametrize("kind", ORDINARY)
def test_an_ordinary_file_is_read_rightly(kind):
    text, expected = ORDINARY[kind]
    assert brief(read(text)) == expected


AMBIGUOUS = {
    "comma": ("Nominal\tReading\n1,000\t1,002\n", "A2", "decimal", "point", "1000: 1002"),
    "point beside semicolons": ("Soll;Ist\n1.000;1.002\n", "A2", "decimal", "comma", "1000: 1002"),
    "slip": (HEAD + "5,5.O1,5.02\n" + BODY, "B2", "skip_rows", "2", MM),
    "slip in the nominal": (HEAD + BODY + "3O,30.01,30.02\n", "A4", "skip_rows", "4", MM),
    "two decimal points": (HEAD + BODY + "30,30.0.1,30.02\n", "B4", "skip_rows", "4", MM),
    "word": (HEAD + "5,OL,OL\n" + BODY, "B2", "skip_rows", "2", MM),
    "bound": (HEAD + "0,<0.01,0.01\n" + BODY, "B2", "skip_rows", "2", MM),
    "error value": (HEAD + BODY + "30,#DIV/0!,30.02\n", "B4", "skip_rows", "4", MM),
    "overload": (HEAD + BODY + "30,+9.9E+37,30.02\n", "B4", "skip_rows", "4", MM),
    "nominal forgotten": (HEAD + BODY + ",30.01,30.02\n", "A4", "skip_rows", "4", MM),
    "capacity as nominal": (HEAD + BODY + "Max,30.01,30.02\n", "A4", "skip_rows", "4", MM),
    "unnamed mean row": (HEAD + BODY + ",19.5,19.6\n", "A4", "skip_rows", "4", MM),
    "only means": ("Nominal,Mean,SD\n10,10.01,0.01\n", "A2", "reading_columns", "B", "10: 10.01"),
    "two quantities": ("Nominal,Reading,Unit\n1,1.01,V\n2,2.01,A\n", "B3", "unit", "A", "A | 2: 2.01"),
    "inches among millimetres": ("Nominal,Reading\n10 mm,10.01 mm\n1 in,1.001 in\n", "B3", "unit", "mm",
                                 "mm | 10: 10.01 | 25.4: 25.4254"),
}  # fmt: skip


@pytest.mark.parametrize("kind", AMBIGUOUS)
def test_an_ambiguous_file_gets_a_question_whose_answer_settles_it(kind):
    text, cell, option, answer, expected = AMBIGUOUS[kind]
    with pytest.raises(Question) as raised:
        read(text)
    question = raised.value
    assert (question.cell, question.option) == (cell, option)
    assert cell in question.detail
    assert answer in [choice.value for choice in question.choices]
    assert brief(understand(text.encode(), "a.csv", Options().answered(option, answer))) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        (HEAD, "No readings"),
        (HEAD + "10,,\n", "readings"),
        (HEAD + "10,10,01,10,02\n20,19,99,20,00\n", "comma has split"),
        ("Nominal,Reading\n10,10.0l\n20,20.01\n", "10.0l"),
        (HEAD + '10,"10.01,10.02\n20,19.99,20.00\n', "Line 2"),
        ("%PDF-1.7 10 20", "not a table"),
        (HEAD + "10,1e-999,10\n", "B2"),
    ],
)
def test_a_broken_file_is_refused_with_its_cause(text, cause):
    with pytest.raises(Unreadable, match=cause):
        read(text)


@pytest.mark.parametrize("spoilt", ["10.01*", "<0.01"])
@pytest.mark.parametrize("head", ["Nominal,R1,R2", "Nominal,1,2", "Nominal,#1,#2", "Nominal,A,B", ""])
def test_a_run_whose_cells_are_all_spoilt_stops_the_file_and_is_never_dropped(head, spoilt):
    with pytest.raises(Unreadable) as refused:
        read(f"{head}\n10,{spoilt},10.02\n20,{spoilt},20.02\n")
    assert spoilt in refused.value.detail


def test_a_log_without_nominal_value_asks_for_it():
    log = "S S   100.0012 g\nS D   100.0013 g\n"
    with pytest.raises(Question) as raised:
        read(log)
    assert raised.value.option == "nominal"
    understood = read(log, nominal="100")
    assert brief(understood) == "g | 100: 100.0012 100.0013"
    assert "unstable" in understood.warnings[0]


@pytest.mark.parametrize(
    "log",
    ["1,20.01\n2,20.02\n", "Time,Reading\n0,20.01\n10,20.02\n", "Sample,Weight\n1,20.01\n2,20.02\n", "20.01\n20.02"],
)
def test_a_counter_or_a_clock_is_never_taken_for_nominal_values(log):
    with pytest.raises(Question) as raised:
        read(log)
    assert raised.value.option == "nominal"
    assert brief(read(log, nominal="20")) == "20: 20.01 20.02"


def test_readings_far_from_their_nominal_values_are_mentioned():
    assert "far from" in read("Nominal (mm),Reading (µm)\n10,0.1\n").warnings[-1]


def test_each_guess_can_be_overridden():
    text = "A,P,Q,R (mm)\n1,10,10.01,10.02\n2,20,19.99,20.00\n"
    assert brief(read(text, nominal_column="B", reading_columns=["R"], unit="um")) == "µm | 10: 10.02 | 20: 20.00"
    paired = read(text, nominal_column="P", reading_columns=["C"], series={"standard": ["D"]})
    assert brief(paired) == "mm | 10: 10.01 standard 10.02 | 20: 19.99 standard 20.00"
    assert brief(read(BODY, layout="across", nominal_column="1")) == "10: 20 | 10.01: 19.99 | 10.02: 20.00"


def test_repeated_nominal_values_are_joined_kept_apart_or_taken_as_a_cycle():
    text = "Nominal,R1,R2\n0,0.0,0.1\n5,5.0,5.1\n5,5.2,5.3\n0,0.2,0.3\n"
    assert brief(read(text)) == "0: 0.0 0.1 0.2 0.3 | 5: 5.0 5.1 5.2 5.3"
    assert "A4" in read(text).warnings[0]
    assert brief(read(text, repeats="separate")) == "0: 0.0 0.1 | 5: 5.0 5.1 | 5: 5.2 5.3 | 0: 0.2 0.3"
    cycle = "0 rising: 0.0 0.1 | 5 rising: 5.0 5.1 | 5 falling: 5.2 5.3 | 0 falling: 0.2 0.3"
    assert brief(read(text, repeats="cycle")) == cycle


def test_a_transmitter_keeps_the_unit_of_its_nominal_values():
    understood = read("Applied (bar),Output (mA)\n0,4.001\n10,19.998\n")
    assert (brief(understood), understood.other_units) == ("mA | 0: 4.001 | 10: 19.998", {"nominal": "bar"})


def test_gauge_pressure_is_kept_for_a_session_and_printed_without_its_mark():
    understood = read("Nominal (psig),Reading (psig)\n10,10.1\n")
    assert (understood.unit, understood.as_json()["unit"]) == ("psig", "psi")


def test_the_result_says_what_each_column_was_taken_for():
    understood = read((FILES / "with-mean-column.csv").read_bytes())
    roles = {column.key: column.role for column in understood.columns}
    assert roles == {"A": "index", "B": "nominal", "C": "reading", "D": "reading", "E": "derived", "F": "derived"}
    assert understood.points[1].cells == ("C3", "D3")


def test_numbers_that_were_not_taken_are_mentioned():
    assert "Foo" in read("Nominal,Reading,Foo\n10,10.01,10.02\n").warnings[0]


CELLS = st.sampled_from(
    ["", "", "1", "2", "10", "10.01", "1,000", "5 mm", "3 V", "Nominal", "Reading", "Ref", "Mean", "Unit", "mm", "Up",
     "x", "#N/A", "1O", "Run 1", "Nominal: 5", "As left", "Range", '"', "-", "0", "1e99", "²", "Point", "Dir", "(C)"]
)  # fmt: skip


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.lists(CELLS, max_size=5), max_size=6), st.sampled_from([";", "\t", ",", "  "]))
def test_any_table_gives_points_or_a_refusal(rows, separator):
    try:
        understood = read("\n".join(separator.join(row) for row in rows))
    except Unreadable as refusal:
        message = refusal.detail
    else:
        message = json.dumps(understood.as_json(explain=True)) if understood.points else ""
    assert message
