// Uploads one file twice with fetch: streamed as it is, and in a form. Arguments: PROXY INDEX FILE.
import { openAsBlob } from 'node:fs'
import { basename } from 'node:path'

const [proxy, index, path = ''] = process.argv.slice(2)
const url = `${proxy}_proxy/upload/${index}`
const file = await openAsBlob(path)

const form = new FormData()
form.set('file', file, basename(path))
form.set('document', JSON.stringify({ shelf: 4 }))

for (const answer of [
  await fetch(`${url}/streamed?name=${encodeURIComponent(basename(path))}`, { method: 'PUT', body: file }),
  await fetch(`${url}/form`, { method: 'POST', body: form })
]) {
  if (!answer.ok) throw new Error(await answer.text())
}
