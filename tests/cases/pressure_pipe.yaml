# Water starts to flow between two plates. A pressure of 40 takes it to Re = 667.
fluids: {l: {density: 1000, viscosity: 1e-3}}
geometry: {shapes: [{fluid: l, rectangle: {x: [0,0.005], y: [0,0.001]}}]}
boundaries: {left: {pressure: 40}, right: {pressure: 0}, top: no-slip, bottom: no-slip}
run: [{transient: {until: 2}}]
monitors: {Q: {integral: u, over: right}, ratio: Q/(8000*1e-9/12e-3)}
