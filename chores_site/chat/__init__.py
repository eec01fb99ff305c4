"""Posting to a household's group chat on Discord, Slack or Telegram."""
