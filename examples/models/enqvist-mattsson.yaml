# The family of Enqvist and Mattsson (astro-ph/0609120): today's Hubble rate and density parameter each fall off
# exponentially from the centre. The bang is not simultaneous. The numbers are only an example.
kind: void
parameters: { H_out: 56.3, delta_H: 10.5, Om_out: 0.45, delta_Om: 0, r0: 500 }
H0: H_out + delta_H*exp(-r/r0)
Om0: Om_out + delta_Om*exp(-r/r0)
