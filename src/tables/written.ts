export type WrittenCell = string | number | bigint | boolean | null

export type Rows = AsyncIterable<readonly WrittenCell[]> | Iterable<readonly WrittenCell[]>

const CHUNK_CHARACTERS = 64 * 1024

/** Joins small pieces of text into chunks of UTF-8, made only as they are read. */
export function textStream(
  pieces: AsyncGenerator<string>,
  amendStart: (start: string) => string = (start) => start,
): ReadableStream<Uint8Array> {
  const encoder = new TextEncoder()
  let isStart = true
  return new ReadableStream({
    async pull(controller) {
      let [text, done] = ['', false]
      while (!done && text.length < CHUNK_CHARACTERS) {
        const next = await pieces.next()
        if (next.done) done = true
        else text += next.value
      }
      if (text !== '') controller.enqueue(encoder.encode(isStart ? amendStart(text) : text))
      isStart = false
      if (done) controller.close()
    },
    cancel: async () => void (await pieces.return(undefined)),
  })
}
