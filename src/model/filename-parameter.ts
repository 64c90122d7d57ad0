/** A header's file name in the extended form of RFC 8187, which keeps quotes, backslashes and line breaks. */
export function filenameParameter(name: string): string {
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)
  return `filename*=UTF-8''${encoded}`
}
