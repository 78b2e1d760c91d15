# Two planar drops of different sizes collide off centre.
#~ We 0.5 20 log
#~ Oh 0.02 1 log
#~ offset 0 1.2
#~ r 0.4 1
#: len(events('merge')) >= 1
#: drift('liquid.volume') <= 1e-4
#: drift('momentum') <= 2e-3
parameters: {We: 5, Oh: 0.1, offset: 0.7, r: 0.7}
fluids:
  liquid: {density: 1, viscosity: Oh}
geometry:
  shapes:
    - {rectangle: {x: [-20, 20], y: [-20, 20]}}
    - {name: large, fluid: liquid, circle: {center: [-1.2, 0], radius: 1}}
    - {name: small, fluid: liquid, circle: {center: [1.2, offset], radius: r}}
initial: {velocity: [sqrt(We)*(x < 0), 0]}
boundaries:
  large: {free_surface: {tension: 1}}
  small: {free_surface: {tension: 1}}
run:
  - transient: {until: 2 + 2/sqrt(We)}
monitors:
  momentum: {integral: u, over: liquid}
