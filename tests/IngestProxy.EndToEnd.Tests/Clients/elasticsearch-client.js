// Uses the proxy through the official JavaScript client, and prints what it saw for ScriptedClientTests to judge.
import { Client } from "@elastic/elasticsearch";
import { bulkOptions, firstSniff, name, node, processors, query, uploads } from "./task.js";

/** @type {import("./task.js").Failure[]} */
const failed = [];
const client = new Client({ node, compression: true });
await client.ingest.putPipeline({ id: name, processors });
const { successful } = await client.helpers.bulk(bulkOptions(failed));
const { hits } = await client.search({ index: name, query });
await client.close();

const sniffer = new Client({ node, sniffOnStart: true });
await firstSniff(sniffer.diagnostic);
await sniffer.index({ index: name, id: "sniffed", pipeline: name, document: uploads[0] });
const sniffed = sniffer.connectionPool.connections.map((connection) => connection.url);
await sniffer.close();

console.log(JSON.stringify({ indexed: successful, failed, found: hits.hits.map((hit) => hit._source), sniffed }));
