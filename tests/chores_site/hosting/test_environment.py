import sqlite3
import stat
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from threading import Barrier

import pytest

from chores_site.hosting import environment, folder
from chores_site.hosting.environment import Site
from chores_site.hosting.errors import HostingError

SITE = Site("https://chores.example.org", "chores.example.org")


@pytest.mark.parametrize(
    ("typed", "url", "host"),
    [
        ("HTTPS://Chores.Example.org/", "https://chores.example.org", "chores.example.org"),
        ("https://example.org:443", "https://example.org", "example.org"),
        ("http://example.org:443", "http://example.org:443", "example.org"),
        ("http://192.168.1.20:8000", "http://192.168.1.20:8000", "192.168.1.20"),
        ("http://[FD00::1]:8000", "http://[fd00::1]:8000", "[fd00::1]"),
        ("https://küche.example", "https://xn--kche-0ra.example", "xn--kche-0ra.example"),
    ],
)
def test_the_address_is_spelt_as_a_browser_spells_its_origin(typed, url, host):
    assert environment.site(typed) == Site(url, host)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("chores.example.org", "must begin with"),
        ("localhost:8000", "must begin with"),
        ("https://example.org/chores", "under a path"),
        ("https://ada:hunter2@example.org", "only a host"),
        ("https://example.org:http", "cannot be read"),
        ("http://[::1", "cannot be read"),
        ("http://0.0.0.0:8000", "a browser can open"),
        ("https://*.example.org", "a browser can open"),
        ("https://a..example", "a browser can open"),
        ("https://", "a browser can open"),
    ],
)
def test_a_wrong_address_is_refused_with_its_cause(typed, cause):
    with pytest.raises(HostingError, match=f"FAIRCHORES_URL.*{cause}"):
        environment.site(typed)


def test_a_proxy_is_named_by_address():
    with pytest.raises(HostingError, match=r"FAIRCHORES_PROXY.*nginx"):
        environment.proxies("10.0.0.2, nginx", SITE)


def test_a_database_url_keeps_its_password_and_options():
    config = environment.database("postgres://ada:p%40ss@db.example/chores?sslmode=require", Path())
    assert (config["PASSWORD"], config["HOST"], config["NAME"]) == ("p@ss", "db.example", "chores")
    assert config["OPTIONS"] == {"sslmode": "require", "connect_timeout": 10}


def test_sqlite_in_another_place_locks_as_it_does_in_the_data_folder(tmp_path):
    file = tmp_path.resolve() / "other.db"
    config = environment.database(f"sqlite:///{file}", Path())
    assert (config["NAME"], config["OPTIONS"]["transaction_mode"]) == (str(file), "IMMEDIATE")


@pytest.mark.parametrize(
    "typed",
    [
        "mysql://ada:hunter2@db.example/chores",
        "postgres://ada:hunter2/x@db.example/chores",
        "postgres://ada:hunter2@db.example",
        "sqlite://",
        "hunter2",
    ],
)
def test_a_wrong_database_url_is_refused_without_being_repeated(typed):
    with pytest.raises(HostingError, match="DATABASE_URL") as caught:
        environment.database(typed, Path())
    assert "hunter2" not in str(caught.value)


def test_postgresql_without_its_driver_says_what_to_install(monkeypatch):
    monkeypatch.setattr(environment, "find_spec", lambda name: None)
    with pytest.raises(HostingError, match=r"\[postgres\]"):
        environment.database("postgres://db.example/chores", Path())


@pytest.mark.parametrize(
    ("typed", "port", "starttls", "ssl"),
    [
        ("smtp://mail.example", 25, False, False),
        ("smtp+tls://mail.example", 587, True, False),
        ("smtp+ssl://mail.example:2465", 2465, False, True),
        ("smtps://mail.example", 465, False, True),
        ("smtps://mail.example:587", 587, True, False),
    ],
)
def test_the_mail_scheme_sets_the_port_and_the_encryption(typed, port, starttls, ssl):
    config = environment.email(typed, SITE)
    found = [config[f"EMAIL_{name}"] for name in ("PORT", "USE_TLS", "USE_SSL", "TIMEOUT")]
    assert found == [port, starttls, ssl, 10]


@pytest.mark.parametrize(
    ("typed", "sender"),
    [
        ("smtp://mail.example", "fairchores@chores.example.org"),
        ("smtp://ada%40example.org:pw@mail.example", "ada@example.org"),
        ("smtp://mail.example?from=Chores%20<a+b@example.org>", "Chores <a+b@example.org>"),
    ],
)
def test_mail_has_a_sender(typed, sender):
    assert environment.email(typed, SITE)["DEFAULT_FROM_EMAIL"] == sender


@pytest.mark.parametrize("password", ["007", "a+b", "True"])
def test_a_password_stays_as_it_was_typed(password):
    mail = environment.email(f"smtp://ada:{password}@mail.example", SITE)
    database = environment.database(f"postgres://ada:{password}@db.example/chores", Path())
    assert mail["EMAIL_HOST_PASSWORD"] == database["PASSWORD"] == password


@pytest.mark.parametrize(
    "typed",
    [
        "mail.example",
        "smtp://",
        "filemail://",
        "smtp://mail.example?timeout=0",
        "smtp://mail.example?from=nobody",
        "smtp://mail.example?from=a@example.org%0ABcc:b",
        "smtp://mail.example?tls=1",
    ],
)
def test_a_wrong_mail_url_is_refused(typed):
    with pytest.raises(HostingError, match="EMAIL_URL"):
        environment.email(typed, SITE)


def test_data_lives_in_a_checkout_but_never_among_installed_packages(tmp_path):
    package = tmp_path / "chores_site"
    assert not folder.locate("", package).is_relative_to(tmp_path)
    (tmp_path / "manage.py").touch()
    (tmp_path / "pyproject.toml").touch()
    assert folder.locate("", package) == tmp_path / "data"


def test_all_who_start_together_get_one_private_key(tmp_path):
    data, start = tmp_path / "new" / "data", Barrier(8)

    def key(_):
        start.wait()
        return folder.secret_key(data)

    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(key, range(8))) == {(data / "secret_key").read_text()}
    assert stat.S_IMODE((data / "secret_key").stat().st_mode) == 0o600
    assert stat.S_IMODE(data.stat().st_mode) == 0o700


def test_an_emptied_key_is_reported_and_not_replaced(tmp_path):
    (tmp_path / "secret_key").touch()
    with pytest.raises(HostingError, match="shorter than 50"):
        folder.secret_key(tmp_path)


def test_a_data_folder_that_is_a_file_is_reported(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(HostingError, match="FAIRCHORES_DATA_DIR"):
        folder.secret_key(tmp_path / "file")


def test_sqlite_waits_for_the_disk(tmp_path):
    script = environment.database("", tmp_path / "db")["OPTIONS"]["init_command"]
    with closing(sqlite3.connect(tmp_path / "db")) as database:
        database.executescript(f"PRAGMA synchronous=OFF; {script}")
        assert database.execute("PRAGMA synchronous").fetchone() == (2,)
