# Two fluids and gravity: case 1 of the benchmark of Hysing et al. (2009).
# Case 2 grows skirts: --set rho=1 --set mu=0.1 --set sigma=1.96 --set T=2
title: A bubble rises through a heavier liquid
parameters:
  rho: 100     # density of the gas
  mu: 1        # its viscosity
  sigma: 24.5  # tension
  T: 3         # end time
fluids:
  liquid: {density: 1000, viscosity: 10}
  gas: {density: rho, viscosity: mu}
gravity: [0, -0.98]
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 0.5], y: [0, 2]}}  # the right half
    - {fluid: gas, name: bubble, circle: {center: [0, 0.5], radius: 0.25}}  # clipped to it
mesh:
  size: 0.08
  refine: [{near: bubble, size: 0.02}]
boundaries:
  left: symmetry
  right: slip
  bottom: no-slip
  top: no-slip
  bubble: {free_surface: {tension: sigma}}
run:
  - transient: {until: T, step: 0.01}
monitors:
  rise: {mean: v, over: gas}
  circularity: sqrt(2*pi*bubble.volume)/bubble.surface  # 1 for a half circle
