"""The formulas, as pure NumPy functions. Nothing here reads a file or imports the rest of Ontolens."""
