# Water sloshes in a round tank. Nothing drives it, so its energy can only fall.
parameters: {R: 0.5, e: 0.05}
fluids: {water: {density: 1000, viscosity: 1e-3}}
gravity: [0,-9.81]
geometry:
  shapes:
  - fluid: water
    outline:
    - {name: wall, curve: {x: R*cos(s), y: R*sin(s), s: [-pi+e, e]}}
    - {name: top, line: [[R*cos(e),R*sin(e)],[-R*cos(e),-R*sin(e)]]}
boundaries: {wall: slip, top: {free_surface: {tension: 0.072}}}
run: [{transient: {until: 10}}]
monitors: {total: {integral: 500*(u^2+v^2)+9810*y, over: water}, S: {integral: 0.072, over: top}, energy: total+9810*2/3*R^3+S-0.072*2*R, speed: {max: "hypot(u,v)", over: water}}
