# A piston drives water along a pipe, in which the flow becomes Poiseuille's.
coordinates: axisymmetric
axis: x
parameters: {R: 1e-3, U: 1e-3, T: 4}
fluids: {water: {density: 1000, viscosity: 1e-3}}
geometry:
  shapes:
    - {fluid: water, rectangle: {x: [U*t, 10*R], y: [0, R]}}
boundaries: {left: no-slip, right: {pressure: 0}, bottom: symmetry, top: no-slip}
run: [transient: {until: T}]
monitors:
  centre: {value: u/U, at: [9*R, 0]}
  flux: {integral: u/(pi*R^2*U), over: right}
