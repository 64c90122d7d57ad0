const WORD = /[\p{L}\p{N}_]+/gu
const IMPORT_LINE = /(?:^|[;:"])[ \t]*(?:from|import)[ \t][^\n]*/gm
/** A name that is put together: `*.csv`, `{grade}.csv`, `%s.csv`, `name + ".csv"`. */
const OPEN_NAME = /(?:[*}?\]"']|%[sd])(\.\w{1,8})(?=\\?["'])/g

/**
 * Tells which files and folders a script or notebook may use, by their names alone. It errs towards yes.
 * @example mentionedBy('import steel\nopen("data/a.csv")')('steel.py') // true
 */
export function mentionedBy(code: string): (name: string) => boolean {
  const text = code.normalize('NFC').toLowerCase()
  const imported = new Set(text.match(IMPORT_LINE)?.flatMap((line) => line.match(WORD) ?? []))
  const extensions = new Set([...text.matchAll(OPEN_NAME)].map(([, extension]) => extension))
  return (written) => {
    const name = written.normalize('NFC').toLowerCase()
    if (imported.has(name.replace(/\.py$/, '')) || extensions.has(/\.\w+$/.exec(name)?.[0])) return true
    return new RegExp(`["'/\\\\]${RegExp.escape(name)}["'/\\\\]`).test(text)
  }
}
