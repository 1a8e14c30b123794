"""Grading a class: taking in its files, running them, and reporting the marks."""
