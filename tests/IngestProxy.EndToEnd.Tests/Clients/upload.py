"""Uploads one file twice, with Python's own HTTP client: streamed as it is, and in a form. Arguments: PROXY INDEX FILE."""

import json
import sys
import urllib.request
import uuid
from pathlib import Path

proxy, index, path = sys.argv[1], sys.argv[2], Path(sys.argv[3])
opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
url = f"{proxy}_proxy/upload/{index}"

with path.open("rb") as file:
    opener.open(urllib.request.Request(f"{url}/streamed?name={path.name}", file, method="PUT")).close()

boundary = uuid.uuid4().hex
start = f"--{boundary}\r\nContent-Disposition: form-data; name="
form = (
    f'{start}"document"\r\n\r\n{json.dumps({"shelf": 4})}\r\n{start}"file"; filename="{path.name}"\r\n\r\n'.encode()
    + path.read_bytes()
    + f"\r\n--{boundary}--\r\n".encode()
)
opener.open(
    urllib.request.Request(f"{url}/form", form, {"Content-Type": f"multipart/form-data; boundary={boundary}"})
).close()
