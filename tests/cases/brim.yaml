# A sloshing mode is damped by the layers on the walls, although it does not lead.
fluids: {w: {density: 1000, viscosity: 1e-3}}
gravity: [0,-9.81]
parameters: {L: 0.05, h: 0.05}
geometry: {shapes: [{fluid: w, rectangle: {x: [0,L], y: [0,h]}}]}
boundaries: {top: {free_surface: {tension: 0.072}}, left: no-slip, right: no-slip, bottom: no-slip}
run: [stability]
