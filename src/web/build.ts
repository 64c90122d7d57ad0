// Builds the dashboard: bun src/web/build.ts [FOLDER]
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import tailwind from 'bun-plugin-tailwind'
import {
  DEFAULT_BUILD_FOLDER,
  FINGERPRINT_FILE,
  isBuiltFrom,
  sourceFingerprint,
} from '../client/dashboard-fingerprint'
import { messageOf } from '../model/refusal'

const COMPRESSIBLE = /\.(js|css|svg)$/

async function bundle(outdir: string): Promise<void> {
  const { success, logs, outputs } = await Bun.build({
    entrypoints: [join(import.meta.dir, 'index.html')],
    root: import.meta.dir,
    outdir,
    publicPath: '/',
    naming: {
      entry: '[name].[ext]',
      chunk: '[name]-[hash].[ext]',
      asset: '[name]-[hash].[ext]',
    },
    splitting: true,
    minChunkSize: 16_384,
    minify: true,
    define: { 'process.env.NODE_ENV': '"production"' },
    jsx: { runtime: 'automatic', development: false },
    plugins: [tailwind],
    throw: false,
  })
  if (!success) throw new Error(logs.map((log) => `${log.position?.file ?? ''}: ${log.message}`).join('\n'))
  for (const output of outputs.filter(({ path }) => COMPRESSIBLE.test(path))) {
    await Bun.write(`${output.path}.gz`, Bun.gzipSync(await output.arrayBuffer(), { level: 9 }))
  }
}

/** Builds beside `folder` and renames, so that no server ever sees half a build. */
async function buildInto(folder: string): Promise<void> {
  if (existsSync(folder) && readdirSync(folder).length > 0 && !existsSync(join(folder, FINGERPRINT_FILE))) {
    throw new Error(
      `${folder} holds other files, which a build would replace. Move them or name another folder.`,
    )
  }
  const fingerprint = sourceFingerprint()
  mkdirSync(dirname(folder), { recursive: true })
  const scratch = mkdtempSync(join(dirname(folder), '.building-'))
  try {
    const fresh = join(scratch, 'new')
    await bundle(fresh)
    await Bun.write(join(fresh, FINGERPRINT_FILE), fingerprint)
    try {
      if (existsSync(folder)) renameSync(folder, join(scratch, 'old'))
      renameSync(fresh, folder)
    } catch (error) {
      // Two servers that start together both build, and either build will do.
      if (!isBuiltFrom(folder, fingerprint)) throw error
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}

const folder = resolve(process.argv[2] ?? DEFAULT_BUILD_FOLDER)
try {
  await buildInto(folder)
  console.log(`Built the dashboard in ${folder}`)
} catch (error) {
  console.error(messageOf(error))
  process.exitCode = 1
}
