import type { RequestOptions } from '../client/api-client'
import { filenameParameter } from '../model/filename-parameter'

export interface NamedFile {
  name: string
  content: Blob
}

/** A form with one file that is read while it is sent. Bun would hold all of a `FormData` in memory. */
export function multipart({ name, content }: NamedFile, fields: Record<string, string> = {}): RequestOptions {
  const boundary = `toolcrib-${crypto.randomUUID()}`
  const part = (disposition: string): string =>
    `--${boundary}\r\nContent-Disposition: form-data; ${disposition}\r\n`
  const head = Buffer.from(
    [
      ...Object.entries(fields).map(([field, value]) => `${part(`name="${field}"`)}\r\n${value}\r\n`),
      part(`name="file"; ${filenameParameter(name)}`),
      'Content-Type: application/octet-stream\r\n\r\n',
    ].join(''),
  )
  const tail = Buffer.from(`\r\n--${boundary}--\r\n`)

  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield head
    yield* content.stream()
    yield tail
  }
  const source = chunks()
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const next = await source.next()
      if (next.done) controller.close()
      else controller.enqueue(next.value)
    },
    async cancel() {
      await source.return(undefined)
    },
  })
  const headers = {
    'Content-Type': `multipart/form-data; boundary=${boundary}`,
    // Lets the server refuse a file that is too large before it is sent.
    'Content-Length': String(head.length + content.size + tail.length),
  }
  return { body, headers }
}
