# A roller turns in a slot of the floor. With drawn = 0 it stands still, and has a velocity instead.
parameters: {drawn: 1, T: 7}
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  shapes:
    - {fluid: liquid, rectangle: {x: [-2, 2], y: [0.5, 2]}}
    - {name: roller, ellipse: {center: [0, 0], radii: [1, 1], angle: drawn*t*180/pi}}
mesh: {size: 0.25}
boundaries: {left: open, right: open, bottom: slip, top: no-slip, roller: no-slip}
run: [transient: {until: T, step: 0.25}]
monitors:
  flux: {integral: u, over: right}
