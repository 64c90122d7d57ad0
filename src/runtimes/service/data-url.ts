/** The bytes of a data URL or of bare base64, with the media type where one is stated. */
export function readDataUrl(text: string): { bytes: Buffer<ArrayBuffer>; type: string | undefined } {
  const [start, type, parameters = ''] = /^data:([^;,]*)([^,]*),/i.exec(text) ?? []
  const body = text.slice(start?.length)
  if (start === undefined || /;base64$/i.test(parameters)) return { bytes: Buffer.from(body, 'base64'), type }
  const latin = Buffer.from(body)
    .toString('latin1')
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
  return { bytes: Buffer.from(latin, 'latin1'), type }
}

export function toDataUrl(bytes: Uint8Array, type: string): string {
  return `data:${type};base64,${bytes.toBase64()}`
}
