"""Pure computation: nothing here knows a disease, draws a picture or reads a file."""
