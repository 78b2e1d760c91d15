# Two bubbles in a sealed box. The smaller starts at twice the pressure, and squeezes the other.
parameters: {H: 0.01, P: 1e5, R: 1e-3, sigma: 0.07}
fluids: {oil: {density: 900, viscosity: 1}}
geometry:
  shapes:
    - {fluid: oil, rectangle: {x: [0, 2*H], y: [0, H]}}
    - {name: small, circle: {center: [0.5*H, H/2], radius: R}}
    - {name: large, circle: {center: [1.5*H, H/2], radius: 2*R}}
boundaries:
  left: no-slip
  right: no-slip
  bottom: no-slip
  top: no-slip
  small: {free_surface: {tension: sigma, gas: {pressure: 2*P}}}
  large: {free_surface: {tension: sigma, gas: {pressure: P, exponent: 1.4}}}
run: [steady]
monitors:
  swelling: small.volume/(pi*R^2)
