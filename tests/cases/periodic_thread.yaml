# A viscous thread, whose neck is on the periodic boundary if c is -1 and in the middle if it is 1.
coordinates: axisymmetric
parameters: {c: -1}
fluids: {liquid: {density: 0, viscosity: 0.1}}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: bottom, line: [[0, 0], [1 + 0.6*c, 0]]}
        - {name: thread, curve: {x: 1 + 0.6*c*cos(2*pi*s/9), y: s, s: [0, 9]}}
        - {name: top, line: [[1 + 0.6*c, 9], [0, 9]]}
        - {name: axis, line: [[0, 9], [0, 0]]}
mesh: {resolution: 0.6}
topology: {neck: 0.1}
boundaries: {bottom: {periodic: top}, axis: symmetry, thread: {free_surface: {tension: 1}}}
run: [transient: {until: 0.5}]
