"""Markov models in discrete time."""
