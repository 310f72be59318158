# Today's density parameter rises from 0.2 at the centre to 1. H0 is the central value, and the
# simultaneous bang fixes it elsewhere: the constrained void of Garcia-Bellido and Haugboelle (2008).
kind: void
Om0: 1 - 0.8*(1 - tanh((r - 2300)/1200))/(1 + tanh(2300/1200))
H0: 65
bang: simultaneous
