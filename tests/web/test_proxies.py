import pytest
from lxml import html

FORWARDED = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": "example.org", "X-Forwarded-Prefix": "/find/"}


@pytest.mark.parametrize(
    "page",
    ["/?q=oil", "/documents/oil", "/interests", "/sign-in", "/desk/labels", "/desk/history", "/workbench"],
)
def test_every_address_on_a_page_has_the_prefix(admin, page):
    response = admin.get(page, headers=FORWARDED)
    assert response.status_code == 200
    assert {"Secure", "Path=/find"} <= set(response.headers["Set-Cookie"].split("; "))
    addresses = [value for value in html.fromstring(response.text).xpath("//@*") if value.startswith("/")]
    assert {address.split("/")[1] for address in addresses} == {"find"}


@pytest.mark.parametrize(
    ("peer", "prefix", "root"),
    [("127.0.0.1", "/find", "/find"), ("192.0.2.1", "/find", ""), ("::1", "//a.example", "")],
)
def test_a_redirect_has_a_trusted_and_sound_prefix(client, peer, prefix, root):
    response = client.get("/desk/labels", headers={"X-Forwarded-Prefix": prefix}, environ_base={"REMOTE_ADDR": peer})
    assert response.location == f"{root}/sign-in?next={root}/desk/labels"


def test_the_server_knows_its_public_address(client):
    assert "https://example.org/find/sparql" in client.get("/sparql", headers=FORWARDED).text
    assert client.get("/openapi.json", headers=FORWARDED).json["servers"] == [{"url": "/find"}]
    assert "servers" not in client.get("/openapi.json").json
