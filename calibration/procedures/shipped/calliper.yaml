# The model of EA-4/02 S10. Two rectangular terms dominate, so k is that of their trapezoid.
format: 1
code: calliper
title: Callipers against gauge blocks
method: >-
  Steel gauge blocks were measured with the calliper at points across its range. The results refer to 20 °C.
unit: mm
model: x - l_s - drift + nominal*alpha*d_t + dx + d_mech
indication: x
inputs:
  - {name: x, title: Indication, source: readings, type_a: if_repeated}
  - {name: l_s, title: Length of the gauge block, source: standard, role: gauge blocks, gives: value}
  - {name: drift, title: Drift of the gauge block, source: standard, role: gauge blocks, gives: drift}
  - {name: alpha, title: Mean expansion coefficient, source: constant, unit: 1/K, value: 11.5e-6}
  - name: d_t
    title: Largest temperature difference between calliper and block
    source: condition
    unit: K
    entered_as: half_width
    default: 2
  - {name: dx, title: Resolution of the calliper, source: resolution}
  - name: d_mech
    title: Limit of mechanical effects (force, Abbe error, form of the jaws)
    source: condition
    unit: mm
    entered_as: half_width
    default: 0.05
coverage: {p: 0.95, method: dominant}
repeats: 1
environment:
  temperature: {low: 18, high: 22}
decision: {rule: simple}
