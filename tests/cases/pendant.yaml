# The drop is pinned to the rim of a tube, and fed by raising the drawn volume. The most that hangs
# comes from shooting on the Young-Laplace equation.
title: A hanging drop grows until it would fall
coordinates: axisymmetric
parameters: {depth: 0.5}
fluids:
  liquid: {density: 1, viscosity: 1}
gravity: [0, -1]
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: tube, line: [[1, 0], [0, 0]]}
        - {name: axis, line: [[0, 0], [0, -depth]]}
        - {name: surface, curve: {x: sin(s), y: -depth*cos(s), s: [0, pi/2]}}
mesh: {size: 0.12}
boundaries:
  axis: symmetry
  tube: no-slip
  surface: {free_surface: {tension: 1}}
run:
  - continuation: {parameter: depth, to: 4, stop_when: fold}
monitors:
  tip: {value: y, corner: [surface, axis]}
