# The constrained void of Garcia-Bellido and Haugboelle (2008). Today's density parameter rises from
# Om_in at the centre to 1. H0 is the central value, and the simultaneous bang fixes it elsewhere.
kind: void
parameters: { Om_in: 0.2, r0: 2.3 Gpc, width: 0.6 Gpc }
Om0: 1 - (1 - Om_in)*(1 - tanh((r - r0)/(2*width)))/(1 + tanh(r0/(2*width)))
H0: 65
bang: simultaneous
