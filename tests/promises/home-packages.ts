import { join } from 'node:path'
import { bunApp } from '../support/apps'
import { type Files, temporaryFolder } from '../support/folders'
import { pythonPackage } from '../support/packages'
import { cronFile } from '../support/schedules'
import { ports, service } from '../support/services'

export const SECRET = 'not-a-real-key'

const CODE = `
import os
from pathlib import Path

def stress(force: float, area: float):
    return {"stress": force / area}

def odd(text: str):
    print(text)
    Path("out/progress.jsonl").write_text('{"step": 1, "total": 2, "message": "half"}\\n')
    Path("out/artifacts/note.txt").write_text(text)
    return {"text": text, "large": 2**70 + 1, "factor": float("inf")}

def key():
    return {"backwards": os.environ["KEY"][::-1]}
`

export const rods = (version: string) =>
  pythonPackage('rods', CODE, {
    version,
    files: { 'README.md': `# Rods ${version}` },
    functions: {
      stress: {
        cache: true,
        inputs: { force: { type: 'Force' }, area: { type: 'Area' } },
        outputs: { stress: { type: 'Stress' } },
      },
    },
  })

const COUNTER = `
@app.post("/run")
def run(body: dict):
    kept = HERE / "data" / "total"
    total = float(kept.read_text()) + body["inputs"]["add"]
    kept.write_text(str(total))
    return {"total": total}
`

/** Its total is lasting data, and starts at 100. */
export const counter = (): Files =>
  service('counter', COUNTER, {
    manifest: { inputs: ports({ add: { type: 'number', default: 0 } }), outputs: ports({ total: 'number' }) },
    files: { 'data/total': '100' },
  })

export const desk = (): Files =>
  bunApp('desk', {
    routes: `const note = Bun.file(process.env.DATA_DIR + '/note')
    if (request.method === 'POST') await note.write(await request.text())
    if (url.pathname === '/note') return new Response(process.env.GREETING + ' ' + (await note.text()))`,
    files: { 'cron/tidy.ts': cronFile('0 0 29 2 *', 'console.log("tidied")') },
  })

// For x86-64 Linux, with no C library, so that the stored image is a few kilobytes.
const ANSWER = `
static long call(long number, long a, long b, long c) {
  long result;
  __asm__ volatile("syscall" : "=a"(result) : "a"(number), "D"(a), "S"(b), "d"(c) : "rcx", "r11", "memory");
  return result;
}
void _start(void) {
  call(1, call(2, (long)"/workspace/out/data.json", 0101, 0644), (long)"{\\"answer\\":42}", 13);
  call(60, 0, 0, 0);
}`

export async function boxed(): Promise<Files> {
  const folder = temporaryFolder({ 'answer.c': ANSWER })
  await Bun.$`gcc -Os -s -static -nostdlib -o answer answer.c`.cwd(folder)
  const manifest = {
    version: '1',
    package: { name: 'boxed', version: '1.0.0' },
    runtime: { kind: 'dockerfile', dockerfile: 'Dockerfile' },
    functions: { answer: { entrypoint: ['/answer'], inputs: {}, outputs: { answer: 'Integer' } } },
  }
  return {
    'mecapy.yml': JSON.stringify(manifest),
    Dockerfile: 'FROM scratch\nCOPY --chmod=755 answer /answer\n',
    answer: await Bun.file(join(folder, 'answer')).bytes(),
  }
}
