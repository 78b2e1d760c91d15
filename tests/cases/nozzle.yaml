# The steady jet from a round nozzle.
coordinates: axisymmetric
parameters: {R: 5e-4, U: 1, Re: 10, Ca: 5, mu: 1000*U*R/Re}
fluids: {liquid: {density: 1000, viscosity: mu}}
geometry:
  shapes:
    - fluid: liquid
      outline:
        - {name: axis, line: [[0, 20*R], [0, -4*R]]}
        - {name: inlet, line: [[0, -4*R], [R, -4*R]]}
        - {name: nozzle, line: [[R, -4*R], [R, 0]]}
        - {name: surface, line: [[R, 0], [R, 20*R]]}
        - {name: outlet, line: [[R, 20*R], [0, 20*R]]}
boundaries:
  inlet: {flow_rate: pi*R^2*U}
  nozzle: no-slip
  axis: symmetry
  outlet: outflow
  surface: {free_surface: {tension: mu*U/Ca}}
run: [steady]
monitors:
  swell: {value: x/R, corner: [surface, outlet]}
  flux: {integral: v/(pi*R^2*U), over: outlet}
