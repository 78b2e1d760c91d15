title: Half a wave of a thread breaks into a drop and a satellite
coordinates: axisymmetric
parameters: {k: 0.7, T: 14}
fluids: {liquid: {density: 1, viscosity: 0.1}}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: bottom, line: [[0, 0], [1.05, 0]]}
        - {name: surface, curve: {x: 1 + 0.05*cos(k*s), y: s, s: [0, pi/k]}}
        - {name: top, line: [[0.95, pi/k], [0, pi/k]]}
        - {name: axis, line: [[0, pi/k], [0, 0]]}
boundaries: {axis: symmetry, bottom: symmetry, top: symmetry, surface: {free_surface: {tension: 1}}}
run: [transient: {until: T}]
monitors: {neck: {min: x, over: surface}}
