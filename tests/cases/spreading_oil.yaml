# A drop of oil spreads, with a slip length of a nanometre.
coordinates: axisymmetric
parameters: {R: 1e-3, b: 1e-9, angle: 0}
fluids: {l: {density: 1000, viscosity: 1}}
geometry:
  shapes:
  - fluid: l
    outline:
    - {name: wall, line: [[0,0],[R,0]]}
    - {name: s, curve: {x: R*cos(s), y: R*sin(s), s: [0,pi/2]}}
    - {name: axis, line: [[0,R],[0,0]]}
boundaries: {axis: symmetry, wall: {navier_slip: {length: b}}, s: {free_surface: {tension: 0.02, contact_angle: {wall: angle}}}}
run: [{transient: {until: 100}}]
monitors: {r: {max: x/R, over: s}}
