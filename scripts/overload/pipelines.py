"""The pipelines. Each leaves only `key` and `proof` in a document, so that the engine has little to index."""

FAIL_MESSAGE = "A message that only writers may see"

ATTACHMENT = {"attachment": {"field": "data", "properties": ["content"], "remove_binary": True}}
# The script is in the tail, so all the text passes through the proxy and reaches the engine.
KEEP_LAST_WORD = {
    "script": {
        "source": "String text = ctx.attachment.content.trim();"
        " ctx.proof = text.substring(text.lastIndexOf(' ') + 1); ctx.remove('attachment');"
    }
}


def xml(last_word_field: str, **options: object) -> list[object]:
    return [
        {"xml": {"field": "data", "target_field": "out", **options}},
        {"rename": {"field": last_word_field, "target_field": "proof"}},
        {"remove": {"field": ["data", "out"]}},
    ]


def xpath(expression: str) -> list[object]:
    return xml("out.end", store_xml=False, xpath={expression: "out.found", "/log/end": "out.end"})


PIPELINES: dict[str, list[object]] = {
    "files": [ATTACHMENT, KEEP_LAST_WORD],
    "gsub": [{"gsub": {"field": "data", "pattern": "\\n", "replacement": ""}}, ATTACHMENT, KEEP_LAST_WORD],
    "flat": xml("out.log-end#text", layout="flat"),
    "nested": xml("out.log.end", layout="nested"),
    "descendants": xpath("//a"),
    "join": xpath("count(//a[@id = //ref])"),
    # The last step of each keeps the one before it in the head.
    "fail": [ATTACHMENT, {"fail": {"message": FAIL_MESSAGE}}, {"remove": {"field": "data"}}],
    "drop": [ATTACHMENT, {"drop": {}}, {"remove": {"field": "data"}}],
}
