# A drop on a post of radius 1 is drawn ever larger. Its line holds on the edge up to 120 degrees.
coordinates: axisymmetric
parameters: {a: 0.4, h: a}
fluids: {ink: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - fluid: ink
      outline:
        - {name: surface, curve: {x: a*cos(s), y: h*sin(s), s: [-pi/2, pi/2]}}
        - {name: axis, line: [[0, h], [0, -h]]}
    - {name: post, rectangle: {x: [-1, 1], y: [-30, 0]}}
boundaries:
  axis: symmetry
  post: {navier_slip: {length: 1e-3}}
  surface: {free_surface: {tension: 1, contact_angle: {post_top: 60, post_right: 30}}}
run: [continuation: {parameter: h, to: 25, stop_when: drop > 0.001}]
monitors:
  drop: {max: -y, over: surface}
