# A wall that the continued parameter moves. The exact force is Wannier's (1950).
title: A turning shaft moves off the centre of its bearing
parameters: {e: 0}
fluids:
  oil: {density: 0, viscosity: 1}
geometry:
  shapes:
    - {fluid: oil, name: bearing, circle: {center: [0, 0], radius: 2}}
    - {name: shaft, circle: {center: [e, 0], radius: 1}}
mesh: {size: 0.2}
boundaries:
  bearing: no-slip
  shaft: {velocity: [-y, x - e]}
run:
  - continuation: {parameter: e, to: 0.8}
monitors:
  lift: {force: y, over: shaft}
