import { decodeText, utf16Encoding } from './text'

/** PEP 263: in a comment on the first line, or on the second if the first holds no code. */
const CODING_LINE = /^(?:[ \t\f]*(?:#.*)?\n)?[ \t\f]*#.*?coding[:=][ \t]*([-\w.]+)/

/** Whether a Python source names an encoding other than UTF-8, which Python then follows. */
export function hasOwnEncoding(bytes: Uint8Array): boolean {
  const named = CODING_LINE.exec(decodeText(bytes.subarray(0, 1000)))?.[1]
  return named !== undefined && !/^utf[-_]?8/i.test(named)
}

/** Python says only "null bytes" or "invalid start byte", and some versions name no file. */
export function whyPythonCannotRead(bytes: Uint8Array): string | undefined {
  if (utf16Encoding(bytes)) return 'is UTF-16 or UTF-32, which Python cannot read. Save it as UTF-8.'
  if (hasOwnEncoding(bytes)) return undefined
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes)
    return undefined
  } catch {
    return 'is not UTF-8. Save it as UTF-8, or name its encoding on the first line, as in "# coding: cp1252".'
  }
}
