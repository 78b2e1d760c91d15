title: A drop lands on a floor without slip
coordinates: axisymmetric
fluids: {liquid: {density: 1, viscosity: 0.3}}
gravity: [0, -1]
geometry:
  shapes:
    - {rectangle: {x: [0, 4], y: [0, 4]}}
    - {name: drop, fluid: liquid, circle: {center: [0, 1.3], radius: 1}}
boundaries: {left: symmetry, bottom: no-slip, drop: {free_surface: {tension: 1}}}
run: [transient: {until: 4, stop_when: t > 0.85}]
