# A wave runs along the walls of a channel, and pumps. For long waves the mean flow through half of
# the channel is 3 b^2/(2 + b^2) of the wave's speed (Shapiro, Jaffrin and Weinberg 1969).
parameters: {L: 40, b: 0.4, c: 1}
fluids: {liquid: {density: 0, viscosity: 1}}
geometry:
  spines:
    along: [0, L]
    columns: [24]
    layers: [{fluid: liquid, rows: 3, height: 1 + b*sin(2*pi*(s - c*t)/L)}]
boundaries: {left: {periodic: right}, bottom: symmetry, top: no-slip}
run: [transient: {until: 0.3*L/c}]
monitors:
  carried: {integral: u, over: liquid}
  pumped: carried/(L*c*3*b^2/(2 + b^2))
