# A thread with an insoluble surfactant breaks into drops.
#~ mu 5e-3 0.3 log
#~ k 0.5 0.85
#~ cover 0.05 0.7
#~ D 1e-9 1e-6 log
#: len(events()) >= 1
#: drift('surfactant') <= 1e-9
#: last('G_correction') <= 0.01
#: trough('thinnest') >= -0.02
coordinates: axisymmetric
parameters: {R: 1e-4, mu: 0.02, k: 0.7, cover: 0.5, D: 1e-8}
fluids:
  liquid: {density: 1000, viscosity: mu}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: axis, line: [[0, pi*R/k], [0, 0]]}
        - {name: bottom, line: [[0, 0], [1.1*R, 0]]}
        - {name: surface, curve: {x: R*(1 + 0.1*cos(s)), y: R*s/k, s: [0, pi]}}
        - {name: top, line: [[0.9*R, pi*R/k], [0, pi*R/k]]}
boundaries:
  axis: symmetry
  bottom: symmetry
  top: symmetry
  surface: {free_surface: {tension: "0.06 + 0.01*log(max(1 - G, 0.02))"}}
fields:
  G: {over: surface, diffusivity: D, initial: cover}
run:
  - transient: {until: 20*sqrt(1000*R^3/0.05) + 80*mu*R/0.05}
monitors:
  thinnest: {min: G, over: surface}
  surfactant: {integral: G, over: surface}
