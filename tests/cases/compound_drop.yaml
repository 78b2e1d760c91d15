# Two liquids share a free drop. With equal tensions and volumes they come to rest as a double bubble.
parameters: {wall: 1, rho: 0, stretch: 1}
fluids:
  first: {density: rho, viscosity: 1}
  second: {density: rho, viscosity: 1}
geometry:
  shapes:
    - {fluid: first, name: skin, ellipse: {center: [0, 0], radii: [stretch, 1/stretch]}}
    - {fluid: second, name: half, rectangle: {x: [0, 3], y: [-3, 3]}}
boundaries:
  skin: {free_surface: {tension: 1}}
  half_left: {free_surface: {tension: wall}}
run: [steady]
