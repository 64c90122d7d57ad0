import { join } from 'node:path'

const PYTHON = join(import.meta.dir, '../../.cache/python-tools/bin/python')

async function python(code: string, stdin: Blob) {
  const child = Bun.spawn([PYTHON, '-c', `import datetime, io, json, sys, openpyxl\n${code}`], {
    stdin,
    stderr: 'pipe',
  })
  const [bytes, errors] = await Promise.all([
    new Response(child.stdout).bytes(),
    new Response(child.stderr).text(),
  ])
  if ((await child.exited) !== 0) throw new Error(errors)
  return bytes
}

/** A workbook that openpyxl makes. `code` fills `book` and its first `sheet`. */
export async function workbook(code: string) {
  const save = 'out = io.BytesIO(); book.save(out); sys.stdout.buffer.write(out.getvalue())'
  return new Blob([
    await python(`book = openpyxl.Workbook(); sheet = book.active\n${code}\n${save}`, new Blob()),
  ])
}

/** The values that openpyxl finds in a workbook. A formula is `{formula}`. */
export async function cellsOf(content: Blob) {
  const code = `sheet = openpyxl.load_workbook(io.BytesIO(sys.stdin.buffer.read())).active
print(json.dumps([[{"formula": c.value} if c.data_type == "f" else c.value for c in row] for row in sheet]))`
  return JSON.parse(Buffer.from(await python(code, content)).toString())
}
