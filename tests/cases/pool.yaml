# The pressure is hydrostatic and nothing moves, although the slip wall is curved.
title: A pool at rest in a round bowl
parameters: {level: -0.3}
fluids:
  water: {density: 1, viscosity: 0.01}
gravity: [0, -1]
geometry:
  shapes:
    - fluid: water
      outline:
        - {name: bowl, curve: {x: cos(s), y: sin(s), s: [-pi - asin(level), asin(level)]}}
        - {name: surface, line: [[sqrt(1 - level^2), level], [-sqrt(1 - level^2), level]]}
mesh: {size: 0.15}
boundaries:
  bowl: slip
  surface: {free_surface: {tension: 0.1, contact_angle: {bowl: acos(-level)*180/pi}}}
run:
  - transient: {until: 10, step: 0.5}
monitors:
  speed: {max: "hypot(u, v)", over: water}
  pressure: {value: p, at: [0.1, -0.8]}
