"""What both splitting and daily life need: reading a round's facts, and what follows from them."""
