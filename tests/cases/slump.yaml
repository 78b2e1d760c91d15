# Its foot is pinned, so its side comes down on the floor.
title: A block of paste slumps
parameters: {W: 0.05, mu: 100, tall: 1}
fluids:
  paste: {density: 1200, viscosity: mu}
gravity: [0, -9.81]
geometry:
  shapes:
    - {fluid: paste, rectangle: {x: [0, W], y: [0, tall*W]}}
boundaries:
  left: symmetry
  bottom: no-slip
  right: {free_surface: {tension: 0.05}}
  top: {free_surface: {tension: 0.05}}
run:
  - transient: {until: 20*mu/(11772*tall*W) + 2*sqrt(W/9.81)}
monitors:
  lowest: {min: y/W, over: paste}
