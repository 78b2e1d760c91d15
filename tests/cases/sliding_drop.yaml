# A shear flow pushes a drop along a wavy floor. `c` moves both against the periodic boundaries.
parameters: {c: 0}
fluids: {liquid: {density: 0, viscosity: 1}, oil: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: floor, curve: {x: s, y: 0.04*sin(pi*(s - c)), s: [0, 2]}}
        - {name: right, line: [[2, -0.04*sin(pi*c)], [2, 0.6]]}
        - {name: top, line: [[2, 0.6], [0, 0.6]]}
        - {name: left, line: [[0, 0.6], [0, -0.04*sin(pi*c)]]}
    - {name: drop, fluid: oil, circle: {center: [0.4 + c, 0], radius: 0.25}}
mesh: {resolution: 0.6}
boundaries:
  left: {periodic: right}
  floor: {navier_slip: {length: 0.1}}
  top: {velocity: [1, 0]}
  drop: {free_surface: {tension: 4, contact_angle: {floor: 90}}}
run: [transient: {until: 3}]
