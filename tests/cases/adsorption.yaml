# A solute in a sphere at rest goes onto its surface by Langmuir's kinetics.
coordinates: axisymmetric
parameters: {full: 0.5}
formulas: {uptake: 2*c*(1 - G/full) - G}
fluids: {liquid: {density: 1, viscosity: 1}}
geometry:
  shapes:
    - {rectangle: {x: [0, 2], y: [0, 2]}}
    - {fluid: liquid, name: drop, circle: {center: [0, 0], radius: 1}}
boundaries:
  {left: symmetry, bottom: symmetry, drop: {free_surface: {tension: 1 + 0.2*log(1 - G/full)}}}
fields:
  c: {diffusivity: 1, initial: 1, boundaries: {drop: {flux: uptake}}}
  G: {over: drop, diffusivity: 1, source: uptake}
run: [transient: {until: 10}]
monitors:
  cover: {mean: G, over: drop}
  inside: {integral: c, over: liquid}
  outside: {integral: G, over: drop}
  total: inside + outside
