"""Decision trees, and the Markov-cycle trees that are made of them."""
