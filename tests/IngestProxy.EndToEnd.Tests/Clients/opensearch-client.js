// Uses the proxy through OpenSearch's JavaScript client, and prints what it saw for ScriptedClientTests to judge.
import { Client } from "@opensearch-project/opensearch";
import { bulkOptions, firstSniff, name, node, processors, query, uploads } from "./task.js";

/** @type {import("./task.js").Failure[]} */
const failed = [];
const client = new Client({ node, compression: "gzip", suggestCompression: true });
await client.ingest.putPipeline({ id: name, body: { processors } });
const { successful } = await client.helpers.bulk(bulkOptions(failed));
const { body } = await client.search({ index: name, body: { query } });
await client.close();

const sniffer = new Client({ node, sniffOnStart: true });
await firstSniff(sniffer);
await sniffer.index({ index: name, id: "sniffed", pipeline: name, body: uploads[0] });
const sniffed = sniffer.connectionPool.connections.map((connection) => connection.url);
await sniffer.close();

console.log(JSON.stringify({ indexed: successful, failed, found: body.hits.hits.map((hit) => hit._source), sniffed }));
