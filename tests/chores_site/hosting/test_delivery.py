import gzip
import re

import pytest
from django.templatetags.static import static

from chores_site.hosting.delivery import fingerprint

GZIP = {"Accept-Encoding": "gzip"}


def test_a_static_file_is_kept_for_ever_only_under_its_fingerprint(client, settings):
    reply = client.get(static("site.css"), headers=GZIP)
    assert "immutable" in reply["Cache-Control"]
    assert (
        gzip.decompress(reply.getvalue()) == (settings.ASSETS_DIR / "static/site.css").read_bytes()
    )
    for stale in ("/static/site.css", "/static/site.css?v=0123456789"):
        assert client.get(stale)["Cache-Control"] == "max-age=3600, public"


def test_the_fingerprint_follows_the_content(settings, tmp_path):
    settings.STATICFILES_DIRS = [tmp_path]
    addresses = set()
    for colour in ("red", "blue"):
        (tmp_path / "new.css").write_text(f"p {{ color: {colour} }}")
        fingerprint.cache_clear()
        addresses.add(static("new.css"))
    assert len(addresses) == 2


def test_pictures_and_parts_of_files_are_sent_as_they_are(client):
    assert "Content-Encoding" not in client.get(static("icon-512.png"), headers=GZIP)
    part = client.get(static("site.css"), headers=GZIP | {"Range": "bytes=0-999"})
    assert (part.status_code, len(part.getvalue())) == (206, 1000)


@pytest.mark.django_db
def test_a_signed_in_page_is_not_compressed_together_with_an_outsiders_text(admin_client):
    assert admin_client.get("/accounts/", headers=GZIP)["Content-Encoding"] == "gzip"
    assert "Content-Encoding" not in admin_client.get("/accounts/?next=guess", headers=GZIP)


@pytest.mark.django_db
def test_a_first_visit_transfers_under_100_kb(client):
    page = client.get("/", headers=GZIP)
    html = gzip.decompress(page.content).decode()
    files = set(re.findall(r'(?:src|href)="(/static/[^"]+)"', html))
    replies = [page, *(client.get(file, headers=GZIP) for file in files)]
    assert any("htmx" in file for file in files)
    assert {reply.status_code for reply in replies} == {200}
    assert sum(len(r.getvalue()) + len(r.serialize_headers()) for r in replies) < 100_000
