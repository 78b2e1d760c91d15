# Forces on a solid, in the steady benchmark 2D-1 of Schäfer and Turek (1996).
# For error bars: menisk converge cylinder.yaml --coarsest 0.5
title: Drag and lift of a cylinder in a channel at Re = 20
parameters:
  U: 0.2   # mean speed of the inflow
  D: 0.1   # diameter
  H: 0.41  # height of the channel
fluids:
  water: {density: 1, viscosity: 0.001}
geometry:
  shapes:
    - {fluid: water, rectangle: {x: [0, 2.2], y: [0, H]}}
    - {name: cylinder, circle: {center: [0.2, 0.2], radius: D/2}}  # a little below the middle
mesh:
  size: 0.02
  refine: [{near: cylinder, size: 0.002}]
boundaries:
  left: {velocity: [6*U*y*(H - y)/H^2, 0]}
  right: {velocity: [free, 0]}
  bottom: no-slip
  top: no-slip
  cylinder: no-slip
run:
  - steady
monitors:
  fx: {force: x, over: cylinder}
  fy: {force: y, over: cylinder}
  drag: 2*fx/(U^2*D)  # a formula may use the columns before it
  lift: 2*fy/(U^2*D)
  p_front: {value: p, at: [0.2 - D/2, 0.2]}
  p_back: {value: p, at: [0.2 + D/2, 0.2]}
