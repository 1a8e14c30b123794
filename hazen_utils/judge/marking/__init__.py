"""Deciding whether the recorded results are right."""
