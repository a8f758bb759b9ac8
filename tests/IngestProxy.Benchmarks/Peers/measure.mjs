// node measure.mjs MODULES PEER SECONDS FILE...
// Has one peer make Markdown of the files, again and again for that long, and prints its CPU milliseconds for each file.
// With 0 seconds, it prints whether each file gave any Markdown. MODULES is the folder in which npm has installed the peers.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'

/** @typedef {(file: Buffer) => Promise<string | undefined>} Converter */

const [modules, peer, seconds, ...paths] = process.argv.slice(2)
const load = createRequire(join(modules, 'package.json'))

/** @returns {Converter} */
function converterOfPeer() {
  switch (peer) {
    case 'liteparse': {
      const { LiteParse } = load('@llamaindex/liteparse')
      const parser = new LiteParse({ ocrEnabled: false, imageMode: 'off', outputFormat: 'markdown', quiet: true })
      return async file => (await parser.parse(file)).text
    }
    case 'pdf-inspector': {
      const { processPdf } = load('@firecrawl/pdf-inspector')
      return async file => processPdf(file).markdown
    }
    case 'anydoc':
      return load('@firecrawl/anydoc').toMarkdownBytes
    default:
      throw new Error(`There is no peer ${peer}.`)
  }
}

const convert = converterOfPeer()
const files = paths.map(path => readFileSync(path))

// This pass is also the warm-up.
/** @type {boolean[]} */
const gaveMarkdown = []
for (const file of files) gaveMarkdown.push(Boolean(await convert(file).catch(() => undefined)))

if (Number(seconds) === 0) {
  console.log(JSON.stringify(gaveMarkdown))
} else {
  const [cpuBefore, end] = [process.cpuUsage(), performance.now() + Number(seconds) * 1000]
  let converted = 0
  for (; converted === 0 || performance.now() < end; converted += files.length) {
    for (const file of files) await convert(file)
  }

  const microseconds = process.cpuUsage(cpuBefore)
  console.log((microseconds.user + microseconds.system) / 1000 / converted)
}
