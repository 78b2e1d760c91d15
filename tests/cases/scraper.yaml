# A web slides under a blade. By Taylor (1962), the force grows with the logarithm of 1/slip.
fluids: {w: {density: 1000, viscosity: 1}}
parameters: {L: 1e-3, U: 1e-3, slip: 1e-7}
geometry: {shapes: [{fluid: w, rectangle: {x: [0,L], y: [0,L]}}]}
boundaries: {left: no-slip, right: no-slip, bottom: no-slip, top: {navier_slip: {length: slip, velocity: [U,0]}}}
run: [steady]
monitors: {F: {force: x, over: top}, uc: {value: u/U, at: [L/2,L/2]}}
