# The wake of a cylinder is unstable above Re = 46.6. On this mesh a disturbance in a transient run
# grows at about 0.012 with a frequency of 0.73, behind a crowd of slowly damped modes.
parameters: {Re: 50}
fluids: {water: {density: 1, viscosity: 1/Re}}
geometry:
  shapes:
    - {fluid: water, rectangle: {x: [-30, 50], y: [-30, 30]}}
    - {name: cylinder, circle: {center: [0, 0], radius: 0.5}}
mesh:
  refine: [{near: [2, 0], size: 0.2}, {near: [5, 0], size: 0.3}, {near: [10, 0], size: 0.5}]
boundaries: {left: {velocity: [1, 0]}, right: open, bottom: slip, top: slip, cylinder: no-slip}
run: [steady, stability]
