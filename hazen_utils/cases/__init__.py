"""Published examples: their inputs, their printed results, and where both come from."""
