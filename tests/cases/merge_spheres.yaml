title: Two drops meet with no net momentum
coordinates: axisymmetric
parameters: {r: 0.5, gap: 0.1}
fluids: {liquid: {density: 1, viscosity: 0.3}}
geometry:
  shapes:
    - {rectangle: {x: [0, 4], y: [-4, 6]}}
    - {name: large, fluid: liquid, circle: {center: [0, 0], radius: 1}}
    - {name: small, fluid: liquid, circle: {center: [0, 1 + gap + r], radius: r}}
initial: {velocity: [0, "if(y > 1 + gap/2, -0.5, 0.5*r^3)"]}
boundaries: {left: symmetry, large: {free_surface: {tension: 1}}, small: {free_surface: {tension: 1}}}
run: [transient: {until: 15}]
monitors:
  pressure: {mean: p, over: liquid}
  centre: {mean: y, over: liquid}
