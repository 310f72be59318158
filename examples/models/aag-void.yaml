# The profile of Alnes, Amarzguioui and Groen (astro-ph/0512006): inside r0, curvature takes the place of a share
# of the matter of an Einstein-de Sitter universe. The bang is taken as simultaneous.
kind: lt
parameters: { contrast: 0.9, r0: 1.35 Gpc, width: 0.4*r0 }
background: { H0: 51, Om0: 1, Ode0: 0 }
M: (H0/c)^2*r^3/2*(1 - contrast*(1 - tanh((r - r0)/(2*width)))/2)
f: (H0*r/c)^2*contrast*(1 - tanh((r - r0)/(2*width)))/2
a: 0
