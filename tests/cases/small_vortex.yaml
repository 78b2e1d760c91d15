# A vortex far smaller than the default cells decays. The ratio is to its exact energy.
parameters: {a: 0.003}
fluids: {l: {density: 1000, viscosity: 1e-3}}
geometry: {shapes: [{fluid: l, rectangle: {x: [-0.1,0.1], y: [-0.1,0.1]}}]}
initial: {velocity: [-10*y*exp(-(x^2+y^2)/a^2), 10*x*exp(-(x^2+y^2)/a^2)]}
boundaries: {left: slip, right: slip, top: slip, bottom: slip}
run: [{transient: {until: 0.3}}]
monitors: {E: {integral: u^2+v^2, over: l}, ratio: E/(100*pi*a^4/4/(1+4e-6*t/a^2)^2)}
