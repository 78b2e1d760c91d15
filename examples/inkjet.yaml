# A print head pushes ink out of its nozzle and pulls back. The jet snaps at the nozzle, and its tail
# breaks from the head and becomes a satellite. bodies.csv gives the volume and speed of each.
title: An inkjet throws a drop and a satellite
coordinates: axisymmetric
parameters:
  R: 1.5e-5   # radius of the nozzle, m
  U: 8        # the highest mean speed in the nozzle, m/s
  push: 1.2e-5  # how long the head pushes, and then pulls, s
  mu: 0.005   # Pa s
fluids:
  ink: {density: 1000, viscosity: mu}
geometry:
  shapes:
    - fluid: ink
      outline:
        - {name: inlet, line: [[0, 4*R], [R, 4*R]]}
        - {name: nozzle, line: [[R, 4*R], [R, 0]]}
        - {name: surface, line: [[R, 0], [0, 0]]}
        - {name: axis, line: [[0, 0], [0, 4*R]]}
boundaries:
  inlet: {flow_rate: "pi*R^2*U*sin(pi*t/push)*if(t < push, 1, 0.15*(t < 2*push))"}
  nozzle: no-slip
  axis: symmetry
  surface: {free_surface: {tension: 0.04}}
run:
  - transient: {until: 1e-4}
