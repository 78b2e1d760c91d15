# A drop that a flow has drawn out pulls itself together, or breaks.
#~ ratio 0.05 3 log
#~ L 10 18
#: drift('water.volume') <= 1e-4
coordinates: axisymmetric
parameters: {ratio: 1, L: 14}
fluids:
  oil: {density: 0, viscosity: 1}
  water: {density: 0, viscosity: ratio}
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, 8], y: [0, 2*L + 4]}}
    - {name: drop, fluid: water, ellipse: {center: [0, 0], radii: [0.8, 1.5*L]}}
boundaries:
  left: symmetry
  bottom: symmetry
  right: no-slip
  top: no-slip
  drop: {free_surface: {tension: 1}}
run:
  - transient: {until: 100*(1 + ratio)}
