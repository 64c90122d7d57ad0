import { diffArrays } from 'diff'
import { decodeText, utf16Encoding } from './text'

/** How a file spells its text. `raw` has one character for each unit of the file: a byte, or two in UTF-16. */
interface Spelling {
  raw: string
  spell(text: string): string
  toBytes(raw: string): Uint8Array
}

/**
 * Edits a JSON or YAML file as `decodeText` reads it. A line that stays keeps its bytes, and a new one gets the
 * file's encoding and line ends. `edit` must put new text that is not ASCII between double quotes, as a character
 * that the encoding lacks is written as a `\u` escape.
 */
export function rewriteText(bytes: Uint8Array, edit: (text: string) => string): Uint8Array {
  const text = decodeText(bytes)
  const edited = edit(text)
  if (edited === text) return bytes
  const { raw, spell, toBytes } = spellingOf(bytes, text)
  const mark = /^(\uFEFF|\xEF\xBB\xBF)?/.exec(raw)?.[0] ?? ''
  const rawLines = raw.slice(mark.length).split(/(?<=\n|\r(?!\n))/)
  const lineEnd = /\r\n?|\n/.exec(raw)?.[0] ?? '\n'
  const written = [mark]
  let line = 0
  for (const { added, removed, value } of diffArrays(text.split(/(?<=\n)/), edited.split(/(?<=\n)/))) {
    if (added) written.push(spell(value.join('').replaceAll('\n', lineEnd)))
    else if (!removed) written.push(rawLines.slice(line, line + value.length).join(''))
    if (!added) line += value.length
  }
  return toBytes(written.join(''))
}

function spellingOf(bytes: Uint8Array, text: string): Spelling {
  const utf16 = utf16Encoding(bytes)
  if (utf16) {
    return {
      raw: new TextDecoder(utf16, { ignoreBOM: true }).decode(bytes),
      spell: (added) => added,
      toBytes(raw) {
        const view = new DataView(new ArrayBuffer(2 * raw.length))
        for (let at = 0; at < raw.length; at++)
          view.setUint16(2 * at, raw.charCodeAt(at), utf16 === 'utf-16le')
        return new Uint8Array(view.buffer)
      },
    }
  }
  const legacy = new TextDecoder('windows-1252').decode(bytes).replace(/\r\n?/g, '\n')
  const isLegacy = legacy === text && /\P{ASCII}/u.test(text)
  return {
    raw: charactersOf(bytes),
    spell: isLegacy ? inWindows1252 : (added) => charactersOf(new TextEncoder().encode(added)),
    toBytes: (raw) => Uint8Array.from(raw, (character) => character.charCodeAt(0)),
  }
}

const charactersOf = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')

function inWindows1252(text: string): string {
  const all = new TextDecoder('windows-1252').decode(Uint8Array.from({ length: 256 }, (_, byte) => byte))
  return text.replace(/[\u0080-\uffff]/g, (unit) =>
    all.includes(unit)
      ? String.fromCharCode(all.indexOf(unit))
      : `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}
