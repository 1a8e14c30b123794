"""Finding why an answer is wrong, once its mark is settled."""
