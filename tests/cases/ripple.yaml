# After a few periods only the leading mode is left, and it rings at the eigenvalue.
title: A small damped wave, as an eigenvalue and then in time
parameters: {a: 1e-4}
fluids:
  liquid: {density: 1, viscosity: 0.02}
gravity: [0, -1]
geometry:
  spines:
    along: [0, pi]
    columns: [8]
    layers:
      - {fluid: liquid, rows: 8, height: 1 + a*cos(s)}
boundaries:
  left: symmetry
  right: symmetry
  bottom: no-slip
  top: {free_surface: {tension: 1}}
run:
  - transient: {until: 32, step: 0.02}
  - stability: {modes: 4}
monitors:
  crest: {value: y - 1, corner: [top, left]}
