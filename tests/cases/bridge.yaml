# A pinned cylinder of liquid is stable until it is as long as its circumference (Plateau).
title: A liquid bridge between two discs
coordinates: axisymmetric
parameters: {L: 4}
fluids:
  liquid: {density: 1, viscosity: 1}
geometry:
  spines:
    along: [0, L]
    columns: [16]
    base: [0, s]
    direction: [1, 0]
    names: {base: axis, first: bottom, last: top}
    layers:
      - {fluid: liquid, name: surface, rows: 4, height: 1}
boundaries:
  axis: symmetry
  bottom: no-slip
  top: no-slip
  surface: {free_surface: {tension: 1}}
run:
  - continuation: {parameter: L, to: 2*pi}
  - stability: {modes: 2}
