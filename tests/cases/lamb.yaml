# Lamb (1932): the second mode has the frequency sqrt(8) and decays at the rate 5 Oh.
title: A free drop oscillates
coordinates: axisymmetric
parameters: {Oh: 0.002, a: 0.002}
fluids:
  liquid: {density: 1, viscosity: Oh}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: surface, curve: {x: (1 - a/2)*cos(s), y: (1 + a)*sin(s), s: [-pi/2, pi/2]}}
        - {name: axis, line: [[0, 1 + a], [0, -1 - a]]}
mesh: {size: 0.15}
boundaries:
  axis: symmetry
  surface: {free_surface: {tension: 1}}
run:
  - transient: {until: 3.2, step: 0.01}
monitors:
  pole: {max: y, over: surface}
  equator: {max: x, over: surface}
  stretch: pole - equator
