# A steady free surface whose place is unknown. It is drawn flat, and the solver finds it.
title: A slow jet swells as it leaves a slot
fluids:
  melt: {density: 0, viscosity: 1}
geometry:
  shapes:
    - fluid: melt
      outline:  # the upper half
        - {name: centreline, line: [[-4, 0], [8, 0]]}
        - {name: outlet, line: [[8, 0], [8, 1]]}
        - {name: surface, line: [[8, 1], [0, 1]]}
        - {name: die, line: [[0, 1], [-4, 1]]}
        - {name: inlet, line: [[-4, 1], [-4, 0]]}
mesh:
  size: 0.2
  refine: [{near: [0, 1], size: 0.002}]  # the stress is singular at the lip
boundaries:
  inlet: {velocity: [1.5*(1 - y^2), 0]}
  die: no-slip                   # pins the surface at the lip
  outlet: {velocity: [free, 0]}  # lets the surface's other end slide
  centreline: symmetry
  surface: {free_surface: {tension: 0}}
run:
  - steady
monitors:
  swell: {value: y, corner: [surface, outlet]}
  flux: {integral: u*nx + v*ny, over: outlet}
