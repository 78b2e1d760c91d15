# Two cylinders overlap by very little, so that the gap beside their neck is all but a cusp.
parameters: {a: 0.01}
fluids:
  melt: {density: 0, viscosity: 1}
geometry:
  shapes:
    - fluid: melt
      name: pair
      outline:
        - {name: centreline, line: [[0, 1 + cos(a)], [0, -1 - cos(a)]]}
        - {name: lower, curve: {x: sin(s), y: cos(s) - cos(a), s: [pi, a]}}
        - {name: upper, curve: {x: sin(s), y: cos(a) - cos(s), s: [a, pi]}}
boundaries:
  centreline: symmetry
  lower: {free_surface: {tension: 1}}
  upper: {free_surface: {tension: 1}}
run: [transient: {until: 0.7}]
monitors:
  neck: {value: x, corner: [lower, upper]}
