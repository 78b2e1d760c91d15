# A void collapses without tension. By Rayleigh's equation R = 0.1 at t = 0.9131.
coordinates: axisymmetric
fluids: {water: {density: 1, viscosity: 1e-5}}
geometry:
  shapes:
    - fluid: water
      outline:
        - {name: plane, line: [[0, 0], [2000, 0]]}
        - {name: far, curve: {x: 2000*cos(s), y: 2000*sin(s), s: [0, pi/2]}}
        - {name: axis, line: [[0, 2000], [0, 0]]}
    - {name: bubble, circle: {center: [0, 0], radius: 1}}
boundaries: {axis: symmetry, plane: symmetry, far: {pressure: 1}, bubble: {free_surface: {tension: 0, pressure: 0}}}
run: [transient: {until: 1, stop_when: R < 0.1}]
monitors:
  R: cbrt(bubble.volume*1.5/pi)
  aspect: bubble.xmax/bubble.ymax
