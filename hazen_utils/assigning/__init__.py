"""``hazen assign``: a personal problem for each student on a roster."""
