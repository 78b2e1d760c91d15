# Triangles, stopped after a remesh.
fluids:
  liquid: {density: 1000, viscosity: 10}
  gas: {density: 100, viscosity: 1}
gravity: [0, -0.98]
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 0.5], y: [0, 1.6]}}
    - {fluid: gas, name: bubble, circle: {center: [0, 0.5], radius: 0.25}}
mesh:
  size: 0.5
  outline: {refine: 0.2, coarsen: 0.1}
  adapt: {max_error: 0.2, min_error: 0.01, every: 10}
boundaries:
  left: symmetry
  right: slip
  bottom: no-slip
  top: no-slip
  bubble: {free_surface: {tension: 24.5}}
run:
  - transient: {until: 1.2, step: 0.05}
monitors:
  rise: {mean: v, over: gas}
output: {formats: [report], every: 1}
