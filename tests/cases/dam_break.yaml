# A column of water falls on a smooth floor, without tension.
parameters: {a: 0.05715}
fluids: {water: {density: 1000, viscosity: 1e-3}}
gravity: [0,-9.81]
geometry: {shapes: [{fluid: water, rectangle: {x: [0,a], y: [0,2*a]}}]}
boundaries: {left: slip, bottom: slip, top: {free_surface: {tension: 0}}, right: {free_surface: {tension: 0}}}
run: [{transient: {until: 0.16}}]
monitors: {f: {max: x/a, over: water}, T: t*sqrt(2*9.81/a)}
