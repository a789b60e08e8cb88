"""Answers "why" by running propagators again: chains, cores, and checks of a user's propagator."""
