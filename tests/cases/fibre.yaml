# The flow through the take-up depends on the fibre's radius there, which is 1/sqrt(Dr).
title: A fibre is spun
coordinates: axisymmetric
parameters: {r0: 1, Dr: 20}
fluids: {melt: {density: 0.1, viscosity: 1}}
gravity: [0, -0.1]
geometry:
  shapes:
    - fluid: melt
      outline:
        - {name: axis, line: [[0, 11], [0, 0]]}
        - {name: takeup, line: [[0, 0], [r0, 0]]}
        - {name: surface, line: [[r0, 0], [1, 10]]}
        - {name: die, line: [[1, 10], [1, 11]]}
        - {name: inlet, line: [[1, 11], [0, 11]]}
boundaries:
  inlet: {velocity: [0, -2*(1 - x^2)]}
  die: no-slip
  takeup: {velocity: [free, -Dr]}
  axis: symmetry
  surface: {free_surface: {tension: 0.1}}
run: [steady]
monitors:
  v3: {value: v, at: [0, 3]}
  v6: {value: v, at: [0, 6]}
  radius: {value: x, corner: [surface, takeup]}
