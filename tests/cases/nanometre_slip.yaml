# A ridge slides down a wall. By Cox (1986), weight/(mu V) grows as (8/pi) ln(1/slip).
parameters: {R: 1e-3}
fluids: {l: {density: 1000, viscosity: 0.05}}
gravity: [0,-9.81]
geometry:
  shapes:
  - fluid: l
    name: drop
    outline:
    - {name: wall, line: [[0,R],[0,-R]]}
    - {name: s, curve: {x: R*cos(s), y: R*sin(s), s: [-pi/2,pi/2]}}
boundaries: {wall: {navier_slip: {length: 1e-9}}, s: {free_surface: {tension: 0.07, contact_angle: {wall: 90}}}}
run: [{transient: {until: 0.1}}]
monitors: {V: {mean: v, over: l}, F: {force: y, over: wall}, W: -1000*9.81*l.volume}
