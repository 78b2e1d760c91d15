# A tank drains through a short pipe, at a Reynolds number near 1000.
coordinates: axisymmetric
parameters: {R: 0.05, a: 0.005, H: 0.1}
fluids: {w: {density: 1000, viscosity: 0.01}}
gravity: [0,-9.81]
geometry:
  shapes:
  - fluid: w
    outline:
    - {name: axis, line: [[0,H],[0,-2*a]]}
    - {name: out, line: [[0,-2*a],[a,-2*a]]}
    - {name: floor, line: [[a,-2*a],[a,0],[R,0]]}
    - {name: side, line: [[R,0],[R,H]]}
    - {name: top, line: [[R,H],[0,H]]}
boundaries: {axis: symmetry, out: {pressure: 0}, floor: no-slip, side: slip, top: {free_surface: {tension: 0.072}}}
run: [{transient: {until: 0.3}}]
monitors: {h: {mean: y, over: top}, Q: {integral: -v, over: out}, Cd: Q/(pi*a^2*sqrt(2*9.81*(h+2*a)))}
