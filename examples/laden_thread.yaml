# A thread of liquid with an insoluble surfactant breaks into drops. The flow sweeps the surfactant
# out of the neck, and the tension that rises there draws liquid back, so the thread lasts longer
# than a clean one, which `--set cover=0` gives. Half a wavelength is drawn.
title: A thread with surfactant breaks up
coordinates: axisymmetric
parameters:
  R: 1e-4       # m
  mu: 0.02      # Pa s
  k: 0.7        # the wavenumber, times R
  cover: 0.5    # of the surface at the start, as a share of a full layer
  RT: 0.015     # the gas constant times the temperature and a full layer's density, N/m
  T: 3.2e-3     # s
fluids:
  liquid: {density: 1000, viscosity: mu}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: axis, line: [[0, pi*R/k], [0, 0]]}
        - {name: bottom, line: [[0, 0], [1.05*R, 0]]}
        - {name: surface, curve: {x: R*(1 + 0.05*cos(s)), y: R*s/k, s: [0, pi]}}
        - {name: top, line: [[0.95*R, pi*R/k], [0, pi*R/k]]}
boundaries:
  axis: symmetry
  bottom: symmetry
  top: symmetry
  surface: {free_surface: {tension: 0.06 + RT*log(1 - G)}}
fields:
  G: {over: surface, diffusivity: 1e-8, initial: cover}
run:
  - transient: {until: T}
monitors:
  neck: {min: x, over: surface}
  thinnest: {min: G, over: surface}
  thickest: {max: G, over: surface}
  surfactant: {integral: G, over: surface}
