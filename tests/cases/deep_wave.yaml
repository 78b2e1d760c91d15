# A wave in deep water decays at 2 nu k^2 (Lamb 1932), by which its rate is divided here.
parameters: {L: 0.05, H: L, k: pi/L, w: sqrt((9.81*k+7.2e-5*k^3)*tanh(k*H)), a: 1e-4}
fluids: {l: {density: 1000, viscosity: 1e-3}}
gravity: [0,-9.81]
geometry:
  shapes:
  - fluid: l
    outline:
    - {name: side, line: [[0,a],[0,-H],[L,-H],[L,-a]]}
    - {name: top, curve: {x: s, y: a*cos(k*s), s: [0,L]}}
boundaries: {side: slip, top: {free_surface: {tension: 0.072}}}
run: [{transient: {until: 10*2*pi/w}}]
monitors:
  E: {integral: 500*(u^2+v^2)+9810*y, over: l}
  S: {integral: 0.072, over: top}
  rate: -log((E+S-0.072*L+9810*L*H^2/2)/((9810+0.072*k^2)*L*a^2/4))/2/max(t,1e-9)/(2e-6*k^2)
