# A standing wave is damped by the 0.5 mm boundary layer on the floor (Keulegan 1959).
parameters: {L: 0.3, H: 0.3*L, k: pi/L, w: sqrt((9.81*k+7.2e-5*k^3)*tanh(k*H))}
fluids: {l: {density: 1000, viscosity: 1e-3}}
gravity: [0,-9.81]
geometry:
  shapes:
  - fluid: l
    outline:
    - {name: side, line: [[0,H*1.003],[0,0]]}
    - {name: bottom, line: [[0,0],[L,0]]}
    - {name: side, line: [[L,0],[L,H*0.997]]}
    - {name: top, curve: {x: s, y: H*(1+0.003*cos(k*s)), s: [0,L]}}
boundaries: {side: slip, bottom: no-slip, top: {free_surface: {tension: 0.072}}}
run: [{transient: {until: 20*2*pi/w}}]
monitors:
  E: {integral: 500*(u^2+v^2)+9810*y, over: l}
  S: {integral: 0.072, over: top}
  rate: -log((E+S-0.072*L-9810*L*H^2/2)/((9810+0.072*k^2)*L*(0.003*H)^2/4))/2/max(t,1e-9)
  theory: 2e-6*k^2+k*sqrt(1e-6*w/2)/sinh(2*k*H)
