"""A multimeter with several functions, one of them adjusted, after EA-4/02 S9. All data are invented."""

from labsite.demo.bench import Bench, points


def fill(bench: Bench) -> None:
    specification = [
        ("DC voltage", "V", "-200", "200", "", "0.01 % of reading + 1 mV"),
        ("AC voltage 1 kHz", "V", "0", "200", "", "0.05 % of reading + 5 mV"),
        ("Resistance", "kΩ", "0", "100", "", "0.01 % of reading + 0.1 Ω"),
    ]
    rows = [
        ("-200", "-200.001", "0.004", "V", "DC"),
        ("0", "0.00000", "0.00001", "V", "DC"),
        ("100", "100.000", "0.002", "V", "DC"),
        ("200", "200.001", "0.004", "V", "DC"),
        ("10", "10.0004", "0.0015", "V", "1 kHz"),
        ("200", "199.994", "0.030", "V", "1 kHz"),
        ("1", "1.000012", "0.000020", "kΩ"),
        ("19", "19.00031", "0.00040", "kΩ"),
    ]
    calibrator = bench.instrument("Multifunction calibrator", "MC-9", "E-001", specification)
    standard = bench.standard(calibrator, rows, form="table")
    bench.scope("DC voltage, meters", "V", "-1000", "1000", "3e-5*abs(x) + 1e-5", function="DC")
    bench.scope("Resistance, meters", "kΩ", "0.001", "1000", "5e-5*x")

    functions = [
        ("DC voltage, 200 V", "V", "-200", "200", "0.1", "0.5 % of reading + 2 digits", "multimeter"),
        ("AC voltage, 200 V", "V", "0", "200", "0.1", "1 % of reading + 3 digits", "multimeter"),
        ("Resistance, 20 kΩ", "kΩ", "0", "20", "0.01", "0.5 % of reading + 2 digits", "multimeter"),
    ]
    meter = bench.instrument("Hand-held digital multimeter", "DM-35", "M204816", functions, owner=bench.customer2)
    sections = [
        {"range": 0, "points": points({"-100": "-100.1", "20": "20.0", "100": "100.1", "190": "190.3"}, label="DC")},
        {"range": 1, "points": points({"20": "19.9", "100": "99.7", "190": "189.4"}, label="1 kHz")},
        {"range": 2, "points": points({"1": "1.01", "10": "10.09", "19": "19.17"})},
        {"range": 2, "phase": "as_left", "points": points({"1": "1.00", "10": "10.01", "19": "19.01"})},
    ]
    remarks = "The resistance function was adjusted. The readings and the standard's values are invented."
    session = bench.session(meter, 7, *({"standard": standard} | each for each in sections), remarks=remarks)
    bench.issue(session)
