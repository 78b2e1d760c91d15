# A surfactant evens out on a bubble of radius R = 1 + t, as (1 + cos(theta) exp(-t/(2 R))/2)/R^2.
coordinates: axisymmetric
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: far, curve: {x: 6*sin(s), y: 6*cos(s), s: [0, pi]}}
        - {name: axis, line: [[0, -6], [0, 6]]}
    - {name: bubble, circle: {center: [0, 0], radius: 1}}
boundaries:
  axis: symmetry
  far: {pressure: 0}
  bubble: {free_surface: {tension: 1, volume: 4*pi*(1 + t)^3/3}}
fields: {G: {over: bubble, diffusivity: 0.25, initial: 1 + y/2}}
run: [transient: {until: 1}]
monitors: {pole: {max: G, over: bubble}, total: {integral: G, over: bubble}}
