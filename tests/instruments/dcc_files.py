"""Small digital calibration certificates, with invented figures."""

FRAME = """<?xml version="1.0" encoding="utf-8"?>
<digitalCalibrationCertificate xmlns="https://ptb.de/dcc" xmlns:si="https://ptb.de/si" schemaVersion="3.2.1">
<administrativeData>
  <coreData><uniqueIdentifier>K-77</uniqueIdentifier><endPerformanceDate>2024-03-05</endPerformanceDate></coreData>
  <items>{items}</items>
  <calibrationLaboratory><contact><name><content>Prüflabor</content></name></contact></calibrationLaboratory>
  <statements>
    <statement><declaration><content>Accredited as D-K-00000-01-00.</content></declaration></statement>
    <statement refType="basic_recalibration"><date>2099-03-05</date></statement>
  </statements>
</administrativeData>
<measurementResults>{results}</measurementResults>
</digitalCalibrationCertificate>"""


def dcc(*results, items=("a",)):
    listed = "".join(
        f'<item id="{id}"><name><content>Item</content></name><identifications><identification>'
        f"<issuer>manufacturer</issuer><value>{id.upper()}1</value></identification></identifications></item>"
        for id in items
    )
    return FRAME.format(items=listed, results="".join(results)).encode()


def result(*quantities, item="a", status="", before=()):
    earlier = f"<data><list>{''.join(before)}</list></data>" if before else ""
    condition = f"<influenceCondition><status>{status}</status>{earlier}</influenceCondition>" if status else ""
    return (
        f'<measurementResult refId="{item}"><influenceConditions>{condition}</influenceConditions><results><result>'
        f"<name><content>Results</content></name><data><list>{''.join(quantities)}</list></data>"
        "</result></results></measurementResult>"
    )


def quantity(kind, *forms, name=""):
    body = f"<si:hybrid>{''.join(forms)}</si:hybrid>" if len(forms) > 1 else forms[0]
    return f'<quantity refType="basic_{kind}"><name><content>{name}</content></name>{body}</quantity>'


def values(numbers, unit, U=""):
    spread = (
        f"<si:expandedUncXMLList><si:uncertaintyXMLList>{U}</si:uncertaintyXMLList>"
        "<si:coverageFactorXMLList>2</si:coverageFactorXMLList></si:expandedUncXMLList>"
    )
    return (
        f"<si:realListXMLList><si:valueXMLList>{numbers}</si:valueXMLList><si:unitXMLList>{unit}</si:unitXMLList>"
        f"{spread if U else ''}</si:realListXMLList>"
    )


def real(number, unit, u=""):
    spread = (
        "<si:measurementUncertaintyUnivariate><si:standardMU>"
        f"<si:valueStandardMU>{u}</si:valueStandardMU></si:standardMU></si:measurementUncertaintyUnivariate>"
    )
    return f"<si:real><si:value>{number}</si:value><si:unit>{unit}</si:unit>{spread if u else ''}</si:real>"


def thermometer(indications="20.05 99.90", errors="0.05 -0.10", U="0.03"):
    return [
        quantity("referenceValue", values("293.15 373.15", r"\kelvin"), values("20.00 100.00", r"\degreecelsius")),
        quantity("measuredValue", values(indications, r"\degreecelsius")),
        quantity("measurementError", values(errors, r"\kelvin", U)),
    ]
