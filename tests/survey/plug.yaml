# A film inside a tube gathers into a collar, which closes the tube.
#~ h 0.22 0.4
#~ Oh 0.1 10 log
#: len(events()) >= 1
#: drift('liquid.volume') <= 1e-4
coordinates: axisymmetric
parameters: {h: 0.3, Oh: 1, L: 3.2}
fluids:
  liquid: {density: 1, viscosity: Oh}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: ends, line: [[1 - 1.2*h, 0], [1, 0]]}
        - {name: tube, line: [[1, 0], [1, L]]}
        - {name: ends, line: [[1, L], [1 - 0.8*h, L]]}
        - {name: surface, curve: {x: 1 - h*(1 + 0.2*cos(pi*s/L)), y: s, s: [L, 0]}}
boundaries:
  ends: symmetry
  tube: no-slip
  surface: {free_surface: {tension: 1}}
run:
  - transient: {until: 12*(Oh + 0.2)/h^3}
