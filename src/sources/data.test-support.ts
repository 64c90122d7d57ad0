import { TextReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js'

/** A zip with any names. A text that starts with `-> ` makes a link. */
export async function zipOf(files: Record<string, string>): Promise<Uint8Array> {
  const zip = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false })
  for (const [name, text] of Object.entries(files)) {
    const isLink = text.startsWith('-> ')
    await zip.add(name, new TextReader(isLink ? text.slice(3) : text), isLink ? { unixMode: 0o120777 } : {})
  }
  return zip.close()
}
