# Dip coating, drawn with a film ten times too thick, which falls back in through the outlet.
parameters: {Ca: 0.001, lc: sqrt(0.021/970/9.81), h: 0.1*lc}
fluids: {oil: {density: 970, viscosity: 0.1}}
gravity: [0, -9.81]
geometry:
  shapes:
    - fluid: oil
      outline:
        - {name: web, line: [[0, -5*lc], [0, 10*lc]]}
        - {name: outlet, line: [[0, 10*lc], [h, 10*lc]]}
        - {name: surface, line: [[h, 10*lc], [h, lc]]}
        - {name: surface, curve: {x: h + lc - lc*cos(s), y: lc - lc*sin(s), s: [0, pi/2]}}
        - {name: surface, line: [[h + lc, 0], [10*lc, 0]]}
        - {name: far, line: [[10*lc, 0], [10*lc, -5*lc]]}
        - {name: bottom, line: [[10*lc, -5*lc], [0, -5*lc]]}
boundaries:
  surface: {free_surface: {tension: 0.021}}
  far: slip
  web: {velocity: [0, Ca*0.21]}
  bottom: {pressure: 970*9.81*5*lc}
  outlet: {pressure: 0}
run: [steady]
monitors: {film: {value: x/lc, corner: [surface, outlet]}}
