# Three bubbles are carried along a channel that a throat narrows. Each starts at any height at which
# it fits, from 0 at the floor to 1 at the roof.
#~ Ca 0.005 10 log
#~ Re 0.01 100 log
#~ depth 0 0.6
#~ r1 0.05 0.45
#~ r2 0.05 0.45
#~ r3 0.05 0.45
#~ h1 0 1
#~ h2 0 1
#~ h3 0 1
#: body_drift('') <= 1e-9
parameters:
  {Ca: 0.1, Re: 1, depth: 0.3, r1: 0.2, r2: 0.3, r3: 0.1, h1: 0.5, h2: 0.2, h3: 0.8, gap: 0.01}
fluids:
  liquid: {density: Re, viscosity: 1}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: wall, line: [[0, 0], [8, 0]]}
        - {name: outlet, line: [[8, 0], [8, 1]]}
        - {name: wall, curve: {x: s, y: 1 - depth*exp(-((s - 3)/0.4)^2), s: [8, 0]}}
        - {name: inlet, line: [[0, 1], [0, 0]]}
    - {name: rear, circle: {center: [0.5, 0.5 + (2*h1 - 1)*(0.5 - r1 - gap)], radius: r1}}
    - {name: middle, circle: {center: [1.5, 0.5 + (2*h2 - 1)*(0.5 - r2 - gap)], radius: r2}}
    - {name: front, circle: {center: [4.5, 0.5 + (2*h3 - 1)*(0.5 - r3 - gap)], radius: r3}}
boundaries:
  inlet: {velocity: [4*y*(1 - y), 0]}
  outlet: {velocity: [free, 0]}
  wall: no-slip
  rear: {free_surface: {tension: 1/Ca, volume: constant}}
  middle: {free_surface: {tension: 1/Ca, volume: constant}}
  front: {free_surface: {tension: 1/Ca, volume: constant}}
run:
  - transient: {until: 3}
