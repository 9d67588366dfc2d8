# To check the defaults for search errors, and for longer N-best lists. Several times slower.
beam: 20
max_active: 10000
lattice_beam: 11
token_beam: null
