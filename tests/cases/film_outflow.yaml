# Nusselt's film runs down a slope and out of the domain. Its thickness is (3 Q/sin(slope))^(1/3) all along.
parameters: {slope: 30*pi/180, h: 1}
fluids: {liquid: {density: 1, viscosity: 1}}
gravity: [sin(slope), -cos(slope)]
geometry: {shapes: [{fluid: liquid, rectangle: {x: [0, 10], y: [0, h]}}]}
boundaries:
  left: {velocity: [sin(slope)*y*(h - y/2), 0]}
  right: outflow
  bottom: no-slip
  top: {free_surface: {tension: 1}}
run: [steady]
monitors: {end: {value: y, corner: [top, right]}}
