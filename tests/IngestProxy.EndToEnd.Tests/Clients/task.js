// What ScriptedClientTests asks of a JavaScript client.

/** @typedef {{ id: string, data: string }} Upload */
/** @typedef {{ id: string, status: number, reason: string | null | undefined }} Failure */

export const [node, name] = process.argv.slice(2);

/** @type {Upload[]} */
export const uploads = JSON.parse(process.argv[4]);

export const processors = [{ attachment: { field: "data", properties: ["content"], remove_binary: true } }];

export const query = { match: { "attachment.content": "water" } };

/**
 * The options that both clients' bulk helpers share.
 * @param {Failure[]} failed Gets each item that the helper gives up on.
 */
export const bulkOptions = (failed) => ({
  datasource: uploads,
  pipeline: name,
  refreshOnCompletion: name,
  /** @param {Upload} upload */
  onDocument: (upload) => ({ index: { _index: name, _id: upload.id } }),
  /** @param {{ document: Upload, status: number, error: { reason?: string | null } | null }} drop */
  onDrop: ({ document, status, error }) => {
    failed.push({ id: document.id, status, reason: error?.reason });
  },
});

/**
 * Waits for a client's first sniff.
 * @param {{ once(event: "sniff", listener: (error: Error | null) => void): unknown }} events
 * @returns {Promise<void>}
 */
export const firstSniff = (events) =>
  new Promise((resolve, reject) => events.once("sniff", (error) => (error ? reject(error) : resolve())));
