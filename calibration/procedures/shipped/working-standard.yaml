# The model of EA-4/02 S2, and the criterion for working standards of Sommer, Chappell and Kochsiek, eq. 4.
format: 1
code: working-standard
title: Weights by substitution
method: >-
  Each weight was compared with a reference weight of the same nominal value by substitution on a mass comparator. The
  results are conventional masses.
kind: material_measure
unit: g
result_unit: mg
model: m_s + drift + dm + d_comp + d_buoyancy - nominal
inputs:
  - {name: dm, title: "Comparator: weight minus reference", source: readings, unit: mg}
  - {name: m_s, title: Conventional mass of the reference, source: standard, role: reference, gives: value}
  - {name: drift, title: Drift of the reference, source: standard, role: reference, gives: drift, unit: mg}
  - name: d_comp
    title: Limit of the comparator's rounding, eccentricity and magnetic effects
    source: condition
    per: point
    unit: mg
    entered_as: half_width
  - {name: d_buoyancy, title: "Air buoyancy, uncorrected", source: constant, unit: g, half_width: 1e-6*abs(nominal), shared: true}
repeats: 3
environment:
  temperature: {low: 18, high: 27}
  humidity: {low: 40, high: 60}
decision: {rule: guarded, q: 3, fixed: true}
