# Water leaves a capillary inside a stream of oil, and both are forced through an orifice, which
# pinches the water into drops. They are carried out through the outlet.
title: A flow-focusing generator makes drops
coordinates: axisymmetric
axis: x
parameters:
  R: 1e-4       # radius of the channel, m
  Qw: 1e-10     # flow rate of the water, m^3/s
  Qo: 5e-10     # and of the oil
  T: 0.025      # s
fluids:
  oil: {density: 900, viscosity: 0.02}
  water: {density: 1000, viscosity: 1e-3}
geometry:
  shapes:
    - fluid: oil
      outline:
        - {name: water_in, line: [[0, 0], [0, 0.4*R]]}
        - {name: capillary, line: [[0, 0.4*R], [0, 0.5*R]]}
        - {name: oil_in, line: [[0, 0.5*R], [0, R]]}
        - {name: wall, curve: {x: R*s, y: R*(1 - 0.55*exp(-4*(s - 1.8)^2)), s: [0, 8]}}
        - {name: outlet, line: [[8*R, R], [8*R, 0]]}
        - {name: axis, line: [[8*R, 0], [0, 0]]}
    - {name: drops, fluid: water, circle: {center: [0, 0], radius: 0.4*R}}
boundaries:
  water_in: {flow_rate: Qw}
  oil_in: {flow_rate: Qo}
  capillary: no-slip
  wall: no-slip
  outlet: outflow
  axis: symmetry
  drops: {free_surface: {tension: 0.01}}
run:
  - transient: {until: T}
