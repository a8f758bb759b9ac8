"""Uses the proxy through the official Python client, and prints what it saw for ScriptedClientTests to judge."""

import json
import sys
from typing import Any

from elastic_transport import NodeConfig
from elasticsearch import Elasticsearch, helpers


def index_and_search(url: str, name: str, uploads: list[dict[str, str]]) -> dict[str, Any]:
    with Elasticsearch(url, http_compress=True, request_timeout=120) as client:
        client.ingest.put_pipeline(
            id=name, processors=[{"attachment": {"field": "data", "properties": ["content"], "remove_binary": True}}]
        )
        actions = ({"_index": name, "_id": upload["id"], "_source": upload} for upload in uploads)
        indexed, errors = helpers.bulk(client, actions, pipeline=name, refresh=True, raise_on_error=False)
        assert isinstance(errors, list)
        found = client.search(index=name, query={"match": {"attachment.content": "water"}})

    failures = [error["index"] for error in errors]
    return {
        "indexed": indexed,
        "failed": [
            {"id": item["_id"], "status": item["status"], "reason": item["error"]["reason"]} for item in failures
        ],
        "found": [hit["_source"] for hit in found["hits"]["hits"]],
    }


def sniff_and_index(url: str, name: str, upload: dict[str, str]) -> list[str]:
    """Returns the addresses that sniffing found."""
    sniffed: list[str] = []

    def record(_info: dict[str, Any], node: NodeConfig) -> NodeConfig:
        sniffed.append(f"{node.scheme}://{node.host}:{node.port}/")
        return node

    with Elasticsearch(
        url, sniff_on_start=True, sniff_timeout=120, sniffed_node_callback=record, request_timeout=120
    ) as client:
        client.index(index=name, id="sniffed", pipeline=name, document=upload)
    return sniffed


def main(url: str, name: str, uploads_json: str) -> None:
    uploads = json.loads(uploads_json)
    report = index_and_search(url, name, uploads)
    print(json.dumps({**report, "sniffed": sniff_and_index(url, name, uploads[0])}))


if __name__ == "__main__":
    main(*sys.argv[1:])
