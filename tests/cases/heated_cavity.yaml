# Natural convection in a square between a hot and a cold side, in units of the heat's diffusion.
parameters: {Ra: 1e6, Pr: 0.71}
fluids: {air: {density: 1/Pr, viscosity: 1}}
geometry: {shapes: [{fluid: air, rectangle: {x: [0, 1], y: [0, 1]}}]}
boundaries: {left: no-slip, right: no-slip, bottom: no-slip, top: no-slip}
body_force: [0, Ra*T]
fields: {T: {diffusivity: 1, initial: 0, boundaries: {left: {value: 0.5}, right: {value: -0.5}}}}
run: [steady]
monitors: {Nu: {integral: flux(T), over: right}}
