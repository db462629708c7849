"""A file that still has the names of merged records does not bring them back."""

from datetime import date

import pytest

from accounts.models import Customer
from instruments.models import Instrument, InstrumentType, Range, Standard, StandardCertificate
from twins.merging import merge

KINDS = ("customers", "instrument-types", "instruments", "standards")
CERTIFICATE = "Name,Maker,Model,Serial,Drift,Certificate,Issuer,Calibrated,Valid until,Nominal (g),True value,U,k\n"
FIGURES = "NMI,2024-01-15,2036-01-15,100,100.00005,0.00004,2"


def stored():
    models = (Customer, InstrumentType, Range, Instrument, Standard, StandardCertificate)
    return [list(model._base_manager.order_by("pk").values()) for model in models]


@pytest.fixture
def old_exports(api, qa, bring_in):
    bring_in("customers", "Name,Address\nMueller GmbH,Old 1\nMüller GmbH,New 2")
    bring_in(
        "instrument-types",
        "Maker,Model,Description,Range,MPE\nAcme,M-1,Old,0-150 mm,0.1mm\nAcme,M1,New,0-150 mm,0.1 mm",
    )
    bring_in(
        "instruments",
        "Serial,Maker,Model,Owner,Asset tag,Interval,Last calibrated\n"
        "D2,Acme,M-1,Mueller GmbH,old,6,2024-06-01\nD2,Acme,M1,Müller GmbH,new,12,2024-01-01\n"
        "D3,Acme,M-1,Mueller GmbH,,12,\nE-4,Acme,M1,,old,6,\nE4,Acme,M1,,new,12,",
    )
    bring_in("standards", f"{CERTIFICATE}Old,Acme,W,S-1,1 mg,C-1,{FIGURES}\nNew,Acme,W,S1,2 mg,C-2,{FIGURES}")
    # Twins in the narrow sense, as release 0.1.0 let them in.
    Customer.objects.create(name="MÜLLER GMBH", address="Older 3")
    Instrument.objects.create(type=InstrumentType.objects.get(model="M1"), serial_number="e 4", asset_tag="older")
    files = {kind: b"".join(api(qa).get(f"/api/v1/{kind}/", {"export": "csv"}).streaming_content) for kind in KINDS}
    for model, field, twin, kept in [
        (Customer, "name", "Mueller GmbH", "Müller GmbH"),
        (Customer, "name", "MÜLLER GMBH", "Müller GmbH"),
        (InstrumentType, "model", "M-1", "M1"),
        (Instrument, "serial_number", "e 4", "E-4"),
        (Instrument, "serial_number", "E-4", "E4"),
        (Standard, "name", "Old", "New"),
    ]:
        twin, kept = (model.objects.get(**{field: name}) for name in (twin, kept))
        merge(actor=qa, twin=twin, into=kept, reason="Entered twice")
    return files


def test_an_export_from_before_a_merge_changes_nothing(old_exports, bring_in):
    before = stored()
    for kind, content in old_exports.items():
        report = bring_in(kind, content).report
        assert (report["added"], report["changes"], report["unchanged"]) == ([], [], report["rows"])
        assert any("was merged into the record of row" in each["detail"] for each in report["warnings"])
    assert stored() == before
    assert Instrument.objects.get(serial_number="D2").calibrated_on == date(2024, 6, 1)


def test_a_merged_name_leads_to_the_kept_record_and_does_not_rename_it(old_exports, bring_in):
    bring_in("customers", "Name,E-mail\nmueller gmbh,qa@example.org")
    bring_in("instrument-types", "Maker,Model,Range\nAcme,M-1,0-300 mm\nAcme,M1,0-150 mm")
    bring_in("instruments", "Serial,Maker,Model,Owner,Asset tag\nE-4,Acme,M-1,,T\nF5,Acme,M-1,Mueller GmbH,")
    bring_in("standards", f"{CERTIFICATE}Old,Acme,W,S-1,,C-3,{FIGURES}")
    bring_in("standards", f"{CERTIFICATE}Old,Acme,W,S-1,1 mg,C-4,{FIGURES}\nNew,Acme,W,S1,2 mg,C-2,{FIGURES}")
    new, standard = Instrument.objects.get(serial_number="F5"), Standard.objects.get()
    assert (new.owner.name, new.owner.email) == ("Müller GmbH", "qa@example.org")
    assert (new.type.model, new.type.ranges.count()) == ("M1", 2)
    assert Instrument.objects.get(asset_tag="T").serial_number == "E4"
    assert (standard.name, standard.drift, standard.certificates.count()) == ("New", "2 mg", 4)


def test_a_name_that_is_in_use_again_means_its_new_record(old_exports, bring_in):
    owner = Customer.objects.create(name="Mueller GmbH")
    type = InstrumentType.objects.create(maker="Acme", model="M-1")
    bring_in("instruments", "Serial,Maker,Model,Owner\nD2,Acme,M-1,Mueller GmbH")
    assert type.instruments.get().owner == owner
