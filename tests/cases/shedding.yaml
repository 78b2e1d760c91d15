# Benchmark 2D-2 of Schäfer and Turek (1996).
fluids: {f: {density: 1, viscosity: 0.001}}
geometry:
  shapes:
    - {fluid: f, rectangle: {x: [0, 2.2], y: [0, 0.41]}}
    - {name: cyl, circle: {center: [0.2, 0.2], radius: 0.05}}
boundaries:
  left: {velocity: [6*y*(0.41-y)/0.41^2, 0]}
  right: {velocity: [free, 0]}
  bottom: no-slip
  top: no-slip
  cyl: no-slip
run: [transient: {until: 8}]
monitors:
  fx: {force: x, over: cyl}
  fy: {force: y, over: cyl}
  cd: 20*fx
  cl: 20*fy
  drag_peak: {max: cd*(t > 7), over: time}
  lift_peak: {max: cl*(t > 7), over: time}
