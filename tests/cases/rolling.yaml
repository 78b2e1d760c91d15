title: A heavy drop rolls out over its wall
coordinates: axisymmetric
parameters: {angle: 140, slip: 0.02, g: 30}
fluids: {liquid: {density: 1, viscosity: 1}}
gravity: [0, -g]
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: wall, line: [[0, 0], [1, 0]]}
        - {name: surface, curve: {x: cos(s), y: sin(s), s: [0, pi/2]}}
        - {name: axis, line: [[0, 1], [0, 0]]}
mesh: {size: 0.15, refine: [{near: wall, size: 2*slip}]}
boundaries:
  axis: symmetry
  wall: {navier_slip: {length: slip}}
  surface: {free_surface: {tension: 1, contact_angle: {wall: angle}}}
run: [transient: {until: 1}]
monitors:
  lowest: {min: y, over: surface}
