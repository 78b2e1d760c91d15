# A meniscus is pushed to a sudden widening, and holds on its edge as an arc of radius tension/P.
parameters: {w: 1e-4, P: 200}
fluids: {air: {density: 1.2, viscosity: 1.8e-5}, water: {density: 1000, viscosity: 1e-3}}
geometry:
  shapes:
  - fluid: air
    outline:
    - {name: middle, line: [[0,0],[5*w,0]]}
    - {name: out, line: [[5*w,0],[5*w,2*w]]}
    - {name: wall, line: [[5*w,2*w],[2*w,2*w],[2*w,w/2],[0,w/2]]}
    - {name: in, line: [[0,w/2],[0,0]]}
  - {fluid: water, name: d, rectangle: {x: [0,w], y: [0,w/2]}}
boundaries:
  middle: symmetry
  out: {pressure: 0}
  in: {pressure: P}
  wall: {navier_slip: {length: 2e-6}}
  d_right: {free_surface: {tension: 0.072, contact_angle: {wall: 60}}}
run: [steady]
monitors: {apex: {max: x, over: d_right}}
