import pytest


@pytest.fixture
def no_search(monkeypatch):
    """For tests of the plan check's rules, which hold however little the engine has searched."""
    monkeypatch.setattr("allocator.splitting.SEARCH_SECONDS", 0)
    monkeypatch.setattr("allocator.splitting.AUDIT_SECONDS", 0)
