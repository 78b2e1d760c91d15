# The walls pin the surface, which folds over on them.
title: A wave between walls without slip
parameters: {a: 0.005}
fluids: {water: {density: 1000, viscosity: 1e-3}}
gravity: [0,-9.81]
geometry:
  shapes:
  - fluid: water
    outline:
    - {name: wall, line: [[0,0.3+a],[0,0],[1,0],[1,0.3-a]]}
    - {name: top, curve: {x: s, y: 0.3+a*cos(pi*s), s: [0,1]}}
boundaries: {wall: no-slip, top: {free_surface: {tension: 0.072}}}
run: [{transient: {until: 5}}]
monitors: {h: {mean: y + (y - 0.3)*(2*cos(pi*x) - 1), over: top}}
