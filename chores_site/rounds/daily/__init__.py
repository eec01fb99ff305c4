"""The daily life of turns: lists, the board, ticks, offers and reminders."""
