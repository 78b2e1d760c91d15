# A ridge on a vertical wall. Its two lines can bear a weight of tension (cos 60 - cos 120) = 1.
parameters: {weight: 0.5}
fluids: {liquid: {density: 1, viscosity: 1}}
gravity: [0, -weight/(pi/2)]
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: wall, line: [[0, 1], [0, -1]]}
        - {name: surface, curve: {x: cos(s), y: sin(s), s: [-pi/2, pi/2]}}
boundaries:
  wall: {navier_slip: {length: 0.02}}
  surface: {free_surface: {tension: 1, contact_angle: {wall: {advancing: 120, receding: 60}}}}
run: [transient: {until: 100}]
monitors:
  front: {min: y, over: wall}
  back: {max: y, over: wall}
  fall: {mean: -v, over: liquid}
