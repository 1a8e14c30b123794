"""Calling a learner's function within limits, and recording how each call ended."""
