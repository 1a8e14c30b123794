"""Comparing strategies, and what uncertainty does to the choice."""
