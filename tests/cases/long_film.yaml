# A film on spines is fed at f times the rate that its drawing suits, and so gets f^(1/3) times as thick.
parameters: {a: 0.3, h: 1e-3, mu: 0.1, f: 2, Q: 1000*9.81*sin(a)*h^3/(3*mu)}
gravity: [9.81*sin(a), -9.81*cos(a)]
fluids: {oil: {density: 1000, viscosity: mu}}
geometry: {spines: {along: [0, 40*h], columns: [20], layers: [{fluid: oil, rows: 2, height: h}]}}
boundaries:
  left: {flow_rate: f*Q}
  right: outflow
  bottom: no-slip
  top: {free_surface: {tension: 0.03}}
run: [steady]
monitors:
  end: {value: y/h, corner: [top, right]}
