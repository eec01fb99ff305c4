"""The example household of `fairchores demo --weeks`, which has a past."""
