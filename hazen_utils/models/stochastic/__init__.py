"""Stochastic trees: Markov models in continuous time."""
