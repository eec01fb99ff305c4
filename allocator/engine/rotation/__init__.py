"""What earlier rounds say about a split, and rearranging a split to suit them."""
