# Taylor and Green's vortices, carried along at the speed 1/St, decay as exp(-2 mu t/St).
title: Decaying vortices in a doubly periodic square
parameters: {St: 2, mu: 0.2}
strouhal: St
fluids:
  liquid: {density: 1, viscosity: mu}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, 2*pi], y: [0, 2*pi]}}
mesh: {size: 0.4}
boundaries:
  left: {periodic: right}
  bottom: {periodic: top}
initial: {velocity: [1 + sin(x)*cos(y), -cos(x)*sin(y)]}
run:
  - transient: {until: 2, step: 0.05}
monitors:
  amplitude: {mean: 4*u*sin(x - t/St)*cos(y), over: liquid}
