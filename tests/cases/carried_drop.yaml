# A layer slides along with its floor, and carries a drop. The body force is the slope of a periodic
# pressure, but only between x = 0 and L.
parameters: {L: 1.5, f: 1, r: 0.2}
fluids: {liquid: {density: 0, viscosity: 1}, oil: {density: 0, viscosity: 2}}
body_force: [f*(abs(x - L/2) - L/4), 0]
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [0, L], y: [0, 1]}}
    - {name: drop, fluid: oil, circle: {center: [0.5, 0.5], radius: r}}
mesh: {size: 0.2}
boundaries:
  left: {periodic: right}
  bottom: {velocity: [1, 0]}
  top: slip
  drop: {free_surface: {tension: 1}}
fix_pressure: {at: [0.01, 0.1], value: 0}
run: [transient: {until: 4}]
monitors:
  flux: {integral: u*nx*y, over: left}
  seam: {min: p, over: right}
  corner: {value: p, corner: [top, left]}
  near: {value: p, at: [L/4, 0.1]}
  far: {value: p, at: [3*L/4, 0.1]}
