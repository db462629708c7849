format: 1
code: direct
title: Direct comparison with a material measure or a source
method: >-
  The standard was applied to the instrument and the indication was read at each point. The reference value is the
  value that the standard's certificate gives.
model: x + dx - ref - drift
indication: x
inputs:
  - {name: x, title: Indication, source: readings}
  - {name: dx, title: Resolution of the instrument, source: resolution}
  - {name: ref, title: Value of the standard, source: standard, role: standard, gives: value}
  - {name: drift, title: Drift of the standard, source: standard, role: standard, gives: drift}
repeats: 3
environment:
  temperature: {low: 15, high: 30}
decision: {rule: simple}
