"""For maintainers. Not part of the package."""
