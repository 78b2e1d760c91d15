# A drop is fed through the top of a pedestal. It spreads to the edge, holds there until its angle
# is 90 degrees above that of the wall, and goes down the side.
coordinates: axisymmetric
parameters: {a: 1e-3, T: 100, gain: 9, angle: 40, th: angle*pi/180, r: 0.9*a/sin(th)}
fluids: {oil: {density: 0, viscosity: 0.02}}
geometry:
  shapes:
    - outline:
        - {name: hole, line: [[0, 0], [a/3, 0]]}
        - {name: face, line: [[a/3, 0], [a, 0]]}
        - {name: side, line: [[a, 0], [a, -4*a]]}
        - {name: far, line: [[a, -4*a], [4*a, -4*a], [4*a, 4*a], [0, 4*a]]}
        - {name: axis, line: [[0, 4*a], [0, 0]]}
    - fluid: oil
      name: drop
      outline:
        - curve: {x: r*sin(s), y: r*(cos(s) - cos(th)), s: [0, th]}
        - line: [[0.9*a, 0], [0, 0], [0, r*(1 - cos(th))]]
boundaries:
  axis: symmetry
  hole: {flow_rate: gain*a^3/T}
  face: &wall {navier_slip: {length: 1e-5}}
  side: *wall
  drop: {free_surface: {tension: 0.02, pressure: 0, contact_angle: {face: angle, side: angle}}}
run: [transient: {until: T}]
monitors:
  volume: oil.volume/a^3
  drop_low: {min: y/a, over: drop}
  height: {max: y/a, over: drop}
  reach: {max: x/a, over: face}
