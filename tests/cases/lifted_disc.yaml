# A disc is drawn away from another, and stops. The bridge between them comes to rest.
coordinates: axisymmetric
parameters: {lift: 0.5, T: 30}
fluids: {oil: {density: 1, viscosity: 1}}
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, 1], y: [0, "1 + lift*sin(pi/2*min(t, 1))^2"]}}
boundaries: {left: symmetry, bottom: no-slip, top: no-slip, right: {free_surface: {tension: 1}}}
run: [transient: {until: T}]
monitors:
  height: {value: y, corner: [right, top]}
  rim: {value: x, corner: [right, top]}
  neck: {min: x, over: right}
  fastest: {max: speed, over: oil}
