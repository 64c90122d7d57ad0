import { join } from 'node:path'
import { type Files, temporaryFolder } from '../../../tests/support/folders'
import type { ImportOptions } from '../../model/imports'
import { DEFAULT_LIMITS, type Limits } from '../../model/limits'
import { converterOptions } from '.'

// The sources here are the tests' own, so one process converts them all, outside the sandbox.
const DRIVER = `
import importlib, json, os, pathlib, shutil, sys, tempfile
sys.path.insert(0, sys.argv[1])
from toolcrib_importer.main import convert_in

def call(draft, source, inputs):
    with tempfile.TemporaryDirectory() as folder:
        for name in [*draft["files"], *draft["copies"]]:
            pathlib.Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
        for name, text in draft["files"].items():
            pathlib.Path(folder, name).write_text(text)
        for name, origin in draft["copies"].items():
            shutil.copy(source / origin, pathlib.Path(folder, name))
        os.chdir(folder)
        sys.path.insert(0, folder)
        function, before = draft["functions"][0], set(sys.modules)
        module, name = function["handler"].split(":")
        defaults = {port["name"]: port["default"] for port in function.get("inputs", []) if "default" in port}
        try:
            return getattr(importlib.import_module(module), name)(**{**defaults, **inputs})
        finally:
            for loaded in set(sys.modules) - before:
                if (getattr(sys.modules[loaded], "__file__", None) or "").startswith(folder):
                    del sys.modules[loaded]
            os.chdir(source)

replies, sys.stdout = sys.stdout, open(os.devnull, "w")
for line in sys.stdin:
    job = json.loads(line)
    source = pathlib.Path(job["folder"])
    try:
        reply = convert_in(source, job["file"], job["options"], job["installed"])
        if "draft" in reply and job["inputs"] is not None:
            reply["result"] = call(reply["draft"], source, job["inputs"])
    except Exception as error:
        reply = {"crash": repr(error)}
    print(json.dumps(reply), file=replies, flush=True)
`

interface Port {
  name: string
  type: string
  description?: string
}

interface Reply {
  draft: {
    files: Record<string, string>
    copies: Record<string, string>
    notes: string[]
    secrets: { key: string; required: boolean }[]
    requirements: string[]
    network: boolean
    functions: { inputs: Port[]; outputs: Port[]; cases: { name: string; expected: object }[] }[]
  }
  result: Record<string, unknown>
  refusal?: string
  needs?: string[]
  question?: { choices: { value: string }[] }
}

interface Job extends ImportOptions {
  /** Calls the first function on these. */
  given?: object
  installed?: string[]
  limits?: Partial<Limits>
}

export const script = (text: string) => ({ 's.py': text })
export const streamlit = (text: string) => script(`import streamlit as st\n${text}`)
export const gradio = (text: string) => script(`import gradio as gr\ndef f(x): return x\n${text}`)
export const parser = (text: string) => script(`import argparse\np = argparse.ArgumentParser()\n${text}`)

export function startConverter() {
  const child = Bun.spawn(['python3', '-I', '-S', '-B', '-X', 'utf8', '-c', DRIVER, join(import.meta.dir)], {
    stdin: 'pipe',
  })
  const reader = child.stdout.pipeThrough(new TextDecoderStream()).getReader()
  /** Converts the first of the files. */
  async function convert(
    files: Files,
    { given, installed = [], limits, ...options }: Job = {},
  ): Promise<Reply> {
    const job = {
      folder: temporaryFolder(files),
      file: Object.keys(files)[0],
      options: converterOptions(options, { ...DEFAULT_LIMITS, ...limits }),
      installed,
      inputs: given ?? null,
    }
    child.stdin.write(`${JSON.stringify(job)}\n`)
    await child.stdin.flush()
    let line = ''
    while (!line.endsWith('\n')) line += (await reader.read()).value ?? '{"crash": "It ended."}\n'
    const reply = JSON.parse(line)
    if (reply.crash) throw new Error(reply.crash)
    return reply
  }
  async function stop(): Promise<void> {
    await child.stdin.end()
    await child.exited
  }
  return { convert, stop }
}
