import { BlobReader, type FileEntry, ZipReader } from '@zip.js/zip.js'
import { SaxesParser } from 'saxes'
import { describeLimit, type Limits } from '../model/limits'
import { messageOf, Refusal } from '../model/refusal'
import { pipedStream } from './piped-stream'

export type Attributes = Record<string, string | undefined>

/** Names come without their prefix, which differs between the programs that write workbooks. */
export interface XmlHandlers {
  open?(name: string, attributes: Attributes): void
  text?(text: string): void
  close?(name: string): void
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1)

const damaged = (cause: unknown): Refusal =>
  cause instanceof Refusal
    ? cause
    : new Refusal('invalid', `The workbook is damaged or cut short (${messageOf(cause)}). Save it again.`, {
        cause,
      })

/** The XML files within a workbook, each read as a stream. */
export class WorkbookParts {
  private constructor(private readonly entries: Map<string, FileEntry>) {}

  static async open(content: Blob, limits: Limits): Promise<WorkbookParts> {
    const entries = new Map<string, FileEntry>()
    let size = 0
    try {
      const zip = new ZipReader(new BlobReader(content), { useWebWorkers: false, checkCrc32: true })
      for await (const entry of zip.getEntriesGenerator()) {
        if (entry.directory) continue
        entries.set(entry.filename.toLowerCase(), entry)
        size += entry.uncompressedSize
        const passed =
          size > limits.unpackedBytes ? 'unpackedBytes' : entries.size > limits.packageFiles && 'packageFiles'
        if (passed)
          throw new Refusal(
            'too_large',
            `The workbook unpacks to more than ${describeLimit(limits, passed)}.`,
          )
      }
    } catch (error) {
      throw damaged(error)
    }
    return new WorkbookParts(entries)
  }

  has(path: string): boolean {
    return this.entries.has(path.toLowerCase())
  }

  /** A part that is not there is empty. */
  async *texts(path: string): AsyncGenerator<string> {
    const entry = this.entries.get(path.toLowerCase())
    if (!entry) return
    const readable = pipedStream((sink) => entry.getData(sink))
    const decoder = new TextDecoder()
    try {
      for await (const chunk of readable) yield decoder.decode(chunk, { stream: true })
    } catch (error) {
      throw damaged(error)
    }
  }

  /** Pauses after each stretch of XML, so that the caller can take what the handlers have gathered. */
  async *scan(path: string, { open, text, close }: XmlHandlers): AsyncGenerator<void> {
    const parser = new SaxesParser({ position: false, xmlns: false })
    if (open) parser.on('opentag', ({ name, attributes }) => open(localName(name), attributes))
    if (close) parser.on('closetag', ({ name }) => close(localName(name)))
    if (text) for (const event of ['text', 'cdata'] as const) parser.on(event, text)
    try {
      for await (const piece of this.texts(path)) yield void parser.write(piece)
      if (this.has(path)) parser.close()
    } catch (error) {
      throw damaged(error)
    }
  }

  async read(path: string, handlers: XmlHandlers): Promise<void> {
    await Array.fromAsync(this.scan(path, handlers))
  }
}
