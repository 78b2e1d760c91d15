# A rod is lowered onto a slow ridge, and raised again. The upper line holds on the rod's edge, and
# climbs its side once the angle there allows. The lower line is pinned.
parameters: {a: 1e-3, dip: 0.2, T: 10, angle: 40, grow: 0}
fluids: {oil: {density: 0, viscosity: 0.02}}
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, a], y: [0, 3*a]}}
    - name: rod
      rectangle:
        x: [-2*a, 1.05*a + grow*a*t/T]
        y: [a*(1 - dip*sin(pi*t/T)^2), a*(5 - dip*sin(pi*t/T)^2)]
boundaries:
  left: symmetry
  bottom: no-slip
  rod: {navier_slip: {length: 1e-5}}
  right: {free_surface: {tension: 0.02, contact_angle: {rod: angle}}}
run: [transient: {until: T}]
monitors:
  gap: {min: y/a, over: rod_bottom}
  reach: {max: x/a, over: rod_bottom}
  top: {max: y/a, over: right}
  climb: top - gap
