# A round hole of radius R = 1 + t turns at unit rate in a ring of liquid. A field on it is carried
# round, diluted and evened out, and one in the liquid is made `exact` by its source.
parameters: {dt: 0.001}
formulas:
  R: 1 + t
  U: R*x/(x^2 + y^2) - y
  V: R*y/(x^2 + y^2) + x
  on_hole: (1 + 0.5*cos(2*(atan2(y, x) - t))*exp(-0.4*t/R))/R
  exact: sin(x + 3*t)*cos(y)
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - {fluid: liquid, name: ring, circle: {center: [0, 0], radius: 2.5}}
    - {name: hole, circle: {center: [0, 0], radius: 1}}
mesh: {size: 0.6}
boundaries: {ring: {velocity: [U, V]}, hole: {free_surface: {tension: 1, volume: pi*R^2}}}
fields:
  G: {over: hole, diffusivity: 0.1, initial: 1 + 0.5*(x^2 - y^2)}
  c:
    diffusivity: 1
    initial: sin(x)*cos(y)
    source: (3 + U)*cos(x + 3*t)*cos(y) - V*sin(x + 3*t)*sin(y) + 2*exact
    boundaries: {ring: {value: exact}, hole: {value: exact}}
run: [transient: {until: 0.05, step: dt}]
monitors:
  G_square: {mean: (G - on_hole)^2, over: hole}
  c_square: {mean: (c - exact)^2, over: liquid}
  G_error: sqrt(G_square)
  c_error: sqrt(c_square)
