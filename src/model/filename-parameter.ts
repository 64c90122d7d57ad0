/** A header's file name in the extended form of RFC 8187, which keeps quotes, backslashes and line breaks. */
export function filenameParameter(name: string): string {
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)
  return `filename*=UTF-8''${encoded}`
}

/** The name that `filenameParameter` gave a download. */
export function filenameIn(headers: Headers): string | undefined {
  const encoded = /filename\*=UTF-8''([^;]+)/i.exec(headers.get('Content-Disposition') ?? '')?.[1]
  return encoded && decodeURIComponent(encoded)
}
