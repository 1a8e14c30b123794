"""Rates, life tables and risks that change with time."""
