import pytest

from ontolens import InvalidInputError
from ontolens.web.app import create_app

ORIGIN = "https://app.example"


@pytest.mark.parametrize(
    ("setting", "allowed", "credentials"),
    [("", None, None), ("https://other.example", None, None), (f"{ORIGIN}/", ORIGIN, "true"), ("*", "*", None)],
)
def test_a_preflight_and_a_form_post_from_another_origin(open_engine, setting, allowed, credentials):
    engine = open_engine(cors_origins=setting, private=True)
    client, key = create_app(engine).test_client(), engine.create_key("admin")
    asked = {"Origin": ORIGIN, "Access-Control-Request-Method": "PUT", "Access-Control-Request-Headers": "if-match"}
    preflight = client.options("/graphs", headers=asked)
    form = {"path": "/api/v1/search", "data": {"q": "oil"}}
    bearer = client.post(**form, headers={"Origin": ORIGIN, "Authorization": f"Bearer {key}"})
    basic = client.post(**form, headers={"Origin": ORIGIN}, auth=("", key))

    assert (preflight.status_code, bearer.status_code, basic.status_code) == (204, 200, 200 if credentials else 403)
    assert preflight.headers.get("Access-Control-Allow-Headers") == (allowed and "if-match")
    for response in (preflight, bearer, basic):
        assert response.headers.get("Access-Control-Allow-Origin") == allowed
        assert response.headers.get("Access-Control-Allow-Credentials") == credentials
        assert ("Origin" in response.vary) == bool(setting)


def test_a_setting_that_could_never_match_is_refused(open_engine):
    with pytest.raises(InvalidInputError, match="is no origin"):
        open_engine(cors_origins="app.example")
