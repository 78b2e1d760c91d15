title: Eddies fold a surface that has no tension, in a liquid with almost no viscosity
fluids: {f: {density: 1, viscosity: 1e-7}}
geometry: {shapes: [{fluid: f, rectangle: {x: [0, 1], y: [0, 1]}}]}
mesh: {size: 0.25}
gravity: [0, -30]
initial: {velocity: [x*sin(4.61548*y + 4.2889)*cos(6.32998*x), cos(7.05105*x + 5.31688)*sin(2.47544*y)]}
boundaries: {left: slip, right: slip, bottom: no-slip, top: {free_surface: {tension: 0}}}
run: [transient: {until: 0.5, tolerance: 1e-3, stop_when: t > 0.375 || fastest > 20}]
monitors:
  fastest: {max: speed, over: f}
