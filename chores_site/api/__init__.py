"""The JSON API and its tokens. It uses the same queries and services as the pages."""
