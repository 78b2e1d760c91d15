# A sphere evaporates within a dry shell of radius b, and has the radius R at
# t = (1 - R^2)/2 - (1 - R^3)/(3 b).
coordinates: axisymmetric
parameters: {b: 5}
fluids: {air: still, liquid: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - fluid: air
      outline:
        - {name: shell, curve: {x: b*sin(s), y: b*cos(s), s: [0, pi/2]}}
        - {name: mirror, line: [[b, 0], [0, 0], [0, b]]}
    - {fluid: liquid, name: drop, circle: {center: [0, 0], radius: 1}}
boundaries: {mirror: symmetry, drop: {free_surface: {tension: 100, evaporation: -flux(c)}}}
fields:
  c: {over: air, capacity: 0, diffusivity: 1, boundaries: {drop: {value: 1}, shell: {value: 0}}}
run: [transient: {until: 0.5}]
