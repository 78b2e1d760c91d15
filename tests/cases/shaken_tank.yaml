# A tank is shaken sideways. With moved = 0 it stands still, and gravity gives the same flow.
parameters: {moved: 1, A: 0.02, w: 3, T: 2}
gravity: [-(1 - moved)*A*w^2*cos(w*t), -10]
fluids: {water: {density: 1, viscosity: 0.05}}
geometry:
  shapes:
    - fluid: water
      rectangle: {x: [moved*A*(1 - cos(w*t)), 1 + moved*A*(1 - cos(w*t))], y: [0, 0.5]}
boundaries: {left: slip, right: slip, bottom: no-slip, top: {free_surface: {tension: 0.01}}}
run: [transient: {until: T}]
monitors:
  level: {value: y, corner: [top, left]}
