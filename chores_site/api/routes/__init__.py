"""One file a resource. Docstrings here are published in the OpenAPI schema."""
