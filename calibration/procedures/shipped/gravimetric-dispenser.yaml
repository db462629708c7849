# Eq. 6 to 8 of the note "Калибровка измерительного преобразователя". Indication and mass rise and fall together from
# portion to portion, so they are paired.
format: 1
code: gravimetric-dispenser
title: Volume shown by a dispenser, by weighing
method: >-
  At each point, portions of liquid were delivered into a vessel on a balance, and the dispenser was read for each. The
  delivered volume is their mean mass divided by the density of the liquid. Repeatability was evaluated from the differences.
unit: mL
model: V + dV - (m + dm + drift)*buoyancy/(rho + d_rho + c_t*d_t)
indication: V
inputs:
  - {name: V, title: Indication, source: readings}
  - {name: m, title: Weighed portion, source: readings, unit: g, paired_with: V}
  - {name: dV, title: Resolution of the dispenser, source: resolution}
  - {name: dm, title: Correction of the balance, source: standard, role: balance, gives: correction, at: m, unit: g}
  - {name: drift, title: Drift of the balance, source: standard, role: balance, gives: drift, at: m, unit: g}
  - {name: rho, title: Density of the liquid, source: condition, unit: g/cm³}
  - {name: d_rho, title: Standard uncertainty of the density, source: condition, unit: g/cm³, entered_as: u, default: 0.00002}
  - name: buoyancy
    title: Air buoyancy factor
    hint: 1 if the readings are corrected; 1.00105 for water in ordinary air.
    source: condition
    unit: "1"
    default: 1
  - name: c_t
    title: Change of density with temperature
    hint: −0.00021 for water at 20 °C.
    source: condition
    unit: g/(cm³·K)
    default: -0.00021
  - {name: d_t, title: Half the change of the liquid's temperature, source: condition, unit: K, entered_as: half_width, default: 0.25}
coverage: {k: 2}
points: [10 %, 50 %, 100 %]
repeats: 10
environment:
  temperature: {low: 17, high: 23}
  humidity: {low: 45, high: 80}
decision: {rule: simple}
