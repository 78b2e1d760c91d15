# A heavy liquid lies on a light one, and overturns at a rate that the shear layer between them slows.
parameters: {mu: 1e-3}
fluids: {heavy: {density: 2, viscosity: mu}, light: {density: 1, viscosity: mu}}
gravity: [0, -1]
geometry:
  shapes:
    - {fluid: heavy, rectangle: {x: [0, 1], y: [-1, 1]}}
    - {fluid: light, name: pool, rectangle: {x: [-1, 2], y: [-2, 0]}}
boundaries: {left: slip, right: slip, top: no-slip, bottom: no-slip, pool: {free_surface: {tension: 0.05}}}
run: [stability: {modes: 1}]
