# A meniscus is pushed along a slot at the speed 1. Tension is strong, so it is an arc
# with the angle 60 + 15 line_speed, and its depth is (1 - sin(angle))/cos(angle).
parameters: {U: 1}
fluids: {liquid: {density: 0, viscosity: 1}}
geometry: {shapes: [{fluid: liquid, rectangle: {x: [0, 1], y: [0, 4]}}]}
boundaries:
  left: symmetry
  right: slip
  bottom: {velocity: [0, U]}
  top: {free_surface: {tension: 100, contact_angle: {right: 60 + 15*line_speed}}}
run: [transient: {until: 1}]
monitors:
  edge: {value: y, corner: [top, right]}
  middle: {value: y, corner: [top, left]}
