"""What every kind of model shares: checked inputs, draws, discounting and exact lifetimes."""
