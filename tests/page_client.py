"""Fill in the pages' forms through Flask's client."""

import re
from html import unescape
from io import BytesIO


def post(client, url, files=(), headers=None, **fields):
    token = re.search(r'name="csrf-token" content="([^"]+)"', client.get("/sign-in").text)[1]
    uploads = {"file": [(BytesIO(text.encode()), name) for name, text in files]} if files else {}
    return client.post(url, data={"csrf_token": token, **uploads, **fields}, headers=headers, follow_redirects=True)


def hidden_fields(response):
    found = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', response.text)
    return {name: unescape(value) for name, value in found if name != "csrf_token"}
