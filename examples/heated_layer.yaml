# A layer of silicone oil is heated from below. Where its surface is a little warmer the tension is
# lower, so liquid is drawn away there and warm liquid wells up. Above a Marangoni number of about
# 80 that overcomes viscosity and diffusion. Cells then grow from a slight disturbance, and carry
# heat that conduction alone would not.
title: Marangoni convection in a heated layer
parameters:
  H: 1e-3       # depth, m
  W: 6.2*H      # two pairs of cells fit
  q: 300        # the heat flux, W/m^2
  k: 0.13       # conductivity, W/(m K)
  slope: 6e-5   # the fall of the tension with the temperature, N/(m K)
fluids:
  oil: {density: 940, viscosity: 0.01}
gravity: [0, -9.81]
geometry:
  shapes: [{fluid: oil, rectangle: {x: [0, W], y: [0, H]}}]
boundaries:
  left: slip
  right: slip
  bottom: no-slip
  top: {free_surface: {tension: 0.02 - slope*(T - 300)}}
fields:
  T:
    capacity: 940*1500
    diffusivity: k
    initial: 300 - q*y/k*(1 + 0.01*cos(4*pi*x/W))
    boundaries: {bottom: {value: 300}, top: {flux: q}}
run:
  - transient: {until: 60}
monitors:
  surface_temperature: {mean: T, over: top}
  nusselt: q*H/(k*(300 - surface_temperature))
  fastest: {max: speed, over: top}
