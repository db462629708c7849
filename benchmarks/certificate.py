"""From approval to a signed PDF, against bare WeasyPrint on the same HTML: `python -m benchmarks.certificate`.

It works in a data folder of its own. Processor time is compared, so that other load on the machine favours neither.
"""

import gc
import io
import os
import tempfile
from importlib import import_module
from statistics import median
from time import process_time

import django
from django.core.management import call_command
from pypdf import PdfReader
from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration

ROUNDS = 5
ALLOWED = 3


def clean_start() -> float:
    """Or the collector's rare full pass could fall to the same side in every round."""
    gc.collect()
    return process_time()


def main() -> None:
    call_command("migrate", verbosity=0)
    demo, services, rendering, document = (
        import_module(name)
        for name in ("labsite.demo.bench", "certificates.services", "certificates.rendering", "certificates.document")
    )
    background, findings = import_module("calibration.services.background"), import_module("calibration.findings")
    bench = demo.Bench.set_up()
    rows = [("0", "0", "0.002", "mm"), ("150", "150.001", "0.002", "mm")]
    standard = bench.standard(bench.instrument("Step gauge", "SG", "1", []), rows, form="table")
    item = bench.instrument("Calliper", "C", "2", [("Outside", "mm", "0", "150", "0.01", "0.05 mm", "direct")])
    readings = demo.points({str(at): f"{at}.01 {at}.02 {at}.01" for at in range(10, 151, 10)})
    ours, bare = [], []
    for _round in range(ROUNDS + 1):
        session = bench.submit(bench.session(item, 0, {"standard": standard, "points": readings}))
        background.simulate_session(session.pk, lambda _percent: None)
        seen = [finding.id for finding in findings.findings(session)]

        start = clean_start()
        issued = services.approve_session(actor=bench.qa, session=session, version=session.version, acknowledge=seen)
        services.render_certificate(issued.pk, lambda _percent: None)
        ours.append(process_time() - start)

        html, look = document.certificate_html(issued.snapshot), issued.snapshot["look"]
        start = clean_start()
        fonts, assets = FontConfiguration(), rendering.OwnAssets(look)
        style = CSS(string=rendering.stylesheet_for(look), font_config=fonts, url_fetcher=assets)
        HTML(string=html, url_fetcher=assets).write_pdf(stylesheets=[style], font_config=fonts)
        bare.append(process_time() - start)

    issued.refresh_from_db()
    pages = len(PdfReader(io.BytesIO(issued.pdf.content)).pages)
    # The first round makes the key and fills the caches.
    ratio = median(ours[1:]) / median(bare[1:])
    print(f"{pages} pages, {len(readings)} points and a chart; the median of {ROUNDS} rounds")
    print(f"  approval to signed PDF {median(ours[1:]):6.2f} s   (the first: {ours[0]:.2f} s)")
    print(f"  bare WeasyPrint        {median(bare[1:]):6.2f} s")
    print(f"  ratio                  {ratio:6.2f}     (at most {ALLOWED})")
    raise SystemExit(ratio > ALLOWED)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        for name in ("DATABASE_URL", "REDIS_URL", "ETALON_KEYS", "ETALON_SMTP_URL"):
            os.environ.pop(name, None)
        os.environ |= {"ETALON_HOME": home, "DJANGO_SETTINGS_MODULE": "labsite.settings"}
        django.setup()
        main()
