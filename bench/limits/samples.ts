import { randomBytes } from 'node:crypto'
import { mkdtempSync, readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { DEFAULT_LIMITS } from '../../src/model/limits'
import { packFolder } from '../../src/sources/pack'
import { type Files, writeFiles } from '../../tests/support/folders'
import { pythonPackage } from '../../tests/support/packages'

const CODE = `
import time
from pathlib import Path

def add(x: int):
    return {"x": x + 1}

def count(items: list):
    return {"x": len(items)}

def size(file: Path):
    return {"x": file.stat().st_size}

def talk(x: int):
    print("first line")
    for _ in range(x // 10_000):
        print("x" * 9_999)
    print("last line")

def block():
    time.sleep(1000)
`
const x = { x: { type: 'Integer' } }

export function probePackage(manifest: object = {}, type = 'Integer'): Files {
  const functions = {
    add: { inputs: { x: { type } }, outputs: x, reuse: true },
    size: { inputs: { file: { type: 'File' } }, outputs: x },
    block: { resources: { timeout: 1000 } },
  }
  return pythonPackage('probe', CODE, { functions, manifest })
}

const UNLIMITED = {
  ...DEFAULT_LIMITS,
  archiveBytes: Infinity,
  unpackedBytes: Infinity,
  packageFiles: Infinity,
}

/** Makes inputs of a given size in a folder. Each method gives a path. */
export class Samples {
  constructor(private readonly root: string) {}

  file(name: string, content: string): string {
    return join(this.folder({ [name]: content }), name)
  }

  /** It takes no room. */
  zeros(bytes: number, path = this.file('zeros.bin', '')): string {
    writeFileSync(path, '')
    truncateSync(path, bytes)
    return path
  }

  folder(files: Files): string {
    const folder = mkdtempSync(join(this.root, 'sample-'))
    writeFiles(folder, files)
    return folder
  }

  withNoise(bytes: number): string {
    return this.folder({ ...probePackage(), 'noise.bin': randomBytes(bytes) })
  }

  withZeros(bytes: number): string {
    const folder = this.folder(probePackage())
    this.zeros(bytes, join(folder, 'zeros.bin'))
    return folder
  }

  withFiles(count: number): string {
    const more = Array.from({ length: count - 2 }, (_, n) => [`parts/${n % 100}/${n}.txt`, `part ${n}`])
    return this.folder({ ...probePackage(), ...Object.fromEntries(more) })
  }

  /** Its manifest has this YAML too. */
  withYaml(yaml: string): string {
    const head =
      'version: "1"\npackage: { name: probe, version: 1.0.0 }\nfunctions:\n  add: { handler: "main:add" }\n'
    return this.folder({ ...probePackage(), 'mecapy.yml': head + yaml })
  }

  async zip(folder: string): Promise<string> {
    await Bun.write(`${folder}.zip`, await packFolder(folder, UNLIMITED))
    return `${folder}.zip`
  }

  /** A zip whose headers give a file of zeros the size of 1,000 bytes. */
  async lyingZip(bytes: number): Promise<string> {
    const path = await this.zip(this.withZeros(bytes))
    const [zip, stated] = [readFileSync(path), Buffer.alloc(4)]
    stated.writeUInt32LE(bytes)
    for (const at of [zip.indexOf(stated), zip.lastIndexOf(stated)]) zip.writeUInt32LE(1000, at)
    writeFileSync(path, zip)
    return path
  }
}
