# A plate is drawn out of a bath that it wets in part. Above a critical speed it takes a film along.
parameters: {Ca: 0.003}
fluids: {l: {density: 1, viscosity: 1}}
gravity: [0,-1]
geometry: {shapes: [{fluid: l, rectangle: {x: [0,5], y: [-4,0]}}]}
boundaries: {left: {navier_slip: {length: 1e-6, velocity: [0, Ca]}}, right: symmetry, bottom: {pressure: 4}, top: {free_surface: {tension: 1, contact_angle: {left: 50}}}}
run: [transient: {until: 150}]
monitors: {h: {value: y, corner: [top, left]}}
