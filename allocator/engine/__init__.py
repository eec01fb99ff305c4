"""The algorithms and the audit, in plain Python and NumPy. `api.py` is the way in."""
