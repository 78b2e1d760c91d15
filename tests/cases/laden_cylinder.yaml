# The Rayleigh-Plateau mode of a thread with an insoluble surfactant.
coordinates: axisymmetric
parameters: {elasticity: 0.5}
fluids: {liquid: {density: 1, viscosity: 0.1}}
geometry:
  spines:
    along: [0, pi/0.7]
    columns: [24]
    base: [0, s]
    direction: [1, 0]
    names: {base: axis, first: bottom, last: top}
    layers: [{fluid: liquid, name: surface, rows: 10, height: 1}]
boundaries:
  axis: symmetry
  bottom: symmetry
  top: symmetry
  surface: {free_surface: {tension: 1 + elasticity*(1 - G)}}
fields: {G: {over: surface, diffusivity: 0.1, initial: 1}}
run: [stability]
