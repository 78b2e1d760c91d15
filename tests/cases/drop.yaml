# Laplace: the pressure inside is higher by tension/radius, or twice that in a sphere.
title: A drop at rest in another liquid
fluids:
  outer: {density: 1, viscosity: 1}
  inner: {density: 1, viscosity: 1}
geometry:
  shapes:
    - {fluid: outer, rectangle: {x: [0, 1], y: [-1, 1]}}
    - {fluid: inner, name: drop, circle: {center: [0, 0.1], radius: 0.5}}
mesh: {size: 0.2, refine: [{near: drop, size: 0.1}]}
boundaries:
  left: symmetry
  right: no-slip
  bottom: no-slip
  top: no-slip
  drop: {free_surface: {tension: 1}}
run:
  - steady
monitors:
  inside: {mean: p, over: inner}
  outside: {mean: p, over: outer}
  jump: inside - outside
  speed: {max: "hypot(u, v)", over: inner}
