# Water fills a slot 0.1 mm wide up to a sudden widening, on whose edge its meniscus holds. The
# pressure is raised until the valve bursts, at 2 tension sin(angle)/w = 1247 Pa. The first shape
# has no fluid: it is the air, and draws the walls that the water may reach.
title: A capillary stop valve
parameters: {w: 1e-4, P: 200, angle: 60}
fluids: {water: {density: 1000, viscosity: 1e-3}}
geometry:
  shapes:
    - outline:
        - {name: middle, line: [[0, 0], [5*w, 0]]}
        - {name: outlet, line: [[5*w, 0], [5*w, 2*w]]}
        - {name: wall, line: [[5*w, 2*w], [2*w, 2*w], [2*w, w/2], [0, w/2]]}
        - {name: inlet, line: [[0, w/2], [0, 0]]}
    - {fluid: water, name: plug, rectangle: {x: [0, w], y: [0, w/2]}}
boundaries:
  middle: symmetry
  inlet: {pressure: P}
  wall: {navier_slip: {length: 2e-6}}
  plug_right: {free_surface: {tension: 0.072, pressure: 0, contact_angle: {wall: angle}}}
run:
  - continuation: {parameter: P, to: 2000, stop_when: fold}
monitors:
  apex: {max: x/w, over: plug_right}
  line: {max: y/w, over: plug_right}
