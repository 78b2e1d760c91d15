# Heat crosses a film of vapour and boils the liquid beyond it. The film is 2 beta sqrt(1 + t) thick,
# where sqrt(pi) beta exp(beta^2) erf(beta) = 1, and drives the liquid off at 0.9 of its own speed.
parameters: {beta: 0.6200626}
fluids: {liquid: {density: 1, viscosity: 1}, vapour: {density: 0.1, viscosity: 0.1}}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 5], y: [0, 1]}}
    - {fluid: vapour, name: film, rectangle: {x: [0, 2*beta], y: [0, 1]}}
boundaries:
  left: no-slip
  right: {pressure: 0}
  bottom: symmetry
  top: symmetry
  film_right: {free_surface: {tension: 100, evaporation: {of: liquid, speed: 0.1*flux(T)}}}
initial: {velocity: [0.9*beta*(x > 2*beta), 0]}
fields:
  T:
    over: vapour
    diffusivity: 1
    initial: 1 - erf(x/2)/erf(beta)
    boundaries: {left: {value: 1}, film_right: {value: 0}}
run: [transient: {until: 3}]
monitors:
  push: {mean: u, over: right}
  inside: {mean: p, over: vapour}
  beyond: {value: p, at: [4, 0.5]}
  recoil: inside - (5 - film.xmax)*beyond
