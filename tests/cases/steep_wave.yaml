# A steep standing wave with almost no viscosity and no tension.
parameters: {mu: 1e-6, a: 0.07}
fluids:
  water: {density: 1, viscosity: mu}
gravity: [0, -9.81]
geometry:
  shapes:
    - fluid: water
      outline:
        - {name: surface, curve: {x: s, y: a*cos(2*pi*s), s: [0, 0.5]}}
        - {name: right, line: [[0.5, -a], [0.5, -0.5]]}
        - {name: bottom, line: [[0.5, -0.5], [0, -0.5]]}
        - {name: left, line: [[0, -0.5], [0, a]]}
boundaries: {left: slip, right: slip, bottom: slip, surface: {free_surface: {tension: 0}}}
run: [transient: {until: 0.5}]
monitors:
  y0: {value: y, corner: [surface, left]}
  y1: {value: y, corner: [surface, right]}
