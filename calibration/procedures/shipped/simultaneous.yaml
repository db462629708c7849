format: 1
code: simultaneous
title: Simultaneous comparison with a reference instrument
method: >-
  The instrument and a reference instrument were exposed to the same quantity and read at the same moments. The
  reference's readings were corrected by its certificate. Repeatability was evaluated from the differences.
model: x + dx - (r + dr + correction + drift) - gradient
indication: x
inputs:
  - {name: x, title: Indication, source: readings}
  - {name: r, title: Reading of the reference, source: readings, paired_with: x}
  - {name: dx, title: Resolution of the instrument, source: resolution}
  - {name: dr, title: Resolution of the reference, source: resolution, role: reference, at: r}
  - {name: correction, title: Correction of the reference, source: standard, role: reference, gives: correction, at: r}
  - {name: drift, title: Drift of the reference, source: standard, role: reference, gives: drift, at: r}
  - name: gradient
    title: Largest difference between the two positions
    hint: The uniformity of the bath or chamber.
    source: condition
    entered_as: half_width
repeats: 5
environment:
  temperature: {low: 15, high: 30}
decision: {rule: simple}
