# The model of EA-4/02 S9. Where the resolution dominates, k is that of its rectangle.
format: 1
code: multimeter
title: Multimeters against a calibrator
method: >-
  The output of a multifunction calibrator was applied to the instrument and the indication was read once it had settled.
model: x - ref + dx - d_spec
indication: x
inputs:
  - {name: x, title: Indication, source: readings, type_a: if_repeated}
  - {name: ref, title: Output of the calibrator, source: standard, role: calibrator, gives: value}
  - {name: dx, title: Resolution of the multimeter, source: resolution}
  - {name: d_spec, title: "Calibrator's specification (drift, temperature, loading)", source: standard, role: calibrator, gives: mpe}
coverage: {p: 0.95, method: dominant}
points: [10 %, 50 %, 90 %]
repeats: 1
environment:
  temperature: {low: 18, high: 28}
decision: {rule: simple}
