# After Sommer, Chappell and Kochsiek: qualitative checks, then errors within the MPE, measured with U at most MPE/3.
format: 1
code: verification
title: Legal verification by direct comparison
method: >-
  The instrument was examined against the qualitative requirements. Its errors were then determined by direct comparison
  with a standard and compared with the maximum permissible errors on verification.
document: verification
model: x + dx - ref - drift
indication: x
inputs:
  - {name: x, title: Indication, source: readings, type_a: if_repeated}
  - {name: dx, title: Resolution of the instrument, source: resolution}
  - {name: ref, title: Value of the standard, source: standard, role: standard, gives: value}
  - {name: drift, title: Drift of the standard, source: standard, role: standard, gives: drift}
repeats: 3
environment:
  temperature: {low: 15, high: 30}
checks:
  - It conforms to the approved type
  - Inscriptions and markings are complete and legible
  - It is undamaged and works correctly
  - Seals are intact, or can be applied
decision: {rule: verification, q: 3, fixed: true}
validity_months: 24
