import { StreamLanguage } from '@codemirror/language'
import type { Extension } from '@codemirror/state'

const { define } = StreamLanguage

const LANGUAGES: [names: string, load: () => Promise<Extension>][] = [
  ['python py', async () => (await import('@codemirror/lang-python')).python()],
  ['json', async () => (await import('@codemirror/lang-json')).json()],
  ['markdown md', async () => (await import('@codemirror/lang-markdown')).markdown()],
  [
    'javascript js typescript ts',
    async () => (await import('@codemirror/lang-javascript')).javascript({ typescript: true }),
  ],
  ['sql', async () => define((await import('@codemirror/legacy-modes/mode/sql')).standardSQL)],
  ['shell sh bash', async () => define((await import('@codemirror/legacy-modes/mode/shell')).shell)],
  ['yaml yml', async () => define((await import('@codemirror/legacy-modes/mode/yaml')).yaml)],
  ['toml', async () => define((await import('@codemirror/legacy-modes/mode/toml')).toml)],
  ['xml html', async () => define((await import('@codemirror/legacy-modes/mode/xml')).xml)],
  ['c cpp c++', async () => define((await import('@codemirror/legacy-modes/mode/clike')).cpp)],
  ['r', async () => define((await import('@codemirror/legacy-modes/mode/r')).r)],
  ['julia', async () => define((await import('@codemirror/legacy-modes/mode/julia')).julia)],
  ['matlab octave', async () => define((await import('@codemirror/legacy-modes/mode/octave')).octave)],
  ['fortran', async () => define((await import('@codemirror/legacy-modes/mode/fortran')).fortran)],
  ['latex tex', async () => define((await import('@codemirror/legacy-modes/mode/stex')).stex)],
]

/** Any other language is edited as plain text. */
export async function loadLanguage(name: string): Promise<Extension> {
  const load = LANGUAGES.find(([names]) => names.split(' ').includes(name.toLowerCase()))?.[1]
  return load ? load() : []
}
