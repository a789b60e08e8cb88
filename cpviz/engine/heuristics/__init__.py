"""How a node branches: on which variable, in which order of values, and into what."""
