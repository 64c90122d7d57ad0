/** A stream that `fill` writes as fast as it is read. If `fill` fails, so does the stream. */
export function pipedStream(
  fill: (sink: WritableStream<Uint8Array>) => Promise<unknown>,
): ReadableStream<Uint8Array> {
  let fail: (error: unknown) => void = () => {}
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start(controller) {
      fail = (error) => controller.error(error)
    },
  })
  fill(writable).catch((error) => fail(error))
  return readable
}
