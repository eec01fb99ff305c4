"""The balance: who is ahead of the plans, who is behind, and why."""
