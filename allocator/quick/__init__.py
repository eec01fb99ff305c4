"""Quick split: a page that needs no account. The form carries everything until it is kept."""
