format: 1
code: gauge-block
title: Gauge blocks by mechanical comparison
method: The central length of each gauge block was compared with that of a standard block of the same nominal length
  and material, with a comparator. The results refer to 20 °C.
kind: material_measure
unit: mm
result_unit: µm
model: l_s + drift - (e_c + d_comp) - l_s*(d_alpha*theta + alpha_s*d_theta) - nominal
inputs:
- name: e_c
  title: 'Comparator: standard minus block'
  source: readings
  unit: µm
  type_a: pooled
- name: l_s
  title: Length of the standard
  source: standard
  role: standard
- name: drift
  title: Drift of the standard
  source: standard
  unit: µm
  role: standard
  gives: drift
- name: d_comp
  title: Standard uncertainty of the comparator
  source: condition
  unit: µm
  entered_as: u
  default: '0.01'
- name: theta
  title: Largest departure from 20 °C
  source: condition
  unit: K
  entered_as: half_width
  default: '0.5'
- name: d_theta
  title: Largest temperature difference between the blocks
  source: condition
  unit: K
  entered_as: half_width
  default: '0.05'
- name: alpha_s
  title: Expansion coefficient of the standard
  source: constant
  unit: 1/K
  value: '11.5e-6'
  half_width: 1e-6
  shared: true
- name: d_alpha
  title: Difference of the expansion coefficients
  source: constant
  unit: 1/K
  half_width: 2e-6
  distribution: triangular
coverage:
  k: '2'
second_order: true
repeats: 5
environment:
  temperature:
    low: '19.5'
    high: '20.5'
decision:
  rule: simple
