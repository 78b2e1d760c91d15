title: A drop drifts onto a wall and wets it
coordinates: axisymmetric
parameters: {angle: 60}
fluids: {liquid: {density: 1, viscosity: 0.5}}
geometry:
  shapes:
    - {rectangle: {x: [0, 5], y: [0, 5]}}
    - {name: drop, fluid: liquid, circle: {center: [0, 1.2], radius: 1}}
initial: {velocity: [0, -0.5]}
boundaries:
  left: symmetry
  bottom: {navier_slip: {length: 0.02}}
  drop: {free_surface: {tension: 1, contact_angle: {bottom: angle}}}
run: [transient: {until: 100}]
