# Water drives oil along a slot, toward a post on its wall.
parameters: {w: 1e-4, T: 1, angle: 90}
fluids:
  oil: {density: 0, viscosity: 5e-3}
  water: {density: 0, viscosity: 1e-3}
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, 3*w], y: [0, w]}}
    - {fluid: water, name: plug, rectangle: {x: [0, w], y: [0, w]}}
    - {name: post, rectangle: {x: [1.2*w, 2*w], y: [0.7*w, 2*w]}}
boundaries:
  bottom: symmetry
  left: {flow_rate: 0.3*w^2/T}
  right: {pressure: 0}
  top: {navier_slip: {length: 1e-5}}
  post: {navier_slip: {length: 1e-5}}
  plug_right: {free_surface: {tension: 0.03, contact_angle: {top: angle - 20, post: angle}}}
run: [transient: {until: T}]
monitors:
  line_x: {max: x/w, over: plug_right}
  line_y: {max: y/w, over: plug_right}
  lost: 1 + 0.3*t/T - water.volume/w^2
