# A film of glycerol on a slope, drawn upright, so that the inlet and the outlet cut it at a slant.
parameters: {a: 25*pi/180, h: 2e-3, L: 0.03, mu: 1, g: 9.81, Q: 1260*g*sin(a)*h^3/(3*mu),
             H: h/cos(a), fall: L*tan(a)}
fluids: {glycerol: {density: 1260, viscosity: mu}}
gravity: [0, -g]
geometry:
  shapes:
    - fluid: glycerol
      outline:
        - {name: plate, line: [[0, 0], [L, -fall]]}
        - {name: outlet, line: [[L, -fall], [L, H - fall]]}
        - {name: surface, line: [[L, H - fall], [0, H]]}
        - {name: inlet, line: [[0, H], [0, 0]]}
boundaries:
  inlet: {flow_rate: Q}
  outlet: outflow
  plate: no-slip
  surface: {free_surface: {tension: 0.063}}
run: [steady]
monitors:
  end: {value: (y + fall)/H, corner: [surface, outlet]}
