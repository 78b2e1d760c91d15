# The vapour of a pinned cap of unit base diffuses to a dry dome of radius `far`.
coordinates: axisymmetric
parameters: {angle: pi/3, rate: 1e-3, far: 10, T: 0.1}
fluids: {air: still, liquid: {density: 1, viscosity: 1}}
geometry:
  shapes:
    - fluid: air
      outline:
        - {name: dome, curve: {x: far*sin(s), y: far*cos(s), s: [0, pi/2]}}
        - {name: floor, line: [[far, 0], [0, 0]]}
        - {name: axis, line: [[0, 0], [0, far]]}
    - {fluid: liquid, name: drop, circle: {center: [0, -1/tan(angle)], radius: 1/sin(angle)}}
boundaries:
  {axis: symmetry, floor: no-slip, drop: {free_surface: {tension: 1, evaporation: -rate*flux(c)}}}
fields:
  c: {over: air, capacity: 0, diffusivity: 1, boundaries: {drop: {value: 1}, dome: {value: 0}}}
run: [transient: {until: T}]
